import assert from 'node:assert/strict';
import { countedCheck } from '../../support/counted-check.js';

describe('a long translation that a function includes for each page', () => {
  const PAGES = 40;
  const files = {
    'lang/en.php': `<?php basename('counted'); ${Array.from({ length: 3000 }, (_, index) => `$text${index} = 'a';`).join('\n')}`,
    'lib/texts.php': "<?php function texts() { require __DIR__ . '/../lang/en.php'; return $text1; }",
    'lib/footer.php': '<?php function footer() {}',
    'about.php': "<?php require __DIR__ . '/lib/footer.php'; footer();",
    ...Object.fromEntries(Array.from({ length: PAGES }, (_, index) => [`page${index}.php`, "<?php require __DIR__ . '/lib/texts.php'; texts(); footer();"])),
  };

  it('runs only a few times, and each page is still checked', () => {
    const { codes, runs } = countedCheck(files);
    assert.deepEqual(codes, Array(PAGES).fill('never-loaded'));
    assert.ok(runs > 0 && runs < 6, `${runs} runs`);
  });
});

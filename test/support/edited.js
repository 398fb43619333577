import assert from 'node:assert/strict';
import { engineFor, ROOT } from './engine.js';

export const page = (more = '') => `<?php\nrequire __DIR__ . '/boot.php';\n${more}echo price(1);\n`;
export const pages = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, index) => [`page${index}.php`, make(index)]));
export const SHOP = {
  'index.php': page(),
  ...pages(20, () => page()),
  'boot.php': "<?php\nrequire __DIR__ . '/lib/prices.php';\nrequire lib('mail');\n",
  'lib/prices.php': "<?php\nfunction price($net) { return $net; }\nfunction lib($name) { return __DIR__ . \"/$name.php\"; }\n",
  'lib/mail.php': '<?php\nfunction send() {}\n',
  'lib/audit.php': '<?php\nfunction audit() {}\n',
};

/** An analysed workspace. `review` makes an edit, and gives the file's codes by a retake, and `paths` by a short walk; `final` gives them by all walks. */
export function analysed(files, { isWalked = true } = {}) {
  const { engine, host } = engineFor(files);
  if (isWalked) engine.files();
  const edit = (file, from, to) => {
    const { text } = host.read(`${ROOT}/${file}`);
    assert.ok(text.includes(from), from);
    host.write(`${ROOT}/${file}`, text.replace(from, () => to));
    engine.update([`${ROOT}/${file}`]);
  };
  const review = async (file, ...change) => {
    if (change.length > 0) edit(file, ...change);
    await engine.retake(`${ROOT}/${file}`);
    assert.equal(engine.isCurrent(), false);
    return engine.review(`${ROOT}/${file}`)?.diagnostics.map(({ code }) => code);
  };
  const paths = (file, ...change) => {
    edit(file, ...change);
    return engine.spotCheck(`${ROOT}/${file}`)?.diagnostics.map(({ code }) => code);
  };
  return { engine, host, edit, review, paths, final: (file) => engine.diagnose(`${ROOT}/${file}`).map(({ code }) => code) };
}

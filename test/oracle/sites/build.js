import { seededRandom } from '../generator/random.js';
import { BASE, REQUEST_TESTS, THEMES } from './themes.js';

const PAGES = ['index.php', 'list.php', 'admin/edit.php'];
const SHARED = ['inc/boot.php', 'inc/setup.php'];
const KEYWORDS = ['require', 'require_once', 'include', 'include_once'];

/**
 * Pages whose way through the same few files depends on the request. Most do not work yet. The site is an object from each file to its block.
 * A block is an array of statements; a statement is a line, `{ given }` for lines that must stay, or an array of its own lines and its blocks.
 */
export function buildSite(seed) {
  const random = seededRandom(seed);
  const some = (low, high, make) => Array.from({ length: random.between(low, high) }, make);
  const themes = [...new Set(some(1, 2, () => random.pick(THEMES)))];
  const [steps, tests] = [themes.flatMap((theme) => theme.steps), themes.flatMap((theme) => theme.tests)];
  // With few things to say, a site says them often, and they meet.
  const writer = new Writer(random, some(4, 9, () => random.pick(steps)), [...some(1, 3, () => random.pick(REQUEST_TESTS)), ...some(0, 2, () => random.pick(tests))]);
  const site = Object.fromEntries(themes.flatMap(({ files }) => Object.entries(files)).map(([file, given]) => [file, [{ given }]]));
  site['inc/base.php'] = [{ given: BASE }, ...themes.flatMap(({ start }) => (start ? { given: start } : []))];
  for (const [index, name] of some(0, 2, (_, number) => `routine${number}`).entries()) {
    site['inc/base.php'].push([`function ${name}() {${random.chance(0.5) ? ' global $driver, $folder, $part, $title, $done, $loaded, $modules, $next, $isChosen, $config, $isB;' : ''}`, writer.block(2), '}']);
    writer.steps.splice(index, 0, `${name}();`);
  }
  for (const file of SHARED.slice(0, random.between(0, 2))) {
    site[file] = writer.block(2, 4);
    writer.steps.push(`INCLUDE ROOT . '/${file}';`);
  }
  for (const page of PAGES.slice(random.between(0, 2))) {
    site[page] = [{ given: `require __DIR__ . '${page.includes('/') ? '/..' : ''}/inc/base.php';` }, ...writer.block(2, 8), ...writer.block(1)];
  }
  return site;
}

export function pagesOf(site) {
  return PAGES.filter((page) => site[page]);
}

class Writer {
  constructor(random, steps, tests) {
    Object.assign(this, { random, steps, tests });
  }

  block(depth, most = 2) {
    return Array.from({ length: this.random.between(1, most) }, () => (depth > 0 && this.random.chance(0.55) ? this.compound(depth - 1) : this.step()));
  }

  step() {
    return this.random.pick(this.steps).replace('INCLUDE', this.random.pick(KEYWORDS)).replace('TEST', this.test());
  }

  test() {
    const { pick, chance } = this.random;
    const one = () => (chance(0.5) ? pick(this.tests) : `!(${pick(this.tests)})`);
    return chance(0.15) ? `(${one()} ${pick(['&&', '||'])} ${one()})` : one();
  }

  compound(depth) {
    const { pick, chance } = this.random;
    const [block, test] = [() => this.block(depth), () => this.test()];
    const when = () => [`if (${test()}) {`, block(), '}'];
    const either = () => [`if (${test()}) {`, block(), '} else {', block(), '}'];
    const ending = (jumps) => [`if (${test()}) {`, [...chance(0.6) ? block() : [], pick(jumps)], '}'];
    const arm = (label) => [label, [...block(), ...chance(0.8) ? ['break;'] : []]];
    return pick([
      when, when, when, when, either, either,
      () => [`if (${test()}) {`, block(), `} elseif (${test()}) {`, block(), '}'],
      () => ending(['exit;', 'return;', 'leave();']),
      () => [`switch (${pick(['action()', "$_GET['do'] ?? 'list'"])}) {`, ...arm("case 'edit':"), ...arm(pick(["case 'list':", 'default:'])), '}'],
      () => [pick(['foreach ([1, 2] as $round) {', 'foreach (array_keys($_GET) as $key) {', 'for ($i = 0; $i < 1; $i++) {']), [ending(['break;', 'continue;']), ...block()], '}'],
      () => ['do {', [ending(['break;']), ...block()], '} while (false);'],
      () => ['try {', [ending(['throw new Exception();']), ...block()], '} catch (Exception $e) {', block(), '}'],
      () => ['(function () {', block(), '})();'],
    ])();
  }
}

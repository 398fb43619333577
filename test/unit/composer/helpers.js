export const declares = (name) => {
  const cut = name.lastIndexOf('\\');
  return `<?php ${cut < 0 ? '' : `namespace ${name.slice(0, cut)}; `}class ${name.slice(cut + 1)} {}`;
};

/** The generated files of a dump. A path is relative to the project; `maps` has the keys psr4, namespaces, classmap and files. */
export function dumpOf(maps = {}, bootstrap = '') {
  const file = (name) => {
    const lines = Object.entries(maps[name] ?? {}).map(([key, path]) => (
      `    '${key.replaceAll('\\', '\\\\')}' => ${/psr4|namespaces/.test(name) ? `array($baseDir . '/${path}')` : `$baseDir . '/${path}'`},\n`));
    return [`vendor/composer/autoload_${name}.php`, `<?php\n$vendorDir = dirname(__DIR__);\n$baseDir = dirname($vendorDir);\n\nreturn array(\n${lines.join('')});\n`];
  };
  return { 'vendor/autoload.php': '<?php', 'vendor/composer/autoload_real.php': bootstrap, ...Object.fromEntries(['psr4', 'namespaces', 'classmap', 'files'].map(file)) };
}

/** The text that a fix leaves in the one file that it changes. */
export function afterFix(workspace, fix) {
  const { changes } = fix.edit();
  return changes.toSorted((a, b) => b.start - a.start)
    .reduce((text, change) => text.slice(0, change.start) + change.text + text.slice(change.end), workspace.text(changes[0].file));
}

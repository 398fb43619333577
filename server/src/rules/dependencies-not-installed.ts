import { runComposer } from '../fixes/manifest-edits.ts';
import { locateKey } from '../workspace/manifest.ts';
import { example, php } from './parts/examples.ts';
import { projectDefinedBy, someOf } from './parts/manifests.ts';
import type { Rule } from './rule.ts';

export const dependenciesNotInstalled: Rule = {
  code: 'dependencies-not-installed',
  severity: 'info',
  summary: 'Packages that composer.json requires are not installed.',
  explanation: `Until they are, Loadstone cannot tell which names they declare, and reports no foreign name as missing. Names under the
project's own prefixes are still checked. The same note tells of an installed.json that cannot be read.

PHP and its extensions do not count, nor do packages that the project replaces or provides. A component that another project
maps or installs, and a test fixture, get no note.

Fix: run \`composer install\`.`,
  example: example({ 'composer.json': '{"require": {"acme/log": "^1.0"}}\n' }, {
    'vendor/composer/installed.json': '{"packages": [{"name": "acme/log", "version": "1.0.0", "install-path": "../acme/log"}]}\n',
    'vendor/acme/log/Logger.php': php('class Logger {}'),
  }),
  checks: 'manifest',
  early: true,
  check(file, program) {
    const project = projectDefinedBy(file, program);
    if (!project) return [];
    const { composer, manifest } = project;
    const fixes = [runComposer('composer install', composer.root)];
    if (composer.installed?.problem) {
      const message = `${program.workspace.relative(composer.vendorDir)}/composer/installed.json ${composer.installed.problem}, `
        + 'so it does not tell which packages are installed.';
      return [{ location: locateKey(manifest, 'require', 'require-dev'), message, fixes: () => fixes }];
    }
    const isDevOnly = composer.missingPackages({ dev: false }).length === 0;
    const missing = composer.missingPackages({ dev: isDevOnly });
    if (missing.length === 0 || (!composer.isDumped && composer.servers().length > 0)) return [];
    const subject = `${isDevOnly ? 'development' : 'required'} ${missing.length === 1 ? 'package is' : 'packages are'}`;
    return [{
      location: locateKey(manifest, isDevOnly ? 'require-dev' : 'require'),
      message: `${missing.length} ${subject} not installed (${someOf(missing)}), so names from outside the project are not checked`
        + `${isDevOnly ? ' in development code' : ''}.`,
      fixes: () => fixes,
    }];
  },
};

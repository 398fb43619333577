import { requirePackage } from '../fixes/manifest-edits.ts';
import { locate } from '../workspace/location.ts';
import { example, php } from './parts/examples.ts';
import type { Rule } from './rule.ts';

const INSTALLED = `{"packages": [
  {"name": "acme/log", "version": "1.0.0", "require": {"acme/text": "*"}},
  {"name": "acme/text", "version": "1.0.0", "autoload": {"psr-4": {"Text\\\\": ""}}}
]}
`;

export const undeclaredDependency: Rule = {
  code: 'undeclared-dependency',
  severity: 'info',
  summary: 'The class comes from a package that composer.json does not require.',
  explanation: `The package is there only because another one needs it, and may go or change with that one's next update. A required
package that replaces or provides it counts. Each package is reported once in a file.

Fix: add it to \`require\`.`,
  example: example(
    {
      'composer.json': '{"require": {"acme/log": "*"}}\n',
      'vendor/composer/installed.json': INSTALLED,
      'vendor/acme/log/README.md': 'A logger.\n',
      'vendor/acme/text/Wrap.php': php('namespace Text;', 'class Wrap {}'),
      'report.php': php('function report() { return new Text\\Wrap(); }'),
    },
    { 'composer.json': '{"require": {"acme/log": "*", "acme/text": "^1.0"}}\n' },
  ),
  checks: 'php',
  early: true,
  *check(file, program) {
    const reported = new Set<string>();
    for (const { reference, verdict } of program.names.usedIn(file)) {
      const composer = verdict.is === 'autoloaded' ? verdict.loader.composer : undefined;
      const installed = verdict.is === 'autoloaded' ? composer?.packageOf(verdict.file) : undefined;
      const manifest = composer?.manifest;
      if (!installed || !manifest || reference.use === 'import' || reported.has(installed.name) || composer.isDeclared(installed)) continue;
      if (program.workspace.projectOf(file).root !== composer.root || program.guards.cover(file, reference)) continue;
      reported.add(installed.name);
      yield {
        location: locate(file, reference),
        message: `\`${reference.name}\` comes from ${installed.name}, which composer.json does not require; it is installed only for another package.`,
        fixes: () => [requirePackage(program.workspace, manifest, installed)],
      };
    }
  },
};

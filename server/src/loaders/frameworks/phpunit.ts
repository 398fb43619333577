import { child, dirname, relative, resolve } from '../../host/paths.ts';
import type { Framework } from '../framework.ts';
import { isAt } from './parts/folders.ts';
import { elementIn } from './parts/xml.ts';

/** In the order in which PHPUnit looks for them. */
const CONFIGURATIONS = ['phpunit.xml', 'phpunit.dist.xml', 'phpunit.xml.dist'];
const RUNNERS_NAME = /^(PHPUnit[\\_]|SebastianBergmann\\|Prophecy\\)/;

/** The runner loads its bootstrap before the tests. As a PHAR or a global tool, it brings its own classes. */
export const phpunit: Framework = {
  name: 'PHPUnit',
  detect(project, { workspace, composers }) {
    const { host } = workspace;
    const configurations = [project.root, child(project.root, 'tests')]
      .flatMap((folder) => CONFIGURATIONS.map((name) => child(folder, name)).find((file) => host.kind(file) === 'file') ?? []);
    if (configurations.length === 0 && project.parent) return undefined;
    const named = configurations.flatMap((file) => {
      const written = elementIn(workspace.text(file), 'phpunit')?.attributes.get('bootstrap');
      return written === undefined ? [] : resolve(dirname(file), written);
    });
    const bootstraps = named.flatMap((path) => host.realPath(path) ?? [])
      .filter((file) => workspace.isOwn(file) && host.kind(file) === 'file' && !composers.forAutoloadFile(file));
    const isInstalled = (from: string): boolean =>
      composers.loading(from).some((composer) => composer.packages().some(({ name }) => name === 'phpunit/phpunit'));
    // Pest and Codeception load helpers of their own accord, as may a host's bootstrap, and a suite may name any file.
    const takesOnlyTests = configurations.length > 0 && project.manifest !== undefined && named.every((path) => workspace.contains(path))
      && ![...project.manifest.requireDev.keys()].some((name) => /pest|codeception/.test(name))
      && configurations.every((file) => !namesOtherFiles(workspace.text(file)));
    return {
      bootstraps,
      outlivesEdit: () => true,
      leavesOut: (file) => takesOnlyTests && workspace.projectOf(file) === project && isAt(project.root, /^tests?\//i, file)
        && !/Test\.php$|stub|mock|fixture/i.test(relative(project.root, file)),
      loads: (file) => bootstraps.includes(file),
      suppliesFile: (path) => path.startsWith('PHPUnit/'),
      suppliesName: (_kind, name, from) => RUNNERS_NAME.test(name) && (from === undefined || workspace.isTest(from))
        && !isInstalled(from ?? child(project.root, 'composer.json')),
    };
  },
};

function namesOtherFiles(xml: string | undefined): boolean {
  const suites = elementIn(xml, 'testsuites') ?? elementIn(xml, 'testsuite');
  return /<file[\s>]|suffix=["'](?!Test\.php|\.phpt)/.test(suites?.content ?? '');
}

import { child, dirname, resolve } from '../../host/paths.ts';
import { isTestPath } from '../../workspace/test-paths.ts';
import type { Framework } from '../framework.ts';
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
    const bootstraps = configurations.flatMap((file) => {
      const written = elementIn(workspace.text(file), 'phpunit')?.attributes.get('bootstrap');
      return (written === undefined ? undefined : host.realPath(resolve(dirname(file), written))) ?? [];
    }).filter((file) => workspace.isOwn(file) && host.kind(file) === 'file' && !composers.forAutoloadFile(file));
    const isInstalled = (from: string): boolean => composers.loading(from).some((composer) => composer.packages().some(({ name }) => name === 'phpunit/phpunit'));
    return {
      bootstraps,
      loads: (file) => bootstraps.includes(file),
      suppliesFile: (path) => path.startsWith('PHPUnit/'),
      suppliesName: (_kind, name, from) => RUNNERS_NAME.test(name) && (from === undefined || isTestPath(workspace.relative(from)))
        && !isInstalled(from ?? child(project.root, 'composer.json')),
    };
  },
};

import { lazy } from '../../host/lazy.ts';
import { basename, child, dirname, isWithin } from '../../host/paths.ts';
import type { Run } from '../../runtime/run.ts';
import { mapOptions } from '../../runtime/values/choice.ts';
import { concat } from '../../runtime/values/conversions.ts';
import { UNKNOWN, type Value } from '../../runtime/values/value.ts';
import type { Framework } from '../framework.ts';
import { type Extension, Extensions, prefixOf } from './wordpress-extensions.ts';

const PATH_FUNCTIONS = new Map<string, (path: string) => string>([
  ['plugin_dir_path', (path) => `${dirname(path)}/`],
  ['trailingslashit', (path) => path.replace(/[/\\]*$/, '/')],
  ['untrailingslashit', (path) => path.replace(/[/\\]+$/, '')],
  ['wp_normalize_path', (path) => path.replaceAll('\\', '/')],
]);

const THEME_FUNCTIONS = new Set(['get_stylesheet_directory', 'get_template_directory', 'get_theme_file_path', 'get_parent_theme_file_path']);

export const wordpress: Framework = {
  name: 'WordPress',
  natives({ workspace }) {
    const extensions = new Extensions(workspace);
    return {
      call(run, name, [path = '']) {
        const change = PATH_FUNCTIONS.get(name);
        if (change) return mapOptions(path, (option) => (typeof option === 'string' ? change(option) : UNKNOWN));
        const theme = THEME_FUNCTIONS.has(name) ? extensions.of(run.frame.file) : undefined;
        return theme?.isTheme ? themePath(run, theme, name, path) : undefined;
      },
    };
  },
  detect(project, { workspace }) {
    if (project.parent) return undefined;
    const extensions = new Extensions(workspace);
    const lacksCore = lazy(() => {
      const hooks = workspace.declarationsOf('function', 'add_action').filter(({ file }) => !workspace.isTest(file));
      // Other applications have taken over WordPress's hooks and headers. They have a front page that sets them up, which no plugin has;
      // a theme's is a template.
      const front = child(project.root, 'index.php');
      const isApplication = (): boolean => workspace.host.kind(front) === 'file' && !workspace.facts(front).signs.pluginHeader
        && !extensions.of(front)?.isTheme && workspace.facts(front).includes.some(({ within }) => within === 0);
      return !hooks.some(({ file }) => file.endsWith('/wp-includes/plugin.php'))
        && !(hooks.some(({ declaration }) => !declaration.conditional) && isApplication());
    });
    return {
      hosts: (file) => (extensions.of(file) !== undefined || workspace.facts(file).signs.pluginHeader) && lacksCore(),
      leavesOut(file) {
        const extension = extensions.of(file);
        if (!extension) return false;
        // A name under its own prefix is no stand-in for one of WordPress's, or of another plugin's.
        const prefixes = extensions.prefixesOf(extension);
        if (!workspace.facts(file).declarations.every(({ name, conditional }) => !conditional && prefixes.has(prefixOf(name)))) return false;
        // `load_template` and `WP_PLUGIN_DIR` reach a file in ways that no walk sees, but its name is then written somewhere.
        const mention = new RegExp(`['"/]${basename(file).replace(/\.\w+$/, '').replace(/\W/g, '.')}(?:\\.\\w+)?['"]`);
        return !workspace.files().some((other) => other !== file && isWithin(extension.folder, other) && workspace.matches(other, mention));
      },
      loads(file) {
        const { signs, declarations } = workspace.facts(file);
        const extension = extensions.of(file);
        if (signs.pluginHeader || !extension) return signs.pluginHeader;
        // A template or a block may be anywhere, and declares nothing.
        return declarations.length === 0 || (dirname(file) === extension.folder && (extension.isTheme || /\/(mu-plugins\/[^/]*|uninstall\.php)$/.test(file)));
      },
    };
  },
};

function themePath({ workspace }: Run, { folder, template }: Extension, name: string, file: Value): Value {
  const sibling = template === undefined ? folder : child(dirname(folder), template);
  const parent = workspace.contains(sibling) && workspace.host.kind(sibling) === 'folder' ? sibling : UNKNOWN;
  if (name.endsWith('_directory')) return name === 'get_stylesheet_directory' ? folder : parent;
  const isOwn = name === 'get_theme_file_path' && typeof file === 'string'
    && workspace.host.kind(`${folder}/${file}`.replace(/\/+/g, '/').replace(/\/$/, '')) !== undefined;
  return concat([isOwn ? folder : parent, file === '' ? '' : '/', typeof file === 'string' ? file.replace(/^\/+/, '') : file]);
}

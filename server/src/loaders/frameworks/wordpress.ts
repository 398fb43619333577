import { basename, child, dirname, isWithin } from '../../host/paths.ts';
import { lowerCase } from '../../php/names.ts';
import type { Run } from '../../runtime/run.ts';
import { mapOptions } from '../../runtime/values/choice.ts';
import { concat } from '../../runtime/values/conversions.ts';
import { UNKNOWN, type Value } from '../../runtime/values/value.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Framework } from '../framework.ts';
import { filesEndingIn, hasFile } from './parts/folders.ts';
import { lazy } from './parts/lazy.ts';

/** A plugin or a theme. */
interface Extension {
  folder: string;
  isTheme: boolean;
  /** The folder name of a child theme's parent. */
  template?: string;
}

/** WordPress reads so much of a file for its header. */
const HEADER_LENGTH = 8192;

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
    const lacksCore = lazy(() => !workspace.declarationsOf('function', 'add_action').some(({ file }) => file.endsWith('/wp-includes/plugin.php')));
    return {
      hosts: (file) => (extensions.of(file) !== undefined || workspace.facts(file).signs.pluginHeader) && lacksCore(),
      leavesOut(file) {
        const extension = extensions.of(file);
        if (!extension || extension.isTheme) return false;
        // A name under the plugin's own prefix is no stand-in for one of WordPress's, or of another plugin's.
        const prefixes = extensions.prefixesOf(extension);
        if (!workspace.facts(file).declarations.every(({ name, conditional }) => !conditional && prefixes.has(prefixOf(name)))) return false;
        // `load_template` and `WP_PLUGIN_DIR` reach a file in ways that no walk sees, but its name is then written somewhere.
        const mention = new RegExp(`['"/]${basename(file).replace(/\.\w+$/, '').replace(/\W/g, '.')}(?:\\.\\w+)?['"]`);
        return !workspace.files().some((other) => other !== file && isWithin(extension.folder, other) && mention.test(workspace.text(other) ?? ''));
      },
      loads(file) {
        const { signs, declarations } = workspace.facts(file);
        const extension = extensions.of(file);
        if (signs.pluginHeader || !extension) return signs.pluginHeader;
        // A template or a block may be anywhere, and declares nothing.
        return declarations.length === 0 || (dirname(file) === extension.folder && (extension.isTheme || basename(file) === 'uninstall.php'));
      },
    };
  },
};

function themePath({ workspace }: Run, { folder, template }: Extension, name: string, file: Value): Value {
  const sibling = template === undefined ? folder : child(dirname(folder), template);
  const parent = workspace.contains(sibling) && workspace.host.kind(sibling) === 'folder' ? sibling : UNKNOWN;
  if (name.endsWith('_directory')) return name === 'get_stylesheet_directory' ? folder : parent;
  const isOwn = name === 'get_theme_file_path' && typeof file === 'string' && workspace.host.kind(`${folder}/${file}`.replace(/\/+/g, '/').replace(/\/$/, '')) !== undefined;
  return concat([isOwn ? folder : parent, file === '' ? '' : '/', typeof file === 'string' ? file.replace(/^\/+/, '') : file]);
}

function prefixOf(name: string): string {
  return lowerCase(name).replace(/[\\_.-].*/, '');
}

/** Finds the plugin or theme that holds a file, by the headers in the few folders that could be one. */
class Extensions {
  private readonly byFolder = new Map<string, Extension | undefined>();

  constructor(private readonly workspace: Workspace) {}

  of(file: string): Extension | undefined {
    const folder = dirname(file);
    if (!this.byFolder.has(folder)) {
      this.byFolder.set(folder, this.workspace.contains(folder) ? (this.read(folder) ?? (folder === file ? undefined : this.of(folder))) : undefined);
    }
    return this.byFolder.get(folder);
  }

  /** Those of the names that a plugin's main files declare. */
  prefixesOf({ folder }: Extension): ReadonlySet<string> {
    const { workspace } = this;
    const mains = filesEndingIn(workspace, folder, '.php').filter((file) => workspace.facts(file).signs.pluginHeader);
    const names = mains.flatMap((file) => workspace.facts(file).declarations.filter(({ conditional, kind }) => !conditional || kind === 'constant'));
    const prefixes = [basename(folder), ...mains.map((file) => basename(file)), ...names.map(({ name }) => name)].map(prefixOf);
    return new Set(prefixes.filter((prefix) => prefix !== 'wp'));
  }

  private read(folder: string): Extension | undefined {
    const { workspace } = this;
    const { root } = workspace.projectOf(folder);
    if (folder !== root && dirname(folder) !== root && !/\/(plugins|themes)\/[^/]+$|\/mu-plugins$/.test(folder)) return undefined;
    const style = hasFile(workspace, folder, 'style.css') ? workspace.text(child(folder, 'style.css'))?.slice(0, HEADER_LENGTH) ?? '' : '';
    if (/^[ \t/*#@]*Theme Name:/im.test(style)) return { folder, isTheme: true, template: /^[ \t/*#@]*Template:[ \t]*([\w.-]+)/im.exec(style)?.[1] };
    return filesEndingIn(workspace, folder, '.php').some((file) => workspace.facts(file).signs.pluginHeader) ? { folder, isTheme: false } : undefined;
  }
}

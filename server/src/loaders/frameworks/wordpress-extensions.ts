import { basename, child, dirname, isWithin } from '../../host/paths.ts';
import { lowerCase } from '../../php/names.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { filesEndingIn, hasFile } from './parts/folders.ts';

/** A plugin or a theme. */
export interface Extension {
  folder: string;
  isTheme: boolean;
  /** The first word of a theme's name. */
  name?: string;
  /** The folder name of a child theme's parent. */
  template?: string;
}

/** WordPress reads so much of a file for its header. */
const HEADER_LENGTH = 8192;

/** Finds the plugin or theme that holds a file, by the headers in the few folders that could be one. */
export class Extensions {
  private readonly byFolder = new Map<string, Extension | undefined>();
  private readonly prefixes = new Map<Extension, ReadonlySet<string>>();

  constructor(private readonly workspace: Workspace) {}

  of(file: string): Extension | undefined {
    const folder = dirname(file);
    if (!this.byFolder.has(folder)) {
      this.byFolder.set(folder, this.workspace.contains(folder) ? (this.read(folder) ?? (folder === file ? undefined : this.of(folder))) : undefined);
    }
    return this.byFolder.get(folder);
  }

  /** Those of the names that a plugin's main files or a theme's functions.php declare, and those that several of its classes share. */
  prefixesOf(extension: Extension): ReadonlySet<string> {
    const prefixes = this.prefixes.get(extension) ?? this.readPrefixes(extension);
    this.prefixes.set(extension, prefixes);
    return prefixes;
  }

  private readPrefixes({ folder, name: title = '' }: Extension): ReadonlySet<string> {
    const { workspace } = this;
    const classes = workspace.files().filter((file) => isWithin(folder, file))
      .flatMap((file) => workspace.facts(file).declarations.filter(({ kind }) => kind === 'class'));
    const shared = [...new Set(classes.map(({ name }) => name))].map(prefixOf).sort().filter((prefix, index, all) => prefix === all[index + 1]);
    const mains = filesEndingIn(workspace, folder, '.php').filter((file) => workspace.facts(file).signs.pluginHeader || basename(file) === 'functions.php');
    const names = mains.flatMap((file) => workspace.facts(file).declarations.filter(({ conditional, kind }) => !conditional || kind === 'constant'));
    const prefixes = [basename(folder), title, ...shared, ...mains.map((file) => basename(file)), ...names.map(({ name }) => name)].map(prefixOf);
    return new Set(prefixes.filter((prefix) => prefix !== 'wp' && prefix !== ''));
  }

  private read(folder: string): Extension | undefined {
    const { workspace } = this;
    const { root } = workspace.projectOf(folder);
    if (folder !== root && dirname(folder) !== root && !/\/(plugins|themes)\/[^/]+$|\/mu-plugins$/.test(folder)) {
      // An application may keep its plugin for WordPress anywhere, with the main file named after the folder.
      const main = child(folder, `${basename(folder)}.php`);
      return workspace.host.kind(main) === 'file' && workspace.facts(main).signs.pluginHeader ? { folder, isTheme: false } : undefined;
    }
    const style = hasFile(workspace, folder, 'style.css') ? workspace.text(child(folder, 'style.css'))?.slice(0, HEADER_LENGTH) ?? '' : '';
    const name = /^[ \t/*#@]*Theme Name:[ \t]*(\w*)/im.exec(style)?.[1];
    if (name !== undefined) return { folder, isTheme: true, name, template: /^[ \t/*#@]*Template:[ \t]*([\w.-]+)/im.exec(style)?.[1] };
    // Must-use plugins need no header.
    return folder.endsWith('/mu-plugins') || filesEndingIn(workspace, folder, '.php').some((file) => workspace.facts(file).signs.pluginHeader)
      ? { folder, isTheme: false }
      : undefined;
  }
}

export function prefixOf(name: string): string {
  return lowerCase(name).replace(/[\\_.-].*/, '');
}

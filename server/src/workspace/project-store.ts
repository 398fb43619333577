import { getNodeValue } from 'jsonc-parser';
import type { Host } from '../host/host.ts';
import { child, dirname } from '../host/paths.ts';
import { isRecord, readJson } from './json-file.ts';
import type { ManifestStore } from './manifest-store.ts';
import type { Manifest } from './manifest.ts';
import type { PackageFolders } from './package-folders.ts';
import { DEFAULT_VERSIONS, versionsAllowedBy } from './php-versions.ts';
import type { Project } from './project.ts';
import { readSettings, type SettingsSource } from './read-settings.ts';
import type { Roots } from './roots.ts';
import { DEFAULT_SETTINGS, overlay } from './settings.ts';

const EDITOR_KEYS = new Set(['hover', 'definition', 'completion', 'updateOnMove', 'baseline', 'trace']);

interface Built {
  project: Project;
  /** The settings that it was built from, beyond its manifest and its parent. */
  fingerprint: string;
  problems: string[];
}

/** Finds each folder's project, and layers its settings. */
export class ProjectStore {
  private readonly byFolder = new Map<string, Project>();
  private readonly built = new Map<string, Built>();
  private editorSettings: unknown;

  constructor(
    private readonly host: Host,
    private readonly roots: Roots,
    private readonly manifests: ManifestStore,
    private readonly packageFolders: PackageFolders,
  ) {}

  /** A package's folder belongs to the project that installed it, and one outside the workspace to the first root. */
  of(folder: string): Project {
    let project = this.byFolder.get(folder);
    if (!project) this.byFolder.set(folder, (project = this.find(folder)));
    return project;
  }

  problemsOf(project: Project): readonly string[] {
    return this.built.get(project.root)?.problems ?? [];
  }

  configure(settings: unknown): void {
    this.editorSettings = isRecord(settings) ? Object.fromEntries(Object.entries(settings).filter(([key]) => !EDITOR_KEYS.has(key))) : settings;
    this.reset();
  }

  reset(): void {
    this.byFolder.clear();
  }

  private find(folder: string): Project {
    const root = this.roots.folderOf(folder);
    if (root === undefined) return this.roots.folders[0] === undefined ? this.build('/') : this.of(this.roots.folders[0]);
    if (root === folder) return this.build(folder);
    const above = this.of(dirname(folder));
    const isMarked = ['composer.json', 'loadstone.json'].some((name) => this.host.kind(child(folder, name)) === 'file');
    return isMarked && !this.packageFolders.has(folder) ? this.build(folder, above) : above;
  }

  private build(root: string, parent?: Project): Project {
    const manifest = this.roots.folderOf(root) === undefined ? undefined : this.manifests.manifestIn(root);
    const problems: string[] = [];
    const sources = this.sourcesOf(root, manifest, problems);
    if (!parent) sources.unshift({ value: this.editorSettings, folder: root, label: 'Editor settings', keyPrefix: 'loadstone.' });
    const fingerprint = JSON.stringify([sources, problems]);
    const known = this.built.get(root);
    if (known?.fingerprint === fingerprint && known.project.manifest === manifest && known.project.parent === parent) return known.project;

    const layered = sources.map((source) => readSettings(source, problems)).reduce(overlay, parent?.settings ?? DEFAULT_SETTINGS);
    // A nested project cannot take back the exclusion of its own folder.
    const settings = { ...layered, exclude: [...new Set([...parent?.settings.exclude ?? [], ...layered.exclude])] };
    const required = versionsAllowedBy(manifest?.require.get('php')?.constraint ?? (manifest?.platformPhp ? `>=${manifest.platformPhp}` : ''));
    const phpVersions = settings.phpVersion ?? required ?? parent?.phpVersions ?? DEFAULT_VERSIONS;
    const project = { root, parent, manifest, settings, phpVersions };
    this.built.set(root, { project, fingerprint, problems });
    return project;
  }

  private sourcesOf(folder: string, manifest: Manifest | undefined, problems: string[]): SettingsSource[] {
    const sources: SettingsSource[] = [];
    if (manifest && isRecord(manifest.extra)) {
      sources.push({ value: manifest.extra.loadstone, folder, label: this.roots.relative(manifest.file), keyPrefix: 'extra.loadstone.' });
    }
    const file = child(folder, 'loadstone.json');
    if (!this.host.kind(file)) return sources;
    const label = this.roots.relative(file);
    const source = this.roots.read(file);
    const { tree, fault } = 'text' in source ? readJson(source.text) : {};
    if ('problem' in source) problems.push(`${label} ${source.problem}.`);
    else if (fault) problems.push(`${label} is not valid JSON: ${fault.cause}.`);
    if (tree && (!fault || fault.repairs)) sources.push({ value: getNodeValue(tree), folder, label, keyPrefix: '' });
    return sources;
  }
}

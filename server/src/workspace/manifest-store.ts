import { isDeepStrictEqual } from 'node:util';
import type { Host, ReadProblem, Source } from '../host/host.ts';
import { child } from '../host/paths.ts';
import { readInstalled, type Installed } from './installed.ts';
import { readManifest, type Manifest } from './manifest.ts';
import type { Roots } from './roots.ts';

/** Each composer.json and installed.json, read once. A manifest keeps its identity for as long as its text. */
export class ManifestStore {
  private readonly manifests = new Map<string, { source: Source | ReadProblem; manifest: Manifest; isStale: boolean }>();
  private readonly installed = new Map<string, Installed | undefined>();

  constructor(private readonly host: Host, private readonly roots: Roots) {}

  manifestIn(folder: string): Manifest | undefined {
    const file = child(folder, 'composer.json');
    if (this.host.kind(file) !== 'file') return undefined;
    const known = this.manifests.get(file);
    if (known && !known.isStale) return known.manifest;
    const source = this.roots.read(file);
    const manifest = known && isDeepStrictEqual(known.source, source) ? known.manifest : readManifest(file, source);
    this.manifests.set(file, { source, manifest, isStale: false });
    return manifest;
  }

  installedIn(vendorDir: string): Installed | undefined {
    if (!this.installed.has(vendorDir)) this.installed.set(vendorDir, readInstalled(this.host, vendorDir));
    return this.installed.get(vendorDir);
  }

  reset(): void {
    for (const known of this.manifests.values()) known.isStale = true;
    this.installed.clear();
  }
}

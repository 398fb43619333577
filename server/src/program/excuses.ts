import type { SymbolKind } from '../php/facts.ts';
import { namespaceOf, namesTried } from '../php/names.ts';
import { isExternalSymbol } from '../workspace/settings.ts';
import { availabilityOf } from './availability.ts';
import { mapForUnseenLoader } from './class-maps.ts';
import type { Gap } from './gaps.ts';
import { isApplicationsToInclude, mustIncludeItself } from './inclusion.ts';
import type { Judged } from './judged.ts';
import { otherSettingFor } from './other-settings.ts';
import { isUnderOwnPrefix } from './own-prefixes.ts';
import { isLoneMisspelling, isMisspelling, isOfAnotherMaker, lacksImport } from './slips.ts';
import { submoduleFor } from './submodules.ts';
import { UnseenHost } from './unseen-host.ts';
import { UnseenLibrary } from './unseen-library.ts';
import type { Usage } from './users.ts';
import type { Verdict } from './verdict.ts';
import { generatedBeside, ignoredPlaceAmong } from './written-files.ts';

type Missed = Extract<Verdict, { is: 'undeclared' | 'unloaded' }>;

/** Why a name may be there although nothing is seen to load it. */
export class Excuses {
  readonly library: UnseenLibrary;
  readonly host: UnseenHost;

  constructor(private readonly program: Judged, library?: UnseenLibrary) {
    this.library = library ?? new UnseenLibrary(program.workspace, program.users, (usage) => this.isLacking(usage));
    this.host = new UnseenHost(program, (usage) => this.isLacking(usage));
  }

  gapFor(file: string, kind: SymbolKind, verdict: Missed): Gap | undefined {
    const gap = this.excuse(file, kind, verdict, true);
    if (gap || kind !== 'class') return gap;
    if (verdict.is === 'undeclared') return this.unseenSourceOf(file, verdict);
    if (this.program.placement.misplaced(verdict.declared.file)) return undefined;
    return mapForUnseenLoader(this.program, verdict.declared) ?? otherSettingFor(this.program, file, verdict);
  }

  /** @param infers it also goes by what the lacking names show together */
  private excuse(file: string, kind: SymbolKind, verdict: Missed, infers = false): Gap | undefined {
    const { workspace, frameworks, placement, hosting } = this.program;
    const { name } = verdict;
    const project = workspace.projectOf(file);
    if (isExternalSymbol(project.settings, name) || (kind === 'constant' && project.settings.constants.has(name))) return { reason: 'the settings declare it' };
    const supplier = frameworks.of(project).find((conventions) => conventions.suppliesName?.(kind, name, file));
    const isOwnMisspelt = supplier?.guessesName?.(name) && isLoneMisspelling(this.program, file, kind, name);
    if (supplier && !isOwnMisspelt) return { reason: `${supplier.framework} supplies it` };
    if (verdict.is === 'unloaded' && placement.misplaced(verdict.declared.file)) return undefined;
    if (verdict.is === 'unloaded' && kind === 'function' && mustIncludeItself(this.program, file, verdict.declared)) return hosting.lostFileOf(file);
    if (kind === 'class' && this.isOwned(file, name)) return undefined;
    const outward = kind === 'class' ? this.program.survey.loaders.of(file).find((loader) => loader.find(name).looksOutside) : undefined;
    const isLeftOut = verdict.is === 'unloaded' && frameworks.which('leavesOut', verdict.declared.file) !== undefined;
    const isForeign = verdict.is === 'undeclared' && isOfAnotherMaker(workspace, file, name);
    const host = isLeftOut ? undefined : hosting.hostOf(file) ?? (infers ? this.host.gapFor(file, name) : undefined);
    const isOwnAffair = host && ((host.isLeaf === true && verdict.is === 'unloaded') || (kind === 'class' && isUnderOwnPrefix(this.program, file, name)));
    const gap = (isOwnAffair ? undefined : host)
      ?? hosting.gapBeside(file) ?? (kind === 'class' ? undefined : hosting.lostFileOf(file))
      ?? (outward && { reason: `${outward.label} also looks outside the workspace`, location: outward.site, isNarrow: true })
      ?? (verdict.is === 'undeclared' ? hosting.runnerOf(file) : undefined)
      ?? (verdict.is === 'undeclared' && kind === 'class' ? hosting.bundleOf(file, name, isForeign) : undefined)
      ?? (isForeign && name.includes('\\') ? hosting.packagesBelow(file) : undefined)
      ?? (infers ? this.library.gapFor(file) : undefined);
    if (!gap) return undefined;
    if (verdict.is === 'unloaded') {
      const isBeyondGap = (): boolean => !hosting.starterOf(file) && !hosting.lostFileOf(file) && !(infers && this.host.of(file))
        && isApplicationsToInclude(this.program, verdict.declared, file);
      return gap.isLeaf || isBeyondGap() ? undefined : gap;
    }
    const isSlip = gap.isNarrow
      ? isMisspelling(workspace, file, kind, name) || lacksImport(workspace, kind, name)
      : kind === 'class' && isLoneMisspelling(this.program, file, kind, name);
    return isSlip ? undefined : gap;
  }

  /** It is asked last, since most classes that nothing declares have a cheaper excuse. */
  private unseenSourceOf(file: string, { name, tried }: Verdict): Gap | undefined {
    const { workspace, hosting } = this.program;
    const isOwned = this.isOwned(file, name);
    const source = hosting.doubles.makerOf(file, name) ?? submoduleFor(workspace, file, name, tried, isOwned);
    const gap = source ?? (isOwned ? ignoredPlaceAmong(workspace, tried) ?? generatedBeside(this.program, file, name) : undefined);
    if (!gap?.isNarrow) return gap;
    // Generated classes are often named after the workspace's own, and code that spells their namespace has forgotten no import.
    const mayLackImport = source !== undefined || workspace.facts(file).namespaces.some((own) => own.name === namespaceOf(name));
    return isMisspelling(workspace, file, 'class', name) || (mayLackImport && lacksImport(workspace, 'class', name)) ? undefined : gap;
  }

  private isLacking({ file, reference }: Usage): boolean {
    const { kind } = reference;
    return namesTried(reference).every((name) => {
      const verdict = availabilityOf(this.program, file, kind, name);
      return verdict.is === 'undeclared' && !this.excuse(file, kind, verdict) && !(kind === 'class' && this.isOwned(file, name));
    });
  }

  private isOwned(file: string, className: string): boolean {
    const { workspace, composers, frameworks } = this.program;
    return [...composers.loading(file), ...frameworks.of(workspace.projectOf(file))].some((owner) => owner.ownsName?.(className));
  }
}

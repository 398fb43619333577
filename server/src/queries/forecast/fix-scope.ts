import { isSlipAway } from '../../fixes/naming/candidates.ts';
import { dirname, isWithin } from '../../host/paths.ts';
import { Program } from '../../program/program.ts';
import type { NamingRule } from '../../runtime/loader.ts';
import type { Project } from '../../workspace/project.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { keyOf, type Skim } from './skim.ts';

/** To parse more would take about as long as to wait for the whole workspace. */
const MOST_FILES = 300;

/**
 * The files that decide which fixes the findings about some names have, besides those that mention the names: the ones that declare
 * a similar name, and the neighbours of a misplaced class. Undefined if they are too many.
 */
export function fixScopeOf(whole: Workspace, skim: Skim, file: string, names: readonly string[], isMisplaced: boolean): string[] | undefined {
  const keys = names.map(keyOf);
  const similar = [...skim.declaredKeys()].filter((other) => keys.some((key) => isSlipAway(key, other))).flatMap((other) => skim.declarersOf(other));
  const neighbours = isMisplaced ? whole.files().filter((other) => isWithin(dirname(file), other)) : [];
  const files = [...new Set([...similar, ...neighbours])];
  return files.length > MOST_FILES ? undefined : files;
}

/** A hand-written loader's rules are learnt from all the workspace's classes, so an excerpt's would put a new class in the wrong place. */
export class FixProgram extends Program {
  override namingRules(file: string): readonly NamingRule[] {
    return super.namingRules(file).filter(isStated);
  }

  override namingRulesOf(project: Project): readonly NamingRule[] {
    return super.namingRulesOf(project).filter(isStated);
  }
}

function isStated({ governs }: NamingRule): boolean {
  return governs === undefined;
}

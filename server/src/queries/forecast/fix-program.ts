import { vacantPathFor } from '../../fixes/naming/create-class.ts';
import { isSlipAway } from '../../fixes/text/slips.ts';
import { ancestors, dirname, isWithin } from '../../host/paths.ts';
import { lowerCase, shortKey } from '../../php/names.ts';
import { Program } from '../../program/program.ts';
import type { NamingRule } from '../../runtime/loader.ts';
import type { Excerpt } from '../../workspace/excerpt.ts';
import type { Skim } from './skim.ts';

/** To parse more would take about as long as to wait for the whole workspace. */
const MOST_FILES = 300;

/**
 * A forecast's program, for the titles of one file's fixes. The walks stay those of the excerpt. Beside its files it lists those that declare
 * a similar name, and the neighbours of a misplaced class. Undefined if only the whole workspace can tell.
 */
export function fixProgramOf(program: Program, excerpt: Excerpt, skim: Skim, file: string, names: readonly string[]): Program | undefined {
  const keys = names.map(shortKey);
  const folder = neighbourhoodOf(program, file);
  const files = new Set([
    ...skim.declarersLike((other) => keys.some((key) => isSlipAway(key, other))),
    ...folder === undefined ? [] : excerpt.whole.files().filter((other) => isWithin(folder, other)),
  ]);
  if (files.size > MOST_FILES) return undefined;
  const wider = new WithStatedRules({ ...program, workspace: excerpt.with([...files]) }, program);
  // A hand-written loader's place for a new class may win over that of a stated rule.
  const isContested = (name: string): boolean => vacantPathFor(wider, file, name) !== undefined
    && program.survey.loaders.of(file).some((loader) => loader.isCallback && loader.find(name).tried.length > 0);
  return names.some(isContested) ? undefined : wider;
}

/** The folder whose other classes decide the fixes of a misplaced class: its own, or the outermost that is in the wrong letter case. */
function neighbourhoodOf({ placement }: Program, file: string): string | undefined {
  const misplaced = placement.misplaced(file);
  const path = misplaced?.rule.pathFor(misplaced.declared.declaration.name) ?? '';
  const miscased = lowerCase(path) === lowerCase(file) ? [...ancestors(dirname(file))].findLast((folder) => !isWithin(folder, path)) : undefined;
  return misplaced && (miscased ?? dirname(file));
}

/** The other rules are inferred from all the workspace's classes, so an excerpt's would put a new class in the wrong place. */
class WithStatedRules extends Program {
  override namingRules(file: string): readonly NamingRule[] {
    return super.namingRules(file).filter(isStated);
  }

  override namingRulesFor(file: string, className: string): readonly NamingRule[] {
    return super.namingRulesFor(file, className).filter(isStated);
  }
}

function isStated({ isInferred }: NamingRule): boolean {
  return !isInferred;
}

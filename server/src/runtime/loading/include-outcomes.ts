import { dirname, resolve } from '../../host/paths.ts';
import type { IncludeSite } from '../../php/facts.ts';
import type { Expression } from '../../php/load-program.ts';
import type { Location } from '../../workspace/location.ts';
import { cloudScope } from '../evaluator/variables.ts';
import type { Run } from '../run.ts';
import type { Missing, Site } from '../trace.ts';
import { UNKNOWN, type Value } from '../values/value.ts';
import { restsOnGuess } from './guessed-paths.ts';
import { isDotRelative, workingFolders } from './include-path.ts';
import { isWrittenLater, likeliestOf, supplierOf, templateOf, wasTested, wasTestedOutside, wasWritten } from './missing-files.ts';
import { loadReplacement } from './replaced-files.ts';
import type { Resolution } from './resolve-include.ts';
import { SETTINGS_FILE } from './settings-files.ts';
import { addWildcard } from './wildcards.ts';

export interface Including {
  where: Site;
  site: IncludeSite;
  at: Location;
  /** Each of its paths is one that it can really have. */
  isCertain: boolean;
  operand: Expression;
}

export function includeFound(run: Run, including: Including, found: Extract<Resolution, { outcome: 'found' }>): Value {
  const { where, site, at } = including;
  const { file: target, written, fault } = found;
  if (fault === 'case' || fault === 'backslash') {
    const loading = run.autoloading?.name;
    run.record({ kind: 'misspelt', ...where, how: fault, written, target, loading, supplier: loading === undefined ? supplierOf(run, written) : undefined });
  } else if (isDotRelative(written) && run.mode === 'closed' && resolve(dirname(where.file), written) === (fault ? target : found.tried.at(-1))) {
    const fails = fault !== undefined && !wasTested(run, found.tried);
    run.record({ kind: 'relative', ...where, written, target, failsFrom: fails ? workingFolders(run).folders[0] : undefined });
  }
  const earlier = site.valueUsed && site.keyword.endsWith('_once') ? run.store.get(run.state.files.cell(target)) : undefined;
  // Two includes in one file, each under a condition, are meant as alternatives.
  const isAlternative = earlier?.sure === false && run.flow.forks > run.frame.forks && earlier.includedBy?.file === where.file && earlier.includedBy.site !== where.site;
  if (earlier && !isAlternative && run.flow.followsFrom(earlier.time)) run.record({ kind: 'once-value', ...where, target });
  if (found.native) return found.native(run, at);
  const replaced = loadReplacement(run, target, { by: site.keyword, at });
  if (replaced !== undefined) return replaced;
  const value = run.machine.load(run, target, { by: site.keyword, at, includedBy: where });
  return earlier ? UNKNOWN : value;
}

export function includeMissing(run: Run, including: Including, missing: Extract<Resolution, { outcome: 'missing' }>): Value {
  const { where, site, at } = including;
  const { path, written, tried } = missing;
  const { workspace } = run;
  const isForeign = missing.isForeign || [written, path].some((spelling) => run.machine.world.isSuppliedByHost(run.project, spelling));
  const awaited = likeliestOf(workspace, written, tried).filter((candidate) => workspace.contains(candidate) && isWrittenLater(workspace, candidate));
  // Git may ignore the name in every folder, while a template shows the one that is meant.
  const templates = awaited.map((candidate) => templateOf(workspace, candidate));
  const template = templates.find((one) => one !== undefined);
  const later = awaited[templates.indexOf(template)];
  const isWritten = wasWritten(run, tried);
  const isTested = wasTested(run, tried);
  const isOptional = isWritten || site.silenced || isTested || wasTestedOutside(run, written);
  const cause: Missing['cause'] = isOptional ? 'optional' : isForeign ? 'foreign' : later === undefined ? 'absent' : 'installer';
  const supplier = supplierOf(run, written);
  const certain = including.isCertain && (supplier === undefined || run.flow.followsFrom(0) || run.frame.caller?.function === undefined)
    && !(cause === 'absent' && restsOnGuess(run, where.site, including.operand, path));
  // A run that has looked for its settings in vain, and includes them all the same, is for installations that have them.
  const isExpected = isTested && site.branchEnd === undefined && SETTINGS_FILE.test(path);
  // Behind `@` it is to work without them too, so they may set variables, but cannot be the only source of a name.
  const isUnseen = isWritten || isForeign || later !== undefined || (isExpected && !site.silenced);
  run.record({ kind: 'missing', ...where, path: later ?? path, written, tried, cause, template, isUnseen, certain, supplier });
  if (isOptional && !isUnseen && !isExpected) return false;
  cloudScope(run);
  if (isOptional && !isUnseen) return UNKNOWN;
  addWildcard(run, template === undefined ? '*' : path);
  if (template !== undefined) run.machine.load(run, template, { by: site.keyword, at, isStandIn: true });
  return UNKNOWN;
}

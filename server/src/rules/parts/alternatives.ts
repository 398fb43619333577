import { basename, dirname } from '../../host/paths.ts';
import { calleeOf } from '../../php/name-scope.ts';
import { lowerCase, shortName } from '../../php/names.ts';
import { bareTestOf } from '../../php/notes/truth-tests.ts';
import { programToRead } from '../../php/packing.ts';
import { visitProgram } from '../../php/visit-program.ts';
import { FILE_TESTS, includesIn, referencesIn } from '../../program/conditions.ts';
import { callsOf } from '../../program/file-tables.ts';
import type { Mention } from '../../program/mentions.ts';
import type { Program } from '../../program/program.ts';
import { usageOf } from '../../runtime/scopes/usage.ts';
import type { Missing, Site } from '../../runtime/trace.ts';
import { anyOf } from '../../workspace/readings.ts';
import { codeBefore } from '../../workspace/wording.ts';
import { includeAt } from './evidence.ts';

/**
 * A function uses a class if it exists, and else includes another library, and the project's loaders find that class. A branch that goes
 * on to use the class is there to load it, and is no alternative.
 */
export function isForLackOfOwnClass(program: Program, event: Missing): boolean {
  const { file, site } = event;
  const facts = program.workspace.facts(file);
  const { within } = includeAt(program, event);
  let isAlternative = false;
  visitProgram(within === 0 ? [] : programToRead(facts, within), (node) => {
    if (node.op !== 'if') return;
    const { test, isNegated } = bareTestOf(node.test);
    const [subject, ...others] = test.op === 'call' && calleeOf(test, facts.references) === 'class_exists' ? test.args ?? [] : [];
    const [found, lacking] = isNegated ? [node.otherwise, node.then] : [node.then, node.otherwise];
    if (subject?.value.op !== 'literal' || others.length > 0 || !includesIn(lacking).includes(site)) return;
    const checked = lowerCase(String(subject.value.value)).replace(/^\\/, '');
    const [use, otherUse] = [found, lacking].map((code) => referencesIn(facts, code).find(({ kind, name }) => kind === 'class' && lowerCase(name) === checked));
    isAlternative ||= use !== undefined && otherUse === undefined && program.names.ofReference(file, use).is === 'autoloaded';
  });
  return isAlternative;
}

/** A driver's file starts by including its library, and the code that names the driver's class in a string tests for that same file. No other code includes the driver, and that code not always. */
export function isTestedByPicker(program: Program, event: Missing): boolean {
  const { workspace, survey } = program;
  const { file, path, supplier } = event;
  const main = supplier || includeAt(program, event).within !== 0 ? undefined : workspace.facts(file).declarations.find(({ kind }) => kind === 'class');
  if (!main || survey.isEntryPoint(file)) return false;
  const folder = basename(dirname(path));
  const picks = ({ file: other, offset }: Mention): boolean => other !== file && !workspace.isTest(other)
    && [...FILE_TESTS].some((test) => callsOf(workspace.facts(other), test).length > 0)
    && codeBefore(workspace, { file: other, start: offset }, folder.length) === folder
    && workspace.matches(other, new RegExp(`['"\\\\]${anyOf([shortName(main.name)])}['"]|\\b${anyOf([shortName(main.name)])}::class`));
  const isAlways = ({ file: includer, site }: Site): boolean => usageOf(workspace.facts(includer), 0).includes.some((one) => one.site === site && !one.isConditional);
  return survey.mentions.ofName(path).some((mention) => survey.graph.includers(file).every((site) => site.file === mention.file && !isAlways(site)) && picks(mention));
}

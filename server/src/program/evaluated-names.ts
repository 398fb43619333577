import type { Reference } from '../php/facts.ts';
import type { Expression } from '../php/load-program.ts';
import { calleeOf } from '../php/name-scope.ts';
import { lowerCase, namesTried, withoutLeadingBackslash } from '../php/names.ts';
import { bareTestOf } from '../php/notes/truth-tests.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import { includesIn } from './conditions.ts';
import { callsOf } from './file-tables.ts';
import type { Surveyed } from './surveyed.ts';

/** As in `if (!function_exists('send')) require 'make-send.php'`, where that file evaluates code which it has put together. */
export function isEvaluatedByInclude({ workspace, survey }: Surveyed, file: string, site: number, reference: Reference): boolean {
  const facts = workspace.facts(file);
  const check = `${reference.kind}_exists`;
  if (facts.includes[site]?.branchEnd === undefined || callsOf(facts, check).length === 0) return false;
  const checksName = (test: Expression): boolean => {
    const subject = test.op === 'call' && calleeOf(test, facts.references) === check ? test.args?.[0]?.value : undefined;
    return subject?.op === 'literal' && namesTried(reference).map(lowerCase).includes(lowerCase(withoutLeadingBackslash(String(subject.value))));
  };
  let [isForName, evaluates] = [false, false];
  visitProgram(programToRead(facts, reference.within), (node) => {
    if (node.op !== 'if') return;
    const { test, isNegated } = bareTestOf(node.test);
    isForName ||= checksName(test) && includesIn(isNegated ? node.then : node.otherwise).includes(site);
  });
  for (const target of isForName ? survey.graph.filesAt(file, site) : []) {
    visitProgram(programToRead(workspace.facts(target), 0), (node) => (evaluates ||= node.op === 'eval' && node.code.op !== 'literal'));
  }
  return evaluates;
}

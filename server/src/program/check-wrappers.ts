import { append } from '../host/lists.ts';
import type { FileFacts, Reference } from '../php/facts.ts';
import type { Call, Expression } from '../php/load-program.ts';
import { calleeOf } from '../php/name-scope.ts';
import { lowerCase, namesTried, withoutLeadingBackslash } from '../php/names.ts';
import { NAME_CHECKS } from '../php/notes/checks.ts';
import { programToRead } from '../php/packing.ts';
import { visitProgram } from '../php/visit-program.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { type Callee, calleesOf } from './callees.ts';
import { referencesIn, visitConditioned } from './conditions.ts';
import { perFile } from './file-tables.ts';

/** A call that is given a name, and must return true for a use of that name to run. */
interface Question {
  call: Call;
  position: number;
}

/** Through so many wrappers a name is followed. */
const DEEPEST = 3;

/** Whether the name is used behind the workspace's own form of an existence check, as in `if (can_call('hook')) hook();`. */
export function isCheckedByWrapper(workspace: Workspace, file: string, reference: Reference): boolean {
  return questionsAbout(workspace.facts(file), reference).some((question) => leadsToCheck(workspace, { file, within: reference.within }, question, DEEPEST));
}

const questionsByFunction = perFile(() => new Map<number, Map<Reference, Question[]>>());

export function questionsAbout(facts: FileFacts, reference: Reference): readonly Question[] {
  const { within } = reference;
  const known = questionsByFunction(facts).get(within);
  if (known) return known.get(reference) ?? [];
  const questions = new Map<Reference, Question[]>();
  visitConditioned(programToRead(facts, within), isGivenName, (calls, code) => {
    const used = referencesIn(facts, code);
    for (const call of calls) {
      const names = call.args?.map(({ value }) => nameIn(value)) ?? [];
      for (const use of used) {
        const position = names.findIndex((name) => namesTried(use).some((tried) => lowerCase(tried) === name));
        if (position >= 0) append(questions, use, { call, position });
      }
    }
  });
  questionsByFunction(facts).set(within, questions);
  return questions.get(reference) ?? [];
}

function leadsToCheck(workspace: Workspace, caller: Callee, { call, position }: Question, depth: number): boolean {
  const name = calleeOf(call, workspace.facts(caller.file).references);
  if (NAME_CHECKS.has(name) || name === 'is_callable') return true;
  return depth > 0 && calleesOf(workspace, caller, call).some((callee) => {
    const facts = workspace.facts(callee.file);
    const { parameters = [] } = facts.functions[callee.within] ?? {};
    const parameter = call.args?.[position]?.name ?? parameters[position]?.name;
    const passing: Question[] = [];
    visitProgram(programToRead(facts, callee.within), (node) => {
      const index = 'args' in node ? node.args?.findIndex(({ value }) => value.op === 'variable' && value.name === parameter) ?? -1 : -1;
      if ('args' in node && index >= 0) passing.push({ call: node, position: index });
    });
    return passing.some((question) => leadsToCheck(workspace, callee, question, depth - 1));
  });
}

function isGivenName(part: Expression): part is Call {
  return 'args' in part && part.args?.some(({ value }) => nameIn(value) !== undefined) === true;
}

function nameIn(value: Expression): string | undefined {
  return value.op === 'literal' && typeof value.value === 'string' ? lowerCase(withoutLeadingBackslash(value.value)) : undefined;
}

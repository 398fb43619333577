import { withoutIdleCode } from './compare.js';
import { runInLoadstone, traceVariablesInPhp } from './run.js';

const isAt = (a, b) => a.file === b.file && a.line === b.line;

/** How many reads PHP warned of that have a witness, and the `disagreement` with Loadstone, if there is one. */
export async function compareVariables(whole) {
  const program = withoutIdleCode(whole, new Set((await traceVariablesInPhp(whole)).map(({ statement }) => statement)));
  const trace = await traceVariablesInPhp(program);
  const reports = runInLoadstone(program).filter(({ code }) => code.startsWith('scope-'));
  const php = trace.some(({ warns }) => warns) ? 'fails Undefined variable' : 'clean';
  const wrong = reports.find((report) => !isConfirmed(report, trace));
  const asked = trace.filter((read, index) => read.warns && hasWitness(read, trace.slice(0, index), trace.slice(index + 1), program));
  const missed = asked.find((read) => !reports.some((report) => covers(report, read, program)));
  const disagreement = wrong ? { kind: `false: ${wrong.code}`, program, php, reports, mark: { ...wrong, text: `!${wrong.code}` } }
    : missed && { kind: 'missed: undefined variable', program, php, reports, mark: { ...missed, text: 'scope-missing' } };
  return { asked: asked.length, reported: reports.length, disagreement };
}

function isConfirmed(report, trace) {
  const [, name] = report.message.match(/^`\$(\w+)`/);
  const reads = trace.filter(({ statement }) => statement.kind === 'read' && statement.name === name);
  if (report.code === 'scope-clobber') {
    const [, by, file = report.file, line] = report.message.match(/overwritten by (\S+):\d+, and read (?:on line |at (\S+):)(\d+)/);
    return reads.some((read) => isAt(read, { file, line: Number(line) }) && read.setBy?.file === by);
  }
  // PHP does not warn of a global that holds nothing.
  if (report.statement.kind === 'global') return trace.some((step) => isAt(step, report) && !step.isGlobal);
  const runs = reads.filter((read) => isAt(read, report));
  if (report.message.includes('It is no global')) return runs.some(({ setBy }) => !setBy);
  // A function's text is judged in its dead branches too.
  return runs.some(({ warns }) => warns) || (runs.length === 0 && report.message.includes('does not declare it'));
}

/** The function, or the file, whose own code holds the statement. */
function codeOf(statement, program) {
  const holds = (block = []) => block.some((other) => other === statement || (other.kind !== 'routine' && (holds(other.body) || holds(other.otherwise))));
  return [...program, ...program[0].body.filter(({ kind }) => kind === 'routine')].find(({ body }) => holds(body));
}

/** One report stands for all reads of a variable in one function or file. */
function covers({ code, statement }, read, program) {
  return code !== 'scope-clobber' && statement.name === read.statement.name && codeOf(statement, program) === codeOf(read.statement, program);
}

function hasWitness(read, before, after, program) {
  const { name } = read.statement;
  const sets = (steps) => steps.filter(({ statement }) => statement.kind === 'set' && statement.name === name);
  const isInFile = ({ statement }) => codeOf(statement, program).path !== undefined;
  const isGlobal = read.depth > 0 && read.isGlobal;
  const isTrapped = sets(before).some((set) => set.depth > 0 && isInFile(set) && set.file !== read.file && !isImported(set, before));
  const isSupplied = isInFile(read) && [...before, ...after].some((other) => other.id === read.id && other.setBy && other.setBy.file !== read.file);
  const next = sets(after).find(({ depth }) => depth === 0);
  const isSetLater = read.depth === 0 && next !== undefined && next.file !== read.file;
  return isGlobal || isTrapped || isSupplied || isSetLater;
}

function isImported(set, steps) {
  return steps.some(({ statement, depth }) => statement.kind === 'global' && statement.name === set.statement.name && depth === set.depth);
}

const isAt = (found, { file, line }) => found.file === file && found.line === line;
const hasRun = (found, { trace }) => trace.some(({ statement }) => statement === found.statement);

/** How PHP fails to load something, and which report `explains` it. A printed case is marked with the first of the codes. */
export const FAILURES = [
  {
    kind: 'missing file',
    pattern: /failed to open stream/i,
    codes: ['unresolved-include', 'cwd-dependent-include'],
    // The last statement to start is the include, or the call that gave a helper its path.
    explains: (found, run) => isAt(found, run.trace.at(-1)),
  },
  {
    kind: 'declared twice',
    pattern: /^(?:Cannot redeclare(?: function| class| interface| trait)?|Cannot declare \w+|Constant) (\w+)/,
    codes: ['duplicate-definition', 'repeated-include', 'include-cycle'],
    explains: (found, run, name) => (found.code === 'duplicate-definition' ? found.statement?.symbol?.name === name : repeats(found, run)),
  },
  {
    kind: 'endless includes',
    pattern: /^Allowed memory size/,
    codes: ['include-cycle', 'repeated-include'],
    explains: repeats,
  },
  {
    kind: 'missing name',
    pattern: /^(?:Class|Interface|Trait) ["'](\w+)["'] not found|^Call to undefined function (\w+)/,
    codes: ['never-loaded', 'used-before-load', 'unresolved-class', 'unresolved-function', 'unresolved-include'],
    explains: explainsMissingName,
  },
  {
    kind: 'missing constant',
    // PHP wraps an error that an autoloader throws while a class is linked.
    pattern: /^(?:During class fetch: Uncaught Error: )?Undefined constant "(\w+)"|^Use of undefined constant (\w+)/,
    codes: ['never-loaded', 'used-before-load', 'unresolved-include'],
    explains: explainsMissingName,
    // A constant that nothing defines is left to other tools.
    isExempt: ({ sites }, name) =>
      !sites.some(({ statement: { kind, symbol } }) => (name === 'ROOT' ? kind === 'root' : kind === 'declare' && symbol.name === name)),
  },
  // PHP 8.2 ends with this when an autoloaded parent's file calls exit.
  { kind: 'exit while linking', pattern: /\bUnwindExit\b/, isExempt: () => true },
];

/** An include that has run, or the helper or autoloader that holds it. */
function repeats(found, run) {
  return hasRun(found, run) || found.statement?.kind === 'helper';
}

/** One cause, one report: a missing include stands for the names that it might have declared. */
function explainsMissingName(found, run) {
  return found.code === 'unresolved-include' || isAt(found, run.failure);
}

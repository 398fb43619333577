import type { FileFacts, Outline } from './facts.ts';
import type { Statement } from './load-program.ts';
import { emptyFacts } from './lowering/empty-facts.ts';
import { lowerExpression } from './lowering/expressions.ts';
import { FileBuilder } from './lowering/file-builder.ts';
import { finishFunction } from './lowering/functions.ts';
import { readSigns } from './lowering/signs.ts';
import { lowerStatement } from './lowering/statements.ts';
import { ProgramPacker } from './packing.ts';
import { readNamedFiles } from './named-files.ts';
import { parse } from './parse.ts';
import { scanTokens } from './scanner.ts';
import { readSuppressions } from './suppressions.ts';
import { tokenize } from './tokens/tokenize.ts';
import type { ReadOptions, Tokens } from './tokens/tokens.ts';

/** Takes any text, and never throws. */
export function readFacts(text: string, options: ReadOptions): FileFacts {
  return factsOfTokens(tokenize(text, options), options.isBytes);
}

/** The facts of a file that was not analysed. The reason completes "The file …". */
export function skippedFacts(reason: string): FileFacts {
  return { ...emptyFacts(), programs: new ProgramPacker().add(0, [{ op: 'lost' }]).finish(), skipped: reason };
}

export function factsOfTokens(tokens: Tokens, isBytes = false): FileFacts {
  try {
    const facts = analyse(tokens, isBytes);
    return facts.hasSyntaxError ? withOutline(facts, scanTokens(tokens)) : facts;
  } catch (error) {
    const reason = error instanceof RangeError ? 'is nested too deeply' : `could not be analysed (${String(error)})`;
    return withOutline({ ...skippedFacts(reason), suppressions: readSuppressions(tokens), namedFiles: readNamedFiles(tokens.source) }, scanTokens(tokens));
  }
}

function analyse(tokens: Tokens, isBytes: boolean): FileFacts {
  const { statements, hasSyntaxError } = parse(tokens);
  const file = new FileBuilder(tokens.source, { expression: lowerExpression, statement: lowerStatement }, isBytes);
  const program: Statement[] = [];
  for (const statement of statements) file.statement(statement, program);
  finishFunction(file, program);
  readSigns(file, tokens);
  const { facts } = file;
  facts.programs = file.programs.finish();
  facts.suppressions = readSuppressions(tokens);
  facts.namedFiles = readNamedFiles(tokens.source);
  facts.hasSyntaxError = hasSyntaxError;
  return facts;
}

/** Adds what the scanner saw in code that the parser dropped. */
function withOutline(facts: FileFacts, outline: Outline): FileFacts {
  const parsed = new Set(facts.declarations.map(({ start }) => start));
  for (const declaration of outline.declarations) {
    const { start, end } = declaration;
    if (parsed.has(start)) continue;
    facts.declarations.push({ ...declaration, hoisted: 'always', conditional: false, within: 0, statement: { start, end } });
  }
  const [top] = facts.functions;
  if (top) {
    top.loadsOthers ||= outline.loadsAtTopLevel || (outline.loads && !facts.functions.some((code) => code.loadsOthers));
    top.loads ||= top.loadsOthers || outline.declarations.length > 0;
    top.registersLoader ||= outline.registersLoader && !facts.functions.some((code) => code.registersLoader);
  }
  return facts;
}

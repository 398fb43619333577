import { emptyFacts } from './empty-facts.ts';
import type { FileFacts, Outline } from './facts.ts';
import { readFile } from './grammar/file.ts';
import { readNamedFiles } from './named-files.ts';
import { hasPluginHeader } from './notes/signs.ts';
import { Code } from './packing/codes.ts';
import { ProgramWriter } from './packing/writer.ts';
import { scanTokens } from './scanner.ts';
import { readSuppressions } from './suppressions.ts';
import { tokenizeBriefly } from './tokens/tokenize.ts';
import type { ReadOptions, Tokens } from './tokens/tokens.ts';

/** Takes any text, and never throws. */
export function readFacts(text: string, options: ReadOptions): FileFacts {
  return factsOfTokens(tokenizeBriefly(text, options), options.isBytes);
}

/** The facts of a file that was not analysed. The reason completes "The file …". */
export function skippedFacts(reason: string): FileFacts {
  const out = new ProgramWriter();
  const start = out.beginProgram(0);
  out.code(Code.lost);
  out.endAside(start);
  return { ...emptyFacts(), programs: out.finish(), skipped: reason };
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
  const facts = readFile(tokens, isBytes);
  facts.signs.shebang = tokens.source.startsWith('#!');
  facts.signs.pluginHeader = hasPluginHeader(tokens);
  facts.suppressions = readSuppressions(tokens);
  facts.namedFiles = readNamedFiles(tokens.source);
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

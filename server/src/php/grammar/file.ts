import type { FileFacts } from '../facts.ts';
import { withoutBulkData } from '../tokens/bulk-data.ts';
import { repair } from '../tokens/repair.ts';
import { tableOf } from '../tokens/token.ts';
import type { Tokens } from '../tokens/tokens.ts';
import { readUntil } from './blocks.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import { FileBuilder, type Grammar } from './file-builder.ts';
import { readListed } from './listed.ts';
import { readOperand } from './operands.ts';
import { readExpression } from './operators.ts';
import { readStatement } from './statements.ts';
import { boundWords } from './words.ts';

const GRAMMAR: Grammar = { expression: readExpression, operand: readOperand, statement: readStatement, listed: readListed };
const NO_CLOSER = tableOf();

/** Takes PHP 5 to 8.5. Code that does not parse becomes `lost` statements. Throws a RangeError past the limits on nesting. */
export function readFile(tokens: Tokens, isBytes: boolean): FileFacts {
  const code = withoutBulkData(tokens);
  try {
    if (!tokens.isBroken) return read(new FileBuilder(code, GRAMMAR, isBytes, false));
  } catch (error) {
    if (error !== SYNTAX_ERROR) throw error;
  }
  return read(new FileBuilder(repair(code), GRAMMAR, isBytes, true));
}

function read(file: FileBuilder): FileFacts {
  const { facts, out, variables, frame } = file;
  const [start, mark] = [out.beginProgram(0), variables.mark()];
  boundWords();
  facts.hasSyntaxError = file.recovers;
  try {
    readUntil(file, NO_CLOSER);
    variables.leaveFunction(mark, frame.facts, frame.writesAny);
  } finally {
    // The words outlive the file.
    variables.undoTo(mark);
  }
  out.endAside(start);
  facts.programs = out.finish();
  return facts;
}

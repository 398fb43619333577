import { NO_CHECKS } from '../notes/outcomes.ts';
import { Code } from '../packing/codes.ts';
import { tableOf, Token } from '../tokens/token.ts';
import { attempt } from './attempt.ts';
import { referToAttributes, skipAttributes } from './attributes.ts';
import { readBody, writeEmptyBody } from './blocks.ts';
import { readClass } from './classes.ts';
import { declareClass, declareConstants, declareFunction, readNamespace, readUse } from './declarations.ts';
import type { FileBuilder } from './file-builder.ts';
import { readOrphan, readOrphanFunction, skipBroken } from './lost.ts';
import { readStatement } from './statements.ts';
import { Feature } from './features.ts';

const CLASS_LIKE = tableOf(['class', 'interface', 'trait', 'enum']);
const CHECK = /_exists|is_callable|defined|extension_loaded|loaded_extensions|is_php|magic_quotes|version_compare|ini_get|PHP_\w*VERSION|^try|^namespace/i;

/** A statement in a list of them, where PHP also takes declarations. */
export function readListed(file: FileBuilder): Feature {
  return file.recovers ? readOrLose(file) : readWhole(file);
}

function readWhole(file: FileBuilder): Feature {
  const { start } = file;
  const attributes = skipAttributes(file);
  switch (file.token) {
    case Token.abstract: case Token.final: case Token.readonly: case Token.class: case Token.interface: case Token.trait: case Token.enum:
      declareClass(file, start, attributes);
      break;
    case Token.const: declareConstants(file, start, attributes); break;
    case Token.use: readUse(file); break;
    case Token.namespace: readNamespace(file); break;
    default:
      if (file.token === Token.function && file.peek(file.peek() === Token['&'] ? 2 : 1) !== Token['(']) {
        declareFunction(file, start, attributes);
        break;
      }
      referToAttributes(file, attributes);
      return readStatement(file);
  }
  return Feature.none;
}

/** The block after a broken header is read as what it seems to belong to. */
function readOrLose(file: FileBuilder): Feature {
  const { index, start, out, tokens } = file;
  const features = attempt(file, () => readWhole(file));
  if (features !== undefined) return features;
  skipBroken(file, index);
  if (CHECK.test(file.text.slice(start, file.end))) file.addGuards(['*']);
  out.code(Code.lost);
  if (file.token !== Token['{']) return Feature.none;
  const header = Array.from({ length: file.index - index }, (_, offset) => tokens.at(index + offset));
  if (header.some((token) => CLASS_LIKE[token] !== 0)) readOrphan(file, () => readClass(file, 'class', '', undefined));
  else if (header.includes(Token.function)) readOrphanFunction(file);
  else readOrphan(file, () => readPerhaps(file));
  return Feature.none;
}

function readPerhaps(file: FileBuilder): void {
  file.out.codeOfList(Code.unknown, 0);
  const outer = file.enterBranch(NO_CHECKS.whenTrue);
  readBody(file);
  file.leaveBranch(outer);
  writeEmptyBody(file);
  file.out.code(Code.if);
}

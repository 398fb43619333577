import { CLASS_KEYWORDS, Code } from '../packing/codes.ts';
import { DOUBLE_QUOTE, isDigit, QUOTE } from '../tokens/characters.ts';
import { closerOfTemplate } from '../tokens/interpolation.ts';
import { numberValue, stringValue, unescape } from '../tokens/literals.ts';
import { Token } from '../tokens/token.ts';
import { SYNTAX_ERROR } from './cursor.ts';
import type { FileBuilder } from './file-builder.ts';
import { readIdentifier, readPlainVariable, writeIndex } from './members.ts';

/** So many digits always make a small integer. */
const FEW_DIGITS = 9;
const ZERO = 48;

export function readString(file: FileBuilder): void {
  const { out, units, start, stop } = file;
  out.code(Code.string);
  const isPlain = (units[start] === QUOTE || units[start] === DOUBLE_QUOTE) && out.plainText(units, start + 1, stop - 1);
  if (!isPlain) out.text(stringValue(file.spelled(file.written())));
  file.next();
}

export function readNumber(file: FileBuilder): void {
  const { out, units, start, stop } = file;
  let value = 0;
  let at = start;
  if (stop - start === 1 || (stop - start <= FEW_DIGITS && units[start] !== ZERO)) {
    for (; at < stop && isDigit(units[at] as number); at++) value = value * 10 + (units[at] as number) - ZERO;
  }
  if (at === stop) out.codeWith(Code.integer, value);
  else writeNumber(file, numberValue(file.written()));
  file.next();
}

/** JavaScript's numbers lose the last digits of PHP's largest integers. */
function writeNumber({ out }: FileBuilder, value: number): void {
  if (value <= Number.MAX_SAFE_INTEGER) out.number(value);
  else out.codeOfList(Code.unknown, 0);
}

/** A string with variables, a heredoc, a nowdoc or a command in backticks. */
export function readTemplate(file: FileBuilder): void {
  const { out, index, tokens } = file;
  const opener = file.written();
  const isCommand = opener === '`';
  const indent = isCommand || opener.endsWith('"') ? undefined : tokens.text(closerOfTemplate(tokens, index)).search(/[^ \t]/);
  let count = 0;
  for (file.next(); !file.accept(Token['"']); count++) {
    if (file.token !== Token.chunk) {
      readHole(file);
      continue;
    }
    if (isCommand) count--;
    else out.code(Code.string);
    if (indent !== undefined) out.text(chunkOfHeredoc(file, opener, indent, file.index === index + 1));
    else if (!isCommand && !out.plainText(file.units, file.start, file.stop)) out.text(unescape(file.spelled(file.written()), '"'));
    file.next();
  }
  out.codeOfList(isCommand ? Code.unknown : Code.concat, count);
}

/** Every line loses the indentation of the closing label, and the last one its line end. */
function chunkOfHeredoc(file: FileBuilder, opener: string, indent: number, isFirst: boolean): string {
  let text = file.spelled(file.written());
  if (indent > 0) text = text.replace(new RegExp(`(${isFirst ? '^|' : ''}[\\r\\n])[ \\t]{1,${indent}}`, 'g'), '$1');
  if (file.peek() === Token['"']) text = text.slice(0, text.endsWith('\r\n') ? -2 : -1);
  return opener.includes('\'') ? text : unescape(text, '');
}

function readHole(file: FileBuilder): void {
  const { out } = file;
  if (file.token === Token.variable) return readSimpleHole(file);
  if (file.accept(Token['{$'])) {
    file.operand();
  } else if (!file.accept(Token['${'])) {
    throw SYNTAX_ERROR;
  } else if (file.token === Token.varname) {
    const base = readPlainVariable(file, 0);
    const mark = out.length;
    if (file.accept(Token['['])) {
      file.expression();
      file.take(Token[']']);
      writeIndex(file, base, mark);
    }
  } else {
    file.expression();
    out.code(Code.dynamicVariable);
  }
  file.take(Token['}']);
}

/** A variable without braces, and the one key or property that may follow it. */
function readSimpleHole(file: FileBuilder): void {
  const base = readPlainVariable(file, 1);
  const mark = file.out.length;
  if (file.accept(Token['->'])) {
    readIdentifier(file);
    file.out.code(Code.property);
  } else if (file.accept(Token['['])) {
    if (file.token === Token.variable) readPlainVariable(file, 1);
    else if (file.token === Token.number) readNumber(file);
    else readIdentifier(file);
    file.take(Token[']']);
    writeIndex(file, base, mark);
  }
}

export function readMagic(file: FileBuilder): void {
  const { owner, out, start } = file;
  const { kind, name } = file.frame.facts;
  const functionName = kind === 'closure' || kind === 'arrow' ? '{closure}' : name;
  const className = owner?.facts.name ?? '';
  const written = file.written();
  file.next();
  switch (written.toUpperCase()) {
    case '__FILE__': return out.code(Code.file);
    case '__DIR__': return out.code(Code.dir);
    case '__NAMESPACE__': return out.string(file.names.namespace);
    case '__CLASS__':
      if (!owner || (!owner.isTrait && className !== '')) return out.string(className);
      // In a trait it is the class that uses the trait.
      out.codeWith(Code.keyword, CLASS_KEYWORDS.indexOf('self'));
      out.code(Code.classConstant);
      return out.text('class');
    case '__TRAIT__': return out.string(owner?.isTrait ? className : '');
    case '__FUNCTION__': return out.string(functionName);
    case '__METHOD__': return out.string(kind === 'method' && owner ? `${className}::${name}` : functionName);
    case '__LINE__': return out.number(lineAt(file, start));
    default: return out.codeOfList(Code.unknown, 0);
  }
}

function lineAt(file: FileBuilder, offset: number): number {
  const from = file.line.offset <= offset ? file.line : { offset: 0, number: 1 };
  file.line = { offset, number: from.number + (file.text.slice(from.offset, offset).match(/\r\n?|\n/g)?.length ?? 0) };
  return file.line.number;
}

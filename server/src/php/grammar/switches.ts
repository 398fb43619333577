import { join, NO_CHECKS, VERSION_CHECK } from '../notes/outcomes.ts';
import { isVersion } from '../notes/version-checks.ts';
import { Code } from '../packing/codes.ts';
import { tableOf, Token } from '../tokens/token.ts';
import { readUntil, takeEnd } from './blocks.ts';
import type { FileBuilder } from './file-builder.ts';
import { Feature } from './features.ts';

const ENDS_CASE = tableOf(['case', 'default', '}', 'endswitch']);

export function readSwitch(file: FileBuilder): void {
  const { out } = file;
  const outer = enterSubject(file);
  const isAlternative = file.accept(Token[':']);
  if (!isAlternative) file.take(Token['{']);
  file.accept(Token[';']);
  let fallenThrough = NO_CHECKS.whenTrue;
  let count = 0;
  for (; file.token === Token.case || file.token === Token.default; count++) {
    const [mark, isDefault] = [out.length, file.token === Token.default];
    file.next();
    if (isDefault) out.code(Code.nothing);
    const { whenTrue, whenFalse } = isDefault ? NO_CHECKS : file.checksSince(mark, file.expression());
    if (!file.accept(Token[';'])) file.take(Token[':']);
    const before = file.enterBranch(fallenThrough);
    file.addGuards(whenTrue);
    fallenThrough = file.guards;
    out.code(Code.begin);
    if (readUntil(file, ENDS_CASE) & Feature.stops) fallenThrough = NO_CHECKS.whenTrue;
    out.code(Code.end);
    out.code(Code.case);
    file.leaveBranch(before);
    file.addGuards(whenFalse);
  }
  if (isAlternative) takeEnd(file, Token.endswitch);
  else file.take(Token['}']);
  file.leaveBranch(outer);
  out.codeOfList(Code.switch, count);
}

export function readMatch(file: FileBuilder): Feature {
  const outer = enterSubject(file);
  let features = Feature.none;
  let count = 0;
  file.take(Token['{']);
  while (file.token !== Token['}']) {
    features |= readArm(file);
    count++;
    if (!file.accept(Token[','])) break;
  }
  file.take(Token['}']);
  file.leaveBranch(outer);
  file.out.codeOfList(Code.match, count);
  file.link();
  return features & Feature.include;
}

function readArm(file: FileBuilder): Feature {
  const { out } = file;
  let checks = NO_CHECKS;
  let count = 0;
  if (file.accept(Token.default)) {
    file.accept(Token[',']);
  } else {
    do {
      const mark = out.length;
      checks = join(checks, file.checksSince(mark, file.expression()));
      count++;
    } while (file.accept(Token[',']) && file.token !== Token['=>']);
  }
  out.codeWith(Code.list, count);
  file.take(Token['=>']);
  const before = file.enterBranch(checks.whenTrue);
  const features = file.expression();
  file.leaveBranch(before);
  file.addGuards(checks.whenFalse);
  out.code(Code.arm);
  return features;
}

/** If the subject is a check's result or PHP's version, it guards every arm or case. */
function enterSubject(file: FileBuilder): readonly string[] {
  const mark = file.out.length;
  file.next();
  const features = file.parenthesized();
  const isOnVersion = (features & Feature.check) !== 0 && isVersion(file.out.readBack(mark), file.facts.references);
  const { whenTrue, whenFalse } = isOnVersion ? VERSION_CHECK : file.checksSince(mark, features);
  return file.enterBranch([...whenTrue, ...whenFalse]);
}

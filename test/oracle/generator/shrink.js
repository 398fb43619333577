import { compare as compareLoading } from './compare.js';
import { innerBlocks, statementsOf, withReplaced } from './model.js';

/** The same kind of disagreement, in a program from which nothing more can be taken. */
export async function shrink(disagreement, compare = compareLoading) {
  let smallest = disagreement;
  for (let index = 0, failedTries = 0; ; index++) {
    const candidates = smaller(smallest.program);
    if (failedTries >= candidates.length) return smallest;
    index %= candidates.length;
    const found = (await compare(candidates[index]())).disagreement;
    if (found?.kind === disagreement.kind) [smallest, failedTries, index] = [found, 0, index - 1];
    else failedTries++;
  }
}

function smaller(program) {
  const statements = statementsOf(program);
  const replacing = (fits, replace) => statements.filter(fits).map((statement) => () => withReplaced(program, statement, replace));
  const isIncluded = (file) => statements.some(({ target }) => target === file.path);
  return [
    ...replacing(({ kind }) => kind !== 'root', () => []),
    ...program.slice(1).filter((file) => !isIncluded(file)).map((file) => () => program.filter((other) => other !== file)),
    ...replacing(({ body }) => body, (statement) => innerBlocks(statement).flat()),
    ...replacing(({ parents }) => parents?.length > 0, (statement) => [{ ...statement, parents: [] }]),
    ...replacing(({ helper }) => helper, ({ target, helper }) => [{ kind: 'include', target, keyword: helper.keyword, style: 'bare' }]),
  ];
}

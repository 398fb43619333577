import { blocksOf, innerBlocks, statementsOf, withReplaced } from './model.js';

const isInclude = ({ kind }) => kind === 'include';
const isAny = () => true;

/** A program with one of the slips that people make. It may still work. */
export function mutate(program, random) {
  if (random.chance(0.3)) return reorder(program, random);
  const { fits, replace } = random.pick(SLIPS);
  const statement = random.pick(statementsOf(program).filter((candidate) => candidate.kind !== 'root' && fits(candidate)));
  return statement ? withReplaced(program, statement, (copy) => replace(copy, random, program)) : program;
}

const SLIPS = [
  { fits: isAny, replace: () => [] },
  { fits: isInclude, replace: () => [] },
  { fits: isAny, replace: (statement) => [statement, structuredClone(statement)] },
  { fits: isAny, replace: (statement, random) => [{ kind: random.pick(['return', 'exit']) }, statement] },
  { fits: isInclude, replace: (include) => [{ ...include, target: include.target.replace('.php', '-old.php') }] },
  { fits: isInclude, replace: (include, random, [, ...files]) => [{ ...include, target: random.pick(files).path }] },
  { fits: isInclude, replace: (include) => [{ kind: 'loop', form: 'for', body: [include] }] },
  { fits: ({ keyword }) => keyword?.endsWith('_once'), replace: (once) => [{ ...once, keyword: once.keyword.replace('_once', '') }] },
  { fits: ({ kind }) => kind === 'guard', replace: (guard) => innerBlocks(guard).flat() },
  { fits: ({ kind }) => kind === 'branch', replace: (branch) => [{ ...branch, holds: !branch.holds }] },
];

function reorder(program, random) {
  const copy = structuredClone(program);
  const block = random.pick(blocksOf(copy).filter(({ length }) => length > 1)) ?? [];
  const moved = block.splice(random.between(1, block.length - 1), 1);
  block.splice(random.between(0, block.length - 1), 0, ...moved);
  return copy;
}

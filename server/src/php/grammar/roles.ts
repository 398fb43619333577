import { LOADING_FUNCTIONS } from '../facts.ts';
import { INDIRECT_CALLERS } from '../indirect-calls.ts';
import { isReservedType } from '../name-scope.ts';
import { CHECKING_FUNCTIONS, isAddOnCheck, SKIPS_TEST } from '../notes/checks.ts';
import { VERSION_CONSTANTS } from '../notes/version-checks.ts';

/** What is special about a name, as a sum of these. */
export enum Role {
  none = 0,
  true = 1,
  false = 2,
  null = 4,
  self = 8,
  parent = 16,
  class = 32,
  reservedType = 64,
  /** As a function. It may depend on the arguments. */
  loads = 128,
  checks = 256,
  /** As a function or a method. */
  checksAddOn = 512,
  skipsTest = 1024,
  /** As a constant. */
  version = 2048,
}

const KEYWORDS = { true: Role.true, false: Role.false, null: Role.null };
const ROLES: ReadonlyMap<string, Role> = new Map([
  ...Object.entries({ ...KEYWORDS, self: Role.self, parent: Role.parent, class: Role.class }),
  ...Object.entries(KEYWORDS).map(([word, role]) => [`\\${word}`, role] as const),
  ...[...LOADING_FUNCTIONS, ...INDIRECT_CALLERS].map((name) => [name, Role.loads] as const),
  ...CHECKING_FUNCTIONS.map((name) => [name, Role.checks] as const),
  ...[...VERSION_CONSTANTS].map((name) => [name, Role.version] as const),
]);

export function roleOf(name: string): Role {
  return (ROLES.get(name.toLowerCase()) ?? Role.none) | (isReservedType(name) ? Role.reservedType : 0)
    | (isAddOnCheck(name) ? Role.checksAddOn : 0) | (SKIPS_TEST.test(name) ? Role.skipsTest : 0);
}

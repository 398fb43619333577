import { tableOf, Token, type TokenType } from '../tokens/token.ts';

/** PHP 8's, loosest first. Each list stands for a level of infix operators, or of prefix ones. */
const LEVELS: { infix?: TokenType[]; prefix?: TokenType[] }[] = [
  { infix: ['or'] }, { infix: ['xor'] }, { infix: ['and'] }, { prefix: ['print', 'yield from'] }, { infix: ['?'] }, { infix: ['??'] },
  { infix: ['||'] }, { infix: ['&&'] }, { infix: ['|'] }, { infix: ['^'] }, { infix: ['&'] }, { infix: ['==', '!=', '<>', '===', '!==', '<=>'] },
  { infix: ['<', '<=', '>', '>='] }, { infix: ['|>'] }, { infix: ['.'] }, { infix: ['<<', '>>'] }, { infix: ['+', '-'] }, { infix: ['*', '/', '%'] },
  { prefix: ['!'] }, { infix: ['instanceof'] }, { prefix: ['cast', '@', '-', '+', '~'] }, { infix: ['**'] }, { prefix: ['clone'] },
];

/** By token, its level; 0 if it is no such operator. */
export const INFIX = tableOf(...LEVELS.map(({ infix = [] }) => infix));
export const PREFIX = tableOf(...LEVELS.map(({ prefix = [] }) => prefix));
export const ASSIGNMENT = PREFIX[Token.print] as number;

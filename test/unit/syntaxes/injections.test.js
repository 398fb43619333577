import { describeInjections } from './expectations.js';

// Small grammars with the scope names of VS Code's. test/editor holds the injections to the same on VS Code's own.
const JSON_GRAMMAR = {
  scopeName: 'source.json',
  patterns: [{ include: '#value' }],
  repository: {
    value: {
      patterns: [
        { name: 'string.quoted.double.json', match: '"(?:[^"\\\\]|\\\\.)*"' },
        { name: 'meta.structure.array.json', begin: '\\[', end: '\\]', patterns: [{ include: '#value' }] },
        { name: 'meta.structure.dictionary.json', begin: '\\{', end: '\\}', patterns: [{ include: '#value' }] },
      ],
    },
  },
};

const PHP_GRAMMAR = {
  scopeName: 'source.php',
  patterns: [
    { name: 'string.quoted.single.php', begin: '\'', end: '\'' },
    { name: 'comment.line.double-slash.php', begin: '//|#', end: '$' },
    { name: 'comment.block.php', begin: '/\\*', end: '\\*/' },
  ],
};

describe('injection grammars', () => {
  describeInjections(() => ({ json: [JSON_GRAMMAR], php: [PHP_GRAMMAR] }));
});

import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import ts from 'typescript-eslint';

/** What each layer of server/src may import besides itself. docs/architecture.md has the reasons. */
const LAYERS = {
  host: [],
  php: [],
  workspace: ['host', 'php'],
  runtime: ['host', 'php', 'workspace'],
  loaders: ['host', 'php', 'workspace', 'runtime'],
  program: ['host', 'php', 'workspace', 'runtime', 'loaders'],
  fixes: ['host', 'php', 'workspace', 'runtime', 'loaders', 'program'],
  rules: ['host', 'php', 'workspace', 'runtime', 'loaders', 'program', 'fixes'],
  queries: ['host', 'php', 'workspace', 'runtime', 'loaders', 'program', 'fixes', 'rules'],
  lsp: ['host', 'engine.ts'],
  cli: ['host', 'engine.ts'],
};

/** Modules that one folder alone may use. */
const OWNERS = {
  'server/src/host': ['fs', 'fs/*', 'node:fs', 'node:fs/*', 'node:worker_threads'],
  'server/src/lsp': ['vscode-languageserver', 'vscode-languageserver/*'],
  'client/src': ['vscode', 'vscode-languageclient/*'],
};
const NEVER = ['child_process', 'http', 'https', 'net', 'dgram', 'vm'].flatMap((name) => [name, `node:${name}`]);

const restrictedFor = (folder) => ({
  'no-restricted-imports': ['error', {
    patterns: [
      ...Object.entries(OWNERS).filter(([owner]) => owner !== folder)
        .map(([owner, names]) => ({ regex: `^(${names.join('|').replaceAll('*', '.*')})$`, message: `Only ${owner} may use this.` })),
      { regex: `^(${NEVER.join('|')})$`, message: 'Loadstone runs no program and uses no network.' },
    ],
  }],
});

export default ts.config(
  { ignores: ['dist/'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node } }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  { files: ['test/**'], languageOptions: { globals: { ...globals.mocha } } },
  {
    files: ['client/src/**/*.ts', 'server/src/**/*.ts'],
    extends: [ts.configs.strict, importX.flatConfigs.typescript],
    plugins: { 'import-x': importX },
    settings: { 'import-x/resolver-next': [createTypeScriptImportResolver()] },
    rules: {
      ...restrictedFor(''),
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-syntax': ['error', {
        selector: 'ImportExpression[source.value=/^\\./]',
        message: 'The bundler would make the constants and classes of that module, and of all that it imports, variables that V8 cannot fold.',
      }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', {
        zones: [
          ...Object.entries(LAYERS).map(([layer, allowed]) => ({
            target: `server/src/${layer}`,
            from: 'server/src',
            except: [layer, ...allowed].map((name) => `./${name}`),
          })),
          { target: 'client/src', from: 'server/src', except: ['./lsp/protocol.ts'] },
        ],
      }],
    },
  },
  { files: ['server/src/main.ts'], rules: { 'no-restricted-syntax': 'off' } },
  ...Object.keys(OWNERS).map((folder) => ({ files: [`${folder}/**/*.ts`], rules: restrictedFor(folder) })),
);

import fs from 'node:fs';
import { createRequire } from 'node:module';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

const readJson = (path) => JSON.parse(fs.readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8'));
const onigLib = oniguruma.loadWASM(fs.readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')))
  .then(() => oniguruma);

/**
 * Tokenizes with the first of the grammars, into which those of package.json are injected as VS Code does it.
 * Gives a function from the start of a scope's name to the texts that have such a scope.
 */
export async function tokenize(grammars, text) {
  const injections = readJson('package.json').contributes.grammars;
  const all = [...grammars, ...injections.map(({ path }) => readJson(path))];
  const registry = new textmate.Registry({
    onigLib,
    loadGrammar: async (scope) => structuredClone(all.find(({ scopeName }) => scopeName === scope)),
    getInjections: (scope) => injections.filter(({ injectTo }) => injectTo.includes(scope)).map(({ scopeName }) => scopeName),
  });
  const grammar = await registry.loadGrammar(grammars[0].scopeName);
  let state = textmate.INITIAL;
  const tokens = text.split('\n').flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens.map(({ startIndex, endIndex, scopes }) => ({ text: line.slice(startIndex, endIndex), scopes }));
  });
  return (scope) => tokens.filter(({ scopes }) => scopes.some((name) => name.startsWith(scope))).map((token) => token.text);
}

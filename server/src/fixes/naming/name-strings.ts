import { callbackParameters } from '../../php/builtins/builtins.ts';
import type { CodeToken } from '../../php/code-tokens.ts';
import type { SymbolKind } from '../../php/facts.ts';
import type { NamespaceBlock } from '../../php/name-sites.ts';
import { shortName } from '../../php/names.ts';
import type { SourceFile } from '../source-file.ts';
import { contains, replace, type Change } from '../text/changes.ts';
import { isSameName } from './block-scope.ts';
import type { RenamePlan } from './rename-plan.ts';

const KINDS: readonly SymbolKind[] = ['class', 'function', 'constant'];
const RELATIVE_NAME = /^['"]((?:\\{1,2}[\w\x80-\uffff]+)+)(::\$?\w*)?['"]$/;
/** In double quotes, a lone backslash before one of these starts an escape. */
const ESCAPE = /\\(?:[nrtvef0-7]|x[\da-fA-F])/;
const TAKES_CLASS = /class|^(?:interface|trait|enum|method|property)_exists$|^is_a$|^reflection|mock|instanceof|^expectexception$/i;
const TAKES_FUNCTION = /^(?:function_exists|is_callable|reflectionfunction|spl_autoload_unregister)$/i;

/** Updates the strings that are exactly a renamed name, alone or before `::member` or `@method`. */
export function stringChanges(plan: RenamePlan, source: SourceFile, block: NamespaceBlock): Change[] {
  return block.names.filter((site) => site.origin === 'string').flatMap((site) => {
    const { name, text, quote } = site;
    const rename = KINDS.map((kind) => plan.renameOf(source.file, kind, name)).find((found) => found !== undefined);
    if (!rename) return [];
    const index = source.codeIndexAt(site.start);
    const lead = /^\\*/.exec(text)?.[0] ?? '';
    // After a dot, the string may be the end of a longer name.
    if (source.code[index - 1]?.text === '.' && (lead !== '' || !name.includes('\\'))) return [];
    const isPlainlyName = text.includes('\\') || source.text.startsWith('::', site.end);
    const { kind, name: exact } = rename.declaration;
    if (!isPlainlyName && (name !== exact || !isUsedAsName(kind, name, source.code, index))) return [];
    const isDoubled = text.includes('\\\\') || (quote === '"' && (!text.includes('\\') || ESCAPE.test(lead + rename.to)));
    return [replace(site, isDoubled ? (lead.slice(0, 1) + rename.to).replaceAll('\\', '\\\\') : lead + rename.to)];
  });
}

/** `__NAMESPACE__ . '\Name'` follows the statement; it is spelled out where it has to name something else. */
export function namespaceConstantChanges(plan: RenamePlan, source: SourceFile, block: NamespaceBlock): Change[] {
  if (!source.text.includes('__NAMESPACE__')) return [];
  const namespace = plan.namespaceOf(block);
  return source.code.flatMap((token, index) => {
    const [dot, next] = source.code.slice(index + 1, index + 3);
    if (token.text !== '__NAMESPACE__' || !contains(block.body, token) || dot?.text !== '.' || next?.kind !== 'string') return [];
    const [, written = '', member = ''] = RELATIVE_NAME.exec(next.text) ?? [];
    const rest = written.replaceAll('\\\\', '\\');
    const kind = rest === '' ? undefined : KINDS.find((candidate) => plan.existsBefore(source.file, candidate, block.name + rest));
    if (!kind) {
      const buildsOldName = namespace !== block.name && next.text[1] === '\\' && plan.staysInhabited(block.name)
        && !KINDS.some((candidate) => plan.existsAfter(source.file, candidate, namespace + rest));
      return buildsOldName ? [replace(token, `'${block.name}'`)] : [];
    }
    const name = plan.renameOf(source.file, kind, block.name + rest)?.to ?? block.name + rest;
    return isSameName(kind, name, namespace + rest) ? [] : [replace({ start: token.start, end: next.end }, `'${name}${member}'`)];
  });
}

/** A global name may just as well be a word for people, so the code around the string has to agree. */
function isUsedAsName(kind: SymbolKind, name: string, code: readonly CodeToken[], index: number): boolean {
  const textAt = (distance: number): string => code[index + distance]?.text ?? '';
  if (textAt(1) === '.') return false;
  const callee = calleeAround(code, index);
  if (kind === 'constant') return /^(?:defined|constant)$/i.test(callee);
  const isHook = /^add_(?:action|filter)$/.test(callee) && textAt(-1) === ',';
  if (kind === 'function') return isHook || TAKES_FUNCTION.test(callee) || callbackParameters(callee) !== undefined;
  if (/.[A-Z_]/.test(name) && /[a-z]/.test(name)) return true;
  const isCallable = (textAt(-1) === '[' || callee.toLowerCase() === 'array')
    && textAt(1) === ',' && /^(['"])[a-z_]\w*\1$/.test(textAt(2)) && /^[\])]$/.test(textAt(3));
  const holder = /^(?:=|=>|===?|!==?)$/.test(textAt(-1)) ? textAt(-2) : '';
  const isInstantiated = holder.startsWith('$')
    && code.some((token, at) => token.text === holder && (code[at - 1]?.text === 'new' || code[at + 1]?.text === '::'));
  return isCallable || isInstantiated || /class/i.test(holder) || TAKES_CLASS.test(callee);
}

/** The word before the parenthesis that the token stands in. */
function calleeAround(code: readonly CodeToken[], index: number): string {
  for (let at = index - 1, depth = 0; at > 0; at--) {
    const text = code[at]?.text ?? '';
    if (text === ';' || text === '{') break;
    depth += Number(text === ')' || text === ']') - Number(text === '(' || text === '[');
    if (depth < 0) return text === '(' ? shortName(code[at - 1]?.text ?? '') : '';
  }
  return '';
}

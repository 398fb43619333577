import type { Span } from '../facts.ts';
import { isReservedType, type NameScope } from '../name-scope.ts';
import { matchEnd } from '../tokens/characters.ts';
import type { Tokens } from '../tokens/tokens.ts';
import { namesInType, typeEnd } from './doc-types.ts';
import type { NameSite } from './name-site.ts';

const TAG = /(?<=[\s*{(,=])@(\\?[A-Za-z_\u0080-\uffff][\w\u0080-\uffff\\-]*)/g;
const TOOL_PREFIX = /^(?:psalm|phpstan|phan)-/;
const TYPE_TAG = new RegExp('^(?:param(?:-out|-closure-this)?|return|var|throws|property(?:-read|-write)?|mixin|global|self-out|this-out'
  + '|(?:template-|require-)?(?:extends|implements|use)|assert(?:-if-true|-if-false)?|if-this-is|sealed|inheritors)$');
const MEMBER_TAG = /^(?:see|link|uses|used-by|covers|coversDefaultClass|expectedException)$/;
const TEMPLATE_TAG = /^template(?:-covariant|-contravariant)?$/;

const BLANKS = /[ \t]+/y;
const BOUND = /[ \t]+\w+[ \t]+(?:of|as|super)[ \t]+/y;
const ALIAS = /[ \t]+\w+[ \t]*=?[ \t]*/y;
const IMPORTED_FROM = /[ \t]+\w+[ \t]+from[ \t]+/y;
/** Not a URL, a file or a function. */
const MEMBER_OWNER = /\\?[A-Za-z_\u0080-\uffff][\w\u0080-\uffff\\]*(?=::|[\s}*,;]|\.\s|$)/y;
/** `@var $name Type` is common too. */
const VARIABLE_FIRST = /[ \t]+(?:\$\w+[ \t]+)?/y;
const METHOD_NAME = /[ \t]+\w+(?=[(<])/y;
const LOCAL_TYPE = /@(?:(?:\w+-)?template(?:-\w+)?|\w+-(?:import-)?type)[ \t]+(\w+)(?: +from +\S+ +as +(\w+))?/g;

const PSEUDO_TYPES: ReadonlySet<string> = new Set([
  'boolean', 'integer', 'double', 'real', 'resource', 'scalar', 'numeric', 'number', 'list', 'callback', 'empty', 'noreturn',
  'is', 'not', 'min', 'max', 'of', 'covariant', 'contravariant',
]);

/** The template parameters and type aliases that a file's docblocks declare. They look like classes and are none. */
export function localTypeNames({ source, comments }: Tokens): Set<string> {
  return new Set(comments.flatMap(({ start, end }) => [...source.slice(start, end).matchAll(LOCAL_TYPE)])
    .map(([, name = '', alias]) => alias ?? name));
}

/** The class names in a comment, if it is a docblock or an inline `@var`. */
export function docblockSites(source: string, comment: Span, scope: NameScope, localTypes: ReadonlySet<string>): NameSite[] {
  const text = source.slice(comment.start, comment.end);
  if (!/^\/\*(?:\*|\s*@var\b)/.test(text)) return [];
  return [...text.matchAll(TAG)].flatMap((tag) => namesAfterTag(text, tag[1] ?? '', tag.index + tag[0].length, scope))
    .map(({ start, end }) => ({ start: comment.start + start, end: comment.start + end, text: text.slice(start, end) }))
    .filter((site) => !isReservedType(site.text) && !PSEUDO_TYPES.has(site.text) && !localTypes.has(site.text))
    .map((site) => ({ ...site, kind: 'class', origin: 'docblock', name: scope.resolve('class', site.text).name }));
}

function namesAfterTag(text: string, written: string, end: number, scope: NameScope): Span[] {
  const tag = written.replace(TOOL_PREFIX, '');
  const typeAfter = (lead: RegExp): Span[] => {
    const start = matchEnd(lead, text, end);
    return start < 0 ? [] : namesInType(text, start, typeEnd(text, start));
  };
  if (TYPE_TAG.test(tag)) return typeAfter(tag === 'var' ? VARIABLE_FIRST : BLANKS);
  if (TEMPLATE_TAG.test(tag)) return typeAfter(BOUND);
  if (tag === 'type') return typeAfter(tag === written ? BLANKS : ALIAS);
  if (tag === 'import-type') return typeAfter(IMPORTED_FROM);
  if (tag === 'method') return namesInMethod(text, matchEnd(/[ \t]*(?:static[ \t]+)?/y, text, end));
  if (MEMBER_TAG.test(tag)) {
    const start = matchEnd(BLANKS, text, end);
    return start > 0 && matchEnd(MEMBER_OWNER, text, start) > 0 ? [{ start, end: MEMBER_OWNER.lastIndex }] : [];
  }
  const isAnnotation = /^[A-Z\\][^-]*$/.test(written) && (!/^[A-Z]+$/.test(written) || scope.imported('class', written) !== undefined);
  return isAnnotation ? [{ start: end - written.length, end }] : [];
}

/** `Result name(Type $parameter)`, or `name(Type $parameter): Result`. */
function namesInMethod(text: string, start: number): Span[] {
  const first = typeEnd(text, start);
  const signature = matchEnd(METHOD_NAME, text, first) > 0 ? typeEnd(text, METHOD_NAME.lastIndex) : first;
  return namesInType(text, start, signature);
}

import type { Reference } from '../../php/facts.ts';
import { namespaceOf, shortName, topOf } from '../../php/names.ts';
import type { Program } from '../../program/program.ts';
import type { Fix } from '../edit.ts';
import type { SourceFile } from '../source-file.ts';
import { contains } from '../text/changes.ts';
import { joinLines } from '../text/layout.ts';

/** In characters. */
const NEARBY = 200;

export function createClassFixes(program: Program, source: SourceFile, reference: Reference): Fix[] {
  const file = reference.kind === 'class' ? vacantPathFor(program, source.file, reference.name) : undefined;
  if (file === undefined) return [];
  const keyword = keywordFor(source, reference);
  const [namespace, short] = [namespaceOf(reference.name), shortName(reference.name)];
  const isException = reference.use === 'catch' || isThrown(source, reference);
  const lines = (): string[] => [
    ...openingLines(source),
    ...namespace === '' ? [] : [`namespace ${namespace};`, ''],
    ...reference.use === 'attribute' ? ['#[\\Attribute]'] : [],
    `${keyword} ${short}${isException ? ' extends \\Exception' : ''}`, '{', '}', '',
  ];
  return [{
    title: `Create ${keyword} ${short} in ${program.workspace.relative(file)}`,
    safe: false,
    // Only an exception is whole with no body. Any other class would pass for the real one, if that is an absent library's.
    needsChoice: !isException && !isProjectsName(program, source.file, reference.name),
    edit: () => ({ changes: [], creations: [{ file, text: joinLines(source.text, lines(), '') }] }),
  }];
}

/** The text is asked first, since the tokens would cost each key stroke a few milliseconds. */
function isThrown(source: SourceFile, { start }: Reference): boolean {
  return /throw[^;]*$/i.test(source.text.slice(Math.max(0, start - NEARBY), start)) && /^throw$/i.test(source.code[source.codeIndexAt(start) - 2]?.text ?? '');
}

/** It lies under one of the project's prefixes, or in the namespace at the top of the file's own. */
function isProjectsName({ workspace, composers }: Program, file: string, name: string): boolean {
  return composers.loading(file).some((composer) => composer.ownsName(name))
    || workspace.facts(file).namespaces.some((own) => topOf(`${own.name}\\`) === topOf(name));
}

/** Where the rules of a file's project look for a class, if nothing is there and the place is the workspace's own. */
export function vacantPathFor(program: Program, file: string, name: string): string | undefined {
  const { workspace } = program;
  const depthOf = (path: string): number => path.split('/').length;
  // The rule with the longest prefix leaves the fewest folders below its own. Of a loader's several places, the one in use is meant.
  const [best] = program.namingRulesFor(file, name).flatMap((rule) => {
    const path = rule.pathFor(name);
    // Windows cannot hold a file with a backslash in its name.
    const isFit = path !== undefined && !path.includes('\\') && workspace.isOwn(path) && (rule.serves?.(name) ?? true);
    return isFit ? [{ path, depth: depthOf(path) - depthOf(rule.folder), isVacant: rule.isVacant === true }] : [];
  }).sort((a, b) => a.depth - b.depth || Number(a.isVacant) - Number(b.isVacant));
  return best && !workspace.host.spelledOnDisk(best.path) ? best.path : undefined;
}

/** The start of a new file that is to be like `source`. */
export function openingLines(source: SourceFile): string[] {
  const declares = source.statements.filter(({ keyword, terminated }) => keyword === 'declare' && terminated);
  return ['<?php', '', ...declares.flatMap((statement) => [source.slice(statement), ''])];
}

function keywordFor({ facts }: SourceFile, reference: Reference): string {
  const extendsInterface = reference.use === 'extends'
    && facts.declarations.some(({ keyword, statement }) => keyword === 'interface' && contains(statement, reference));
  if (extendsInterface || reference.use === 'implements') return 'interface';
  return reference.use === 'trait' ? 'trait' : 'class';
}

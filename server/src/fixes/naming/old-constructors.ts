import { lowerCase, namespaceOf } from '../../php/names.ts';
import type { Program } from '../../program/program.ts';
import { FixRefused } from '../edit.ts';
import type { SourceFile } from '../source-file.ts';
import { contains, replace, type Change } from '../text/changes.ts';
import type { Rename, RenamePlan } from './rename-plan.ts';

/** Before PHP 8, a global class's method of its own name is its constructor. It is renamed with the class, as are calls of it. */
export function oldConstructorChanges(program: Program, plan: RenamePlan, source: SourceFile): Change[] {
  return plan.renames.filter((rename) => hasOldConstructor(program, rename)).flatMap((rename) => {
    const { name, statement } = rename.declaration;
    if (plan.renameOf(source.file, 'class', name) !== rename) return [];
    if (namespaceOf(rename.to) !== '') {
      if (program.workspace.projectOf(rename.file).phpVersions.lowest >= 800) return [];
      throw new FixRefused(`The method \`${name}\` would be no constructor in a namespace. Rename it to \`__construct\` first.`);
    }
    return source.code.flatMap((token, index) => {
      const before = source.code[index - 1]?.text.toLowerCase();
      if (token.kind !== 'word' || lowerCase(token.text) !== lowerCase(name) || source.code[index + 1]?.text !== '(') return [];
      const isDeclaration = before === 'function' && source.file === rename.file && contains(statement, token);
      const isCall = (before === '->' || before === '::') && (token.text === name || name.includes('_'));
      return isDeclaration || isCall ? [replace(token, rename.to)] : [];
    });
  });
}

function hasOldConstructor({ workspace }: Program, { file, declaration }: Rename): boolean {
  if (declaration.keyword !== 'class' || namespaceOf(declaration.name) !== '') return false;
  const { classes, functions } = workspace.facts(file);
  const methods = (classes[declaration.definition ?? -1]?.methods ?? []).flatMap((index) => functions[index] ?? []);
  const method = methods.find(({ name, isStatic }) => !isStatic && lowerCase(name) === lowerCase(declaration.name));
  if (!method || methods.some(({ name }) => lowerCase(name) === '__construct')) return false;
  return method.name === declaration.name || declaration.name.includes('_');
}

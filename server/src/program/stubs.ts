import type { Reference } from '../php/facts.ts';
import type { Surveyed } from './surveyed.ts';

/** Only tests declare the class, and the function has just included a file of which nothing is known. That one has the real class, as a cache of generated code does. */
export function isStubOfGenerated({ workspace, survey: { graph } }: Surveyed, file: string, { kind, name, within, start }: Reference): boolean {
  if (kind !== 'class' || within === 0 || workspace.isTest(file)) return false;
  const declared = workspace.declarationsOf(kind, name);
  return declared.length > 0 && declared.every((one) => workspace.isTest(one.file)) && workspace.facts(file).includes.some((include, site) =>
    include.within === within && include.end < start && include.tail === '' && !graph.namesAnyFile(file, site));
}

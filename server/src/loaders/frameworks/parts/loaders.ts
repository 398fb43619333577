import { lazy } from '../../../host/lazy.ts';
import type { Attempt, Loader } from '../../../runtime/loader.ts';

/** Stands for classes that a framework makes up, or that are in a part of it that the workspace lacks. */
export function supplyingLoader(label: string, supplies: (name: string) => boolean): Loader {
  return { label, find: (name) => (supplies(name) ? { tried: [], madeUp: true } : { tried: [] }), namingRules: () => [] };
}

/** Several loaders as one, worked out when it is first asked. */
export function deferredLoader(label: string, gather: () => readonly Loader[]): Loader {
  const loaders = lazy(gather);
  return {
    label,
    find(name, includePath) {
      const tried: Attempt[] = [];
      let madeUp: boolean | undefined;
      for (const loader of loaders()) {
        const lookup = loader.find(name, includePath);
        tried.push(...lookup.tried);
        if (lookup.file !== undefined) return { file: lookup.file, tried };
        madeUp ||= lookup.madeUp;
      }
      return { tried, madeUp };
    },
    namingRules: () => loaders().flatMap((loader) => loader.namingRules()),
  };
}

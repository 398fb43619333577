import type { Frame } from '../frame.ts';
import type { Holder } from './events.ts';

/** Only a file's top level, and a function that includes, can share variables with another file. */
export function mayShareScope(frame: Frame): boolean {
  return frame.function?.loads ?? true;
}

/** The index of the frame's code among its file's functions. */
export function withinOf(frame: Frame): number {
  return frame.function ? frame.facts.functions.indexOf(frame.function) : 0;
}

/** The frame and those that included it in the same scope, innermost first. */
export function framesOfScope(frame: Frame): Frame[] {
  const frames = [frame];
  for (let outer = frame.caller; outer?.scope === frame.scope; outer = outer.caller) frames.push(outer);
  return frames;
}

/** Whose scope the frame's code runs in; undefined for the global one. */
export function holderOf(frame: Frame): Holder | undefined {
  if (frame.scope.kind === 'global') return undefined;
  const first = framesOfScope(frame).at(-1) ?? frame;
  if (first.function) return { by: 'function', file: first.file, within: withinOf(first), at: first.at };
  return { by: first.loading?.by === 'composer-files' ? 'composer-files' : 'autoload', file: first.file, within: 0, at: first.at };
}

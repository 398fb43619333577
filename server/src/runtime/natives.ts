import type { Location } from '../workspace/location.ts';
import type { Run } from './run.ts';
import type { PhpObject, Value } from './values/value.ts';

/** Stands in for PHP code that is absent, generated, or too intricate to follow. Each gives undefined to decline. */
export interface Natives {
  /** What including this absolute path does, whether or not a file is there. */
  file?(path: string): NativeFile | undefined;
  /** `name` is in lower case. */
  call?(run: Run, name: string, args: readonly Value[], at: Location): Value | undefined;
  method?(run: Run, call: MethodCall): Value | undefined;
  /** Is told of `Name::$property[key] = value`. */
  setStatic?(run: Run, element: StaticElement): void;
}

export interface StaticElement {
  /** In lower case. */
  className: string;
  property: Value;
  key: Value;
  value: Value;
  at: Location;
}

export type NativeFile = (run: Run, at: Location) => Value;

export interface MethodCall {
  /** In lower case. It is asked for the receiver's class, then for each parent. Empty where the receiver is unknown. */
  className: string;
  /** In lower case; `__construct` for `new`. */
  method: string;
  receiver?: PhpObject;
  args: readonly Value[];
  at: Location;
}

/** Gives the first answer of any of them. */
export function combineNatives(all: readonly Natives[]): Required<Natives> {
  const having = (key: keyof Natives): Natives[] => all.filter((natives) => key in natives);
  const [files, calls, methods, statics] = [having('file'), having('call'), having('method'), having('setStatic')];
  return {
    file: (path) => firstAnswer(files, (natives) => natives.file?.(path)),
    call: (run, name, args, at) => firstAnswer(calls, (natives) => natives.call?.(run, name, args, at)),
    method: (run, call) => firstAnswer(methods, (natives) => natives.method?.(run, call)),
    setStatic: (run, element) => statics.forEach((natives) => natives.setStatic?.(run, element)),
  };
}

export function firstAnswer<One, T>(all: readonly One[], ask: (one: One) => T | undefined): T | undefined {
  let answer: T | undefined;
  for (let index = 0; answer === undefined && index < all.length; index++) answer = ask(all[index] as One);
  return answer;
}

import { CALLBACKS, REFERENCES } from './corrections.mjs';
import { WASM_EXTENSIONS } from './extensions.mjs';

/** Which parameters of each function are passed by reference, and which are callbacks. The newest signature counts. */
export function parameters(builds) {
  const signatures = new Map(builds.flatMap((build) => Object.entries(build.extensions)
    .filter(([extension]) => !WASM_EXTENSIONS.has(extension))
    .flatMap(([, declared]) => Object.entries(declared.parameters).map(([name, signature]) => [name.toLowerCase(), signature]))));
  const [references, callbacks] = [{}, {}];
  for (const [name, signature] of signatures) {
    const where = (flag) => signature.flatMap((parameter, position) => (parameter[flag] ? [position] : []));
    const positions = where('byReference');
    if (positions.length > 0) {
      const variadicFrom = positions.find((position) => signature[position].variadic);
      references[name] = { positions, names: positions.map((position) => signature[position].name), variadicFrom };
    }
    if (where('callable').length > 0) callbacks[name] = where('callable');
  }
  for (const [name, byPosition] of Object.entries(REFERENCES)) {
    references[name] = { positions: Object.keys(byPosition).map(Number), names: Object.values(byPosition) };
  }
  return { references, callbacks: { ...callbacks, ...CALLBACKS } };
}

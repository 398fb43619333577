import { render } from './render.js';

/** A disagreement in the format of test/cases/README.md. */
export function asCase(name, { kind, program, php, reports, mark }) {
  const said = reports.map(({ severity, code, file, line, message }) => `Loadstone gave ${severity} ${code} at ${file}:${line}. ${message}`);
  const files = Object.entries(render(program).files).flatMap(([file, text]) => [
    `--- ${file}`,
    ...text.trimEnd().split('\n').map((line, index) => (file === mark.file && index + 1 === mark.line ? `${line} <<< ${mark.text}` : line)),
  ]);
  return [`=== ${name}`, `Disagreement ${kind}.`, ...said, `php: ${php}`, ...files, ''].join('\n');
}

import fs from 'node:fs';

const CASES = new URL('../cases/', import.meta.url);

/** Every case of every test/cases/*.cases file. test/cases/README.md has the format. */
export function readCases() {
  return fs.readdirSync(CASES).filter((file) => file.endsWith('.cases')).sort().flatMap((file) =>
    parseCases(fs.readFileSync(new URL(file, CASES), 'utf8')).map((testCase) => ({ ...testCase, title: `${file}: ${testCase.name}` })));
}

export function parseCases(source) {
  return source.replaceAll('\r\n', '\n').split(/^=== /m).slice(1).map((block) => {
    const [head, ...bodies] = block.split(/^--- /m);
    const [name, ...lines] = head.split('\n');
    const values = (key) => lines.filter((line) => line.startsWith(`${key}: `)).map((line) => line.slice(key.length + 2));
    const all = bodies.map(parseFile);
    const [files, installed] = [false, true].map((isInstalled) => all.filter(({ tags }) => tags.includes('installed') === isInstalled));
    return { name, files, installed, marks: files.flatMap((file) => file.marks), values, value: (key) => values(key)[0] };
  });
}

function parseFile(body) {
  const [title, ...lines] = body.replace(/\n+$/, '').split('\n');
  const [, file, link, tags = ''] = title.match(/^(.+?)(?: -> (\S+))?(?: \[(.+)\])?$/);
  const parts = lines.map((line) => line.split(/ *<<< /));
  const marks = parts.flatMap(([, marked], index) => (marked?.split(' ') ?? []).map((mark) => {
    const [, mode, code, severity] = mark.match(/^([?!]?)([^:]+)(?::(.+))?$/);
    return { file, line: index + 1, code, mode, severity };
  }));
  return { file, link, tags: tags.split(' ').filter(Boolean), text: `${parts.map(([code]) => code).join('\n')}\n`, marks };
}

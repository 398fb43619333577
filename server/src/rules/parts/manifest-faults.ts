import type { Fix } from '../../fixes/edit.ts';
import { reshapeRules } from '../../fixes/manifest-shapes.ts';
import type { Flaw } from '../../workspace/autoload-section.ts';
import type { Repair } from '../../workspace/json-file.ts';
import { locate, type Location } from '../../workspace/location.ts';
import type { Manifest } from '../../workspace/manifest.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Finding } from '../rule.ts';

/** Why Composer refuses to read the file at all. */
export function syntaxFinding({ file, fault, encoding }: Manifest): Finding | undefined {
  if (fault) {
    return {
      location: locate(file, fault),
      message: `Composer cannot read composer.json: ${fault.cause}.`,
      fixes: () => (fault.repairs ? [repair('Correct the JSON', true, file, fault.repairs)] : []),
    };
  }
  if (encoding === 'utf8') return undefined;
  const cause = encoding === 'utf8-bom' ? 'it starts with a byte order mark' : 'it is not in UTF-8';
  return {
    location: { file, start: 0, end: 1 },
    message: `Composer cannot read composer.json: ${cause}.`,
    fixes: () => [{ title: 'Save as UTF-8 without a byte order mark', safe: true, edit: () => ({ changes: [], saveAsUtf8: [file] }) }],
  };
}

export function flawFinding(workspace: Workspace, manifest: Manifest, flaw: Flaw): Finding {
  const { file } = manifest;
  const reshape = (): Fix[] => reshapeRules(workspace, manifest, flaw);
  const location = locate(file, flaw);
  switch (flaw.flaw) {
    case 'unknown-key': {
      const { name, meant, isTaken } = flaw;
      const why = meant === undefined ? ', which is no kind of autoload rule' : `: it must be spelled \`${meant}\``;
      return {
        location,
        severity: meant === undefined ? 'warning' : undefined,
        message: `Composer ignores the key \`${name}\`${why}.`,
        fixes: () => (meant === undefined || isTaken ? [] : [respell(location, meant, false)]),
      };
    }
    case 'repeated-key':
      return { location, severity: 'warning', message: `The key \`${flaw.name}\` comes again below, and Composer reads only the last.`, fixes: reshape };
    case 'misplaced-key':
      return { location, message: `Composer ignores \`${flaw.name}\` here: it belongs inside \`autoload\`.`, fixes: reshape };
    case 'wrong-type': {
      const written = (): string => workspace.text(file)?.slice(flaw.start, flaw.end) ?? '';
      const fixes = (): Fix[] => (flaw.expected === 'a list' && flaw.found === 'string'
        ? [repair('Make it a list', true, file, [{ ...location, text: `[${written()}]` }])] : reshape());
      return { location, message: `\`${flaw.name}\` takes ${flaw.expected} here.`, fixes };
    }
  }
}

/** Replaces a JSON string. */
export function respell(location: Location, value: string, safe: boolean): Fix {
  const text = JSON.stringify(value);
  return repair(`Change it to ${text}`, safe, location.file, [{ ...location, text }]);
}

function repair(title: string, safe: boolean, file: string, repairs: readonly Repair[]): Fix {
  return { title, safe, edit: () => ({ changes: repairs.map(({ start, end, text }) => ({ file, start, end, text })) }) };
}

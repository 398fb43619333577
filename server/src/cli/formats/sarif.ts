import { pathToFileURL } from 'node:url';
import { RULES } from '../../engine.ts';
import { isAbsolute } from '../../host/paths.ts';
import type { Context } from '../context.ts';
import type { Place } from '../places.ts';
import type { Report } from '../report.ts';
import { json } from '../terminal.ts';

const LEVEL = { error: 'error', warning: 'warning', info: 'note', hint: 'note' };

export function formatSarif({ entries }: Report, { version, cwd }: Context): string {
  const rules = RULES.map(({ code, severity, summary, explanation }) => ({
    id: code,
    shortDescription: { text: summary },
    // GitHub's code scanning shows these two with each alert.
    fullDescription: { text: summary },
    help: { text: explanation, markdown: explanation },
    defaultConfiguration: { level: LEVEL[severity] },
  }));
  const results = entries.map((entry) => ({
    ruleId: entry.code,
    ruleIndex: rules.findIndex(({ id }) => id === entry.code),
    level: LEVEL[entry.severity],
    message: messageOf(entry.message),
    locations: [locationOf(entry)],
    relatedLocations: entry.related.map((related, id) => ({ id, ...locationOf(related), message: messageOf(related.message) })),
  }));
  return json({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{
      tool: { driver: { name: 'Loadstone', version, rules } },
      originalUriBaseIds: { '%SRCROOT%': { uri: pathToFileURL(cwd).href.replace(/\/?$/, '/') } },
      columnKind: 'utf16CodeUnits',
      results,
    }],
  });
}

/** In a SARIF message, `[text](target)` is a link and `{0}` is a placeholder. */
function messageOf(text: string): object {
  return { text: text.replace(/[{}]/g, '$&$&').replace(/[[\]]/g, '\\$&') };
}

function locationOf({ file, line, column, endLine, endColumn }: Place): object {
  // A path stays absolute only when it is on another drive.
  const artifactLocation = isAbsolute(file)
    ? { uri: pathToFileURL(file).href }
    : { uri: file.split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%' };
  return { physicalLocation: { artifactLocation, region: { startLine: line, startColumn: column, endLine, endColumn } } };
}

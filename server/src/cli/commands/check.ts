import type { Severity } from '../../engine.ts';
import { RecordingHost } from '../../host/recording-host.ts';
import { BaselineFile } from '../baseline-file.ts';
import type { Context, ExitStatus } from '../context.ts';
import { findingsOf } from '../findings.ts';
import { formatCheckstyle } from '../formats/checkstyle.ts';
import { formatGithub } from '../formats/github.ts';
import { formatJson } from '../formats/json.ts';
import { formatSarif } from '../formats/sarif.ts';
import { formatText } from '../formats/text.ts';
import { entriesOf, statusOf, type Reported } from '../report.ts';
import { Session, type SessionOptions } from '../session.ts';

export interface CheckOptions extends SessionOptions {
  format: keyof typeof FORMATS;
  failOn: Severity;
  baseline?: string;
  writeBaseline?: string;
}

const FORMATS = { text: formatText, json: formatJson, github: formatGithub, sarif: formatSarif, checkstyle: formatCheckstyle };

export async function check(paths: readonly string[], options: CheckOptions, context: Context): Promise<ExitStatus> {
  const session = new Session(paths, options, context, options.cache ? new RecordingHost() : undefined);
  const sift = sieveFor(session, options, context);
  const { files, diagnostics: found, summary } = await findingsOf(session);
  session.tellOfEmptyPaths(files);
  const fresh = sift(found);
  const format = FORMATS[options.format];
  const entries = entriesOf(fresh, session.places());
  context.stdout.write(await format({ entries, baselined: found.length - fresh.length, summary }, context));
  return statusOf(fresh, options.failOn);
}

/** Opens the baseline at once, so that a wrong one stops the run before the long work. */
function sieveFor(session: Session, { baseline, writeBaseline }: CheckOptions, context: Context): (found: Reported[]) => Reported[] {
  if (writeBaseline !== undefined) {
    const file = new BaselineFile(writeBaseline, 'may-be-new', session, context);
    return (found) => {
      file.record(found);
      return [];
    };
  }
  const file = baseline === undefined ? undefined : new BaselineFile(baseline, 'must-exist', session, context);
  return (found) => file?.filter(found) ?? found;
}

/** The editor's `loadstone.*` settings, parted by who reads them. */
export interface Settings {
  hover: boolean;
  definition: boolean;
  completion: boolean;
  updateOnMove: (typeof ON_MOVE)[number];
  analysis: AnalysisSettings;
  /** One message for each of the server's own that is wrong. */
  problems: string[];
}

export interface AnalysisSettings {
  baseline?: string;
  /** The engine checks these itself. */
  engine: Record<string, unknown>;
}

const ON_MOVE = ['ask', 'always', 'never'] as const;

export function readSettings(raw: unknown): Settings {
  const problems: string[] = [];
  const isObject = typeof raw === 'object' && !Array.isArray(raw);
  if (raw !== undefined && !isObject) problems.push('`loadstone` must be an object of settings.');
  // An editor's settings page has no other way to say "not set" than null or an empty string.
  const given = new Map(Object.entries(isObject ? raw ?? {} : {}).filter(([, value]) => value !== null && value !== ''));

  function take<T>(key: string, allowed: readonly [T, ...T[]]): T {
    const value: unknown = given.get(key) ?? allowed[0];
    given.delete(key);
    const known = allowed.find((choice) => choice === value);
    if (known === undefined) problems.push(`\`loadstone.${key}\` must be one of ${allowed.join(', ')}.`);
    return known ?? allowed[0];
  }

  const baseline: unknown = given.get('baseline');
  if (baseline !== undefined && typeof baseline !== 'string') problems.push('`loadstone.baseline` must be a path.');
  given.delete('baseline');
  given.delete('trace');
  return {
    hover: take('hover', [true, false]),
    definition: take('definition', [true, false]),
    completion: take('completion', [true, false]),
    updateOnMove: take('updateOnMove', ON_MOVE),
    analysis: { baseline: typeof baseline === 'string' ? baseline : undefined, engine: Object.fromEntries(given) },
    problems,
  };
}

/** Takes the section out of `initializationOptions`, or of the settings that a client pushes. */
export function sectionOf(container: unknown): unknown {
  return typeof container === 'object' && container !== null && 'loadstone' in container ? container.loadstone : undefined;
}

import path from 'node:path';

/**
 * The faults that are injected. Each kind lists its candidates in a project: the edits that make one, and where which codes
 * would count as reporting it. `project` is what project.js gives.
 */
export const FAULTS = {
  'wrong namespace': (project) => project.files.flatMap((file) => {
    const { namespaces: [namespace, ...more], declarations } = project.facts(file);
    const folder = path.basename(path.dirname(file)).toLowerCase();
    const isInPlace = namespace?.name.toLowerCase().endsWith(`\\${folder}`) && more.length === 0 && declarations.length === 1
      && declarations[0].name.endsWith(`\\${path.basename(file, '.php')}`);
    return isInPlace && project.isAutoloadedOnly(file, declarations[0].name)
      ? [{ edits: [insert(file, namespace.end, 'Wrong')], at: namespace.start, codes: ['namespace-mismatch'] }] : [];
  }),

  'misspelt class': (project) => project.files.flatMap((file) => project.facts(file).references
    .filter(({ kind, use, guards, name }) => kind === 'class' && ['new', 'static', 'extends'].includes(use) && !guards && project.declares('class', name))
    .map(({ start, end }) => ({ edits: [insert(file, end - 1, 'q')], at: start, codes: ['unresolved-class'] }))),

  'missing include': (project) => namedIncludes(project).map(({ file, site, name }) => (
    { edits: [insert(file, name + 1, 'q')], at: site.path.start, codes: ['unresolved-include'] })),

  'miscased include': (project) => namedIncludes(project).flatMap(({ file, site, name }) => {
    const letter = project.text(file)[name];
    const other = letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase();
    return other === letter ? [] : [{ edits: [{ file, start: name, end: name + 1, text: other }], at: site.path.start, codes: ['case-mismatch'] }];
  }),

  // The line is gone, so a report at any use of what the file declared counts.
  'deleted require': (project) => soleIncludes(project)
    .filter(({ target }) => project.files.some((user) => user !== target && usesOf(project, user, target).length > 0))
    .map(({ file, line }) => ({ edits: [{ file, ...line, text: '' }], codes: ['never-loaded', 'used-before-load'] })),

  'reordered require': (project) => soleIncludes(project).flatMap(({ file, line, target }) => {
    const use = usesOf(project, file, target).map((reference) => project.statementAt(file, reference.start)).find((found) => found?.start >= line.end);
    const text = project.text(file).slice(line.start, line.end);
    return use ? [{ edits: [{ file, ...line, text: '' }, insert(file, use.end, `\n${text}`)], codes: ['used-before-load'] }] : [];
  }),

  '_once removed': (project) => project.topIncludes
    .filter(({ site, target, file }) => site.keyword.endsWith('_once') && declaresFunction(project, target) && project.isLoadedBefore(target, file, site))
    .map(({ file, site }) => ({ edits: [{ file, start: site.start + 7, end: site.start + 12, text: '' }], at: site.start, codes: ['repeated-include'] })),

  'copied function': (project) => project.loadedTogether().flatMap(([first, second]) => {
    const original = declaresFunction(project, first);
    const next = declaresFunction(project, second);
    return original && next && !`${original.name}${next.name}`.includes('\\')
      ? [{ edits: [insert(second, next.statement.start, `function ${original.name}() {} `)], at: next.statement.start, codes: ['duplicate-definition'] }] : [];
  }),

  'overwritten variable': (project) => soleIncludes(project).filter(({ file }) => project.isReached(file)).flatMap(({ file, line, target, site }) => {
    const { declarations, signs } = project.facts(target);
    const start = Math.min(...[signs.firstStatement, ...declarations.map(({ statement }) => statement)].filter(Boolean).map((span) => span.start));
    return Number.isFinite(start) && !signs.hasMarkup ? [{
      edits: [
        insert(file, line.start, "$kept = 'mine'; "), insert(file, line.end, ' echo $kept;'),
        insert(target, start, "foreach (['a', 'b'] as $kept) { error_log($kept); } "),
      ],
      at: site.start,
      codes: ['scope-clobber'],
    }] : [];
  }),
};

function insert(file, offset, text) {
  return { file, start: offset, end: offset, text };
}

/** The unguarded includes that end in the literal name of an existing file, with that name's offset. */
function namedIncludes(project) {
  return project.files.flatMap((file) => project.facts(file).includes.flatMap((site) => {
    const name = /([\w.-]+\.php)$/.exec(site.tail)?.[1];
    const text = project.text(file);
    const isPlain = name && !site.silenced && !site.guards && !/file_exists|is_file|is_readable/.test(text.slice(Math.max(0, site.start - 300), site.start));
    const offset = isPlain ? text.lastIndexOf(name, site.path.end) : -1;
    return offset >= site.path.start && path.basename(project.targetOf(file, site) ?? '') === name ? [{ file, site, name: offset }] : [];
  }));
}

/** The top-level includes of files that nothing else includes or autoloads. */
function soleIncludes(project) {
  return project.topIncludes.filter(({ target }) => project.timesIncluded(target) === 1 && !project.isAutoloaded(target));
}

function usesOf(project, user, target) {
  const names = new Set(project.facts(target).declarations.filter(({ conditional, name, kind }) => !conditional && project.declares(kind, name) === 1).map(({ name }) => name));
  return project.facts(user).references.filter(({ name, fallback, use, guards }) => names.has(fallback ?? name) && ['new', 'static', 'extends', 'call', 'read'].includes(use) && !guards);
}

function declaresFunction(project, file) {
  return project.facts(file).declarations.find(({ kind, hoisted }) => kind === 'function' && hoisted === 'always');
}

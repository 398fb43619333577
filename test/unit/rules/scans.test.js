import assert from 'node:assert/strict';
import fs from 'node:fs';
import { readFacts } from '../../../server/src/php/read-facts.ts';

const SOURCE = new URL('../../../server/src/', import.meta.url);
const LISTS = 'references|declarations|functions|classes|methods|checkedNames|guardedCalls';
/** Going through all files, all declared names, or one of the lists in a file's facts whose entries may come and go unnoticed. */
const SCAN = new RegExp([
  String.raw`(?<!source\.facts\.)\b(?:${LISTS})\s*\.(?:some|every|filter|find\w*|map|flatMap|forEach|entries|keys|slice|length|includes)\b`,
  String.raw`\bof [\w.() ]*\b(?:references|declarations|functions|methods)\b(?![.[])`,
  String.raw`\b(?:declaredNames|mainClasses|skim)\(|\bworkspace\s*\.files\(\)`,
].join('|'), 'g');

/** How many scans each module has, and why server/src/queries/carry/ keeps no findings that one of them would change. */
const ACCOUNTED = {
  // They look for one name, which `Readings` notes, or go through code that a walk runs.
  'runtime/evaluator/classes': 5, 'runtime/evaluator/implicit-calls': 1, 'runtime/loading/autoload': 2, 'runtime/loading/declare': 1,
  'runtime/loading/elsewhere': 1, 'runtime/loading/include-for-loader': 2, 'runtime/loading/load-file': 4, 'runtime/loading/residents': 1,
  'runtime/loading/symbols': 2, 'program/availability': 1, 'program/unseen-loading': 2, 'program/variables/leaks': 1,
  'rules/backslash-path': 1,
  // It goes through packages, any change to which starts the analysis afresh.
  'program/package-names': 3,
  // It looks for one method, which `Readings` notes.
  'program/callees': 1,
  // It looks for the function around a closure, and then reads that function's code.
  'program/ways': 1,
  // They tie the findings to the file's text.
  'program/handed-objects': 1, 'program/kept-values': 2, 'program/earlier-uses': 1, 'program/written-files': 1, 'rules/parts/alternatives': 1,
  // It notes a search for the library's names, and ties the findings to the text of each file that uses one.
  'program/unseen-library': 3,
  // It ties the findings to the text of the file that rules a host out, or of all files once a parent is lacking. `newNamesIn` objects to a new such parent.
  'program/unseen-host': 9,
  // `classesUsedBy` counts the users of a doubtful name, and its other callers note a search for theirs.
  'program/users': 4,
  // It notes a search for the global's name.
  'program/switches': 1,
  // It notes a search for the ending that a new order would have to spell.
  'program/doubles': 2,
  // It notes its searches, and ties the findings to the text of each file that matches.
  'program/late-set-up': 6,
  // `byLoaders` asks Composer about each class that comes or goes.
  'loaders/composer/class-loader': 1, 'loaders/composer/class-scanner': 1, 'loaders/composer/staleness': 1, 'rules/ambiguous-class': 2,
  // `FRAMEWORK_NAME`, `FRAMEWORK_METHOD`, `Scope.isSelective` and `LearntFile.isExtension` hold what a framework searches for.
  'loaders/frameworks/code-igniter-4': 2, 'loaders/frameworks/code-igniter': 4, 'loaders/frameworks/kohana': 1, 'loaders/frameworks/laminas': 1,
  'loaders/frameworks/laravel': 1, 'loaders/frameworks/mediawiki': 1, 'loaders/frameworks/parts/aside': 2, 'loaders/frameworks/pear': 2,
  'loaders/frameworks/wordpress-extensions': 4, 'loaders/frameworks/wordpress': 3, 'loaders/frameworks/yii': 2, 'loaders/frameworks/zend1/application': 2,
  'loaders/frameworks/zend1/autoloader': 1, 'loaders/frameworks/zend1/library': 2, 'loaders/frameworks/zend1/zend1': 2,
  // They serve a finding. Its files are involved or have had their text read, and the names that it offers are like a doubtful one.
  'fixes/declarations': 4, 'fixes/follow-moves': 4, 'fixes/include-sites': 1, 'fixes/includes': 1, 'fixes/loading': 4, 'fixes/match-path': 4, 'fixes/move-class': 1,
  'fixes/move-up': 5, 'fixes/naming/candidates': 3, 'fixes/naming/create-class': 1, 'fixes/naming/known-names': 1, 'fixes/naming/old-constructors': 2,
  'fixes/naming/rename-plan': 3, 'fixes/paths/manifest-paths': 2, 'fixes/paths/move-files': 1, 'fixes/paths/near-files': 2, 'fixes/paths/near-rule-paths': 2,
  'fixes/paths/path-parts': 1, 'fixes/rename-classes': 1, 'fixes/scope-scratch': 2, 'fixes/suppress': 1,
  // They go by paths alone, or serve the language server.
  'program/edits': 7, 'program/patterns': 1, 'program/retake/retaker': 3, 'program/retake/reworks': 1, 'program/retake/rewrites': 3, 'program/retake/uses': 6, 'runtime/runtime': 2,
  // They ask what sorts of declaration a file has, which a twin answers, or for names like a doubtful one. See declarations.ts.
  'program/inclusion': 2, 'program/known-loaders': 3, 'program/loader-binder': 1, 'program/neighbours': 3, 'program/own-prefixes': 2, 'program/placement': 2, 'program/slips': 1,
  'rules/legacy-autoload': 4, 'rules/output-on-load': 2, 'rules/parts/loader-faults': 2, 'rules/parts/undeclared': 2, 'rules/side-effect-on-load': 1,
  // tables.ts, libraries.ts and `isSeen` hold what a file adds to their tables.
  'loaders/class-samples': 4, 'loaders/inferred-rules': 2, 'loaders/path-shapes': 3, 'program/dynamic-reach': 2, 'program/scripts': 10, 'program/file-tables': 6, 'program/flags': 2, 'program/guards': 4, 'program/checkers': 4,
  'program/file-questions': 2,
  'program/hosting': 5, 'program/libraries': 4, 'program/mentions': 7, 'program/names': 4, 'program/probed-extensions': 4, 'program/starting-files': 8, 'program/survey': 2,
  'program/surveyor': 4,
  'program/variables/function-globals': 2, 'program/variables/unfollowed': 2, 'program/world': 7, 'rules/parts/luck': 3,
};

/** `seenIn` compares a new field whole. That is right unless it holds an index, or an offset that `OFFSET_FIELDS` lacks. */
const FIELDS = {
  file: 'checkedNames classes declarations functions guardedCalls hasSyntaxError includes namedFiles namespaces programs references signs suppressions',
  declarations: 'conditional definition end hoisted keyword kind name start statement value within',
  references: 'end fallback guards kind name start use within',
  classes: 'constants interfaces methods name parent properties staticProperties traits',
  functions: 'bodyStart captures end firstRead globalsUsed globalsWritten isGenerator isPrivate isStatic kind loads loadsOthers name owner parameters '
    + 'registersLoader start',
};

describe('what `check` keeps between runs', () => {
  it('accounts for every scan of files and facts', () => {
    const modules = ['runtime', 'loaders', 'program', 'fixes', 'rules'].flatMap((folder) => fs.readdirSync(new URL(folder, SOURCE), { recursive: true })
      .filter((file) => file.endsWith('.ts')).map((file) => `${folder}/${file.replaceAll('\\', '/').slice(0, -'.ts'.length)}`));
    const scansIn = (module) => fs.readFileSync(new URL(`${module}.ts`, SOURCE), 'utf8').replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, '').match(SCAN)?.length ?? 0;
    const unaccounted = modules.filter((module) => scansIn(module) > (ACCOUNTED[module] ?? 0)).map((module) => `${module}: ${scansIn(module)}`);
    assert.deepEqual(unaccounted, [], `See that queries/carry/ objects to each edit that would change a new scan's answer, then list it: ${unaccounted}`);
  });

  it('knows every field of the facts', () => {
    const facts = readFacts('<?php namespace A; const B = 1; class C extends D { function e() { if (defined("F")) g(); } }', { shortOpenTag: false });
    for (const [part, fields] of Object.entries(FIELDS)) {
      const found = (part === 'file' ? [facts] : facts[part]).flatMap(Object.keys).filter((field) => field !== 'skipped');
      assert.deepEqual([...new Set(found)].sort(), fields.split(' '), part);
    }
  });
});

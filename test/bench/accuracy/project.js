import fs from 'node:fs';
import path from 'node:path';
import { readFacts } from '../../../server/src/php/read-facts.ts';
import { isTestPath } from '../../../server/src/workspace/test-paths.ts';

/** What the faults need to know of an unchanged project in order to be real faults. */
export function describeProject(engine, host, root) {
  const text = remember((file) => host.read(file).text ?? '');
  const facts = remember((file) => readFacts(text(file), { shortOpenTag: true }));
  const files = engine.files().filter((file) => file.endsWith('.php') && !isTestPath(path.relative(root, file)) && fs.statSync(file).size < 500_000);
  const links = remember((file) => engine.links(file));
  const targetOf = (file, site) => links(file).find(({ start }) => start === site.path.start)?.target;
  const declared = count(files.flatMap((file) => facts(file).declarations.map(({ kind, name }) => `${kind} ${name}`)));
  const included = count(files.flatMap((file) => facts(file).includes.map((site) => targetOf(file, site))));
  const mapped = new Set(engine.classmap(root).values());
  const runs = engine.entryPoints().slice(0, 40).map((entry) => surelyLoaded(engine.graph(entry)));

  /** A statement that starts its own line, which in real code means that it stands at the top level, under no condition. */
  const statementAt = (file, offset) => {
    const start = text(file).lastIndexOf('\n', offset) + 1;
    const line = /^[$\w][^\n{]*;(?=[ \t]*(\/\/.*)?\r?\n)/.exec(text(file).slice(start, start + 400));
    const isInFunction = facts(file).functions.slice(1).some((code) => code.start <= offset && offset < code.end);
    return line && !isInFunction ? { start, end: start + line[0].length } : undefined;
  };
  const topIncludes = files.flatMap((file) => facts(file).includes.flatMap((site) => {
    const [line, target] = [statementAt(file, site.start), targetOf(file, site)];
    return line?.start === site.start && files.includes(target) ? [{ file, site, line, target }] : [];
  }));

  return {
    files, text, facts, targetOf, statementAt, topIncludes,
    declares: (kind, name) => declared.get(`${kind} ${name}`) ?? 0,
    timesIncluded: (file) => included.get(file) ?? 0,
    isAutoloaded: (file) => mapped.has(file),
    isAutoloadedOnly: (file, name) => !included.has(file) && /PSR-|autoloader/.test(engine.explain(name, `${root}/composer.json`).reason),
    isReached: (file) => runs.some((run) => run.some((node) => node.file === file)),
    isLoadedBefore: (target, file, site) => runs.some((run) => {
      const [first, includer] = [target, file].map((wanted) => run.findIndex((node) => node.file === wanted));
      const at = run[first]?.site;
      return first >= 0 && includer >= 0 && (first < includer || (at?.file === file && at.start < site.path.start));
    }),
    loadedTogether: () => [...new Map(runs.flatMap((run) => {
      const own = run.map(({ file }) => file).filter((file) => files.includes(file) && facts(file).declarations.some(({ kind }) => kind === 'function'));
      return own.slice(1).map((second, index) => [`${own[index]} ${second}`, [own[index], second]]);
    })).values()],
  };
}

function surelyLoaded(node) {
  return node.state === 'loads' ? [node, ...node.children.flatMap(surelyLoaded)] : [];
}

function count(keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

function remember(compute) {
  const known = new Map();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key);
}

/** Whether a path, relative to its workspace folder, is that of a test or of something that tests use. */
export function isTestPath(path: string): boolean {
  return /(^|\/)_?(tests?|specs?|testing|phpunit|stubs?)\//i.test(path) || isFixturePath(path) || /(Test|Spec|Cest)\.php$/.test(path);
}

/** A generator copies such files elsewhere, and fills in their placeholders. With a capital, the folder is a namespace. */
export function isSkeletonPath(path: string): boolean {
  return /(^|\/)(skel|skeletons?)\//.test(path);
}

/** Whether it is input for tests, which may well be broken on purpose. */
export function isFixturePath(path: string): boolean {
  return /(^|\/)_*(fixtures?|testdata|test[-_]data)_*\/|(^|\/)_?tests?\/(.*\/)?(_?data|_files|_classes|_?stubs?|resources|_?(test)?assets?|test_?app)\//i.test(path);
}

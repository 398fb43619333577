/** build.mjs defines it. */
declare const VERSION: string;

/** What each bundle knows of the package that it lies in. */
export const INSTALLATION = { version: VERSION, workerScript: `${__dirname}/worker.cjs` };

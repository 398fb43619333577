/** build.mjs defines it. */
declare const BUILD_ID: string | undefined;

/** Part of the name of all that is cached, so that one build never reads what another has written. */
export const BUILD = typeof BUILD_ID === 'string' ? BUILD_ID : '';

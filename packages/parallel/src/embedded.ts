/**
 * A thread's whole script as text, for when a bundler has moved this package away from the script's file. The package's
 * build fills it in (see tsup.config.ts). It stays undefined in a bundle made from the sources, which must put the file
 * in place itself. It is large, so it is imported only when it is needed.
 */
export const script: string | undefined = undefined;

// The entry of dist/plain.cjs, which holds all that a plain `alm solve` needs in one file. See bin/alm.js.
import { PROBLEM_FLAGS } from './problem.js';
import { PLUGIN_FLAGS } from './registry.js';
import { SOLVER_FLAGS } from './solve/options.js';

export { lowerHelperThreads } from './helper-threads.js';
export { main } from './main.js';
export { processHost } from './process-host.js';

/** Other flags may load a package or start a thread, which this file cannot do. */
const FLAGS = [
  'json',
  'all',
  'csv',
  'trace',
  'sensitivity',
  'standard-errors',
  'warm-start',
  ...Object.keys({ ...PROBLEM_FLAGS, ...SOLVER_FLAGS }),
].filter((flag) => !Object.hasOwn(PLUGIN_FLAGS, flag));

/** Whether the words after `alm solve` ask for nothing that this file lacks. */
export function isPlain(words: readonly string[]): boolean {
  return words.every((word) => {
    const flag = /^--([^=]*)/.exec(word)?.[1];
    return (flag === undefined || FLAGS.includes(flag)) && !/(^|=)\s*numeric\s*(:|$)/.test(word);
  });
}

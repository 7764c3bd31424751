import type { Host } from '../host.js';

/** The bits of the keyword `timing`. */
const [TO_OUTPUT, TO_ERROR] = [1, 2];

/**
 * A host whose lines never begin with a digit. Pyomo takes every such line for a row of Ipopt's table, and fails on one
 * with other columns. So a leading number is marked with `#`, which takes the place of a blank where there is one.
 */
export function markingNumbers(host: Host): Host {
  return { ...host, out: (text) => host.out(text.replace(/^( *?) ?(?=\p{Nd})/gmu, '$1#')) };
}

/** Prints the seconds that each phase took, where the keyword `timing` asks. */
export function showTimes(timing: number, milliseconds: Readonly<Record<string, number>>, host: Host): void {
  const lines = Object.entries(milliseconds).map(([phase, time]) => `  ${phase} = ${(time / 1000).toFixed(3)}\n`);
  const text = `Times (seconds):\n${lines.join('')}`;
  if (timing & TO_OUTPUT) host.out(text);
  if (timing & TO_ERROR) host.err(text);
}

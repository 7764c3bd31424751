import { matchName } from '@alm/core';
import { checkCommas, flagError, toNumber } from '../arguments.js';

/** As many as a sweep takes. */
const MAX_COUNT = 1_000_000;

/** The values of each `--vary NAME=VALUES`. One that is not a number stays text, for the model to read as a formula. */
export function readGrid(words: readonly string[]): Record<string, (number | string)[]> {
  const axes = new Map<string, (number | string)[]>();
  for (const word of words) {
    const [, name, values] = /^\s*([^=]+?)\s*=(.+)$/s.exec(word) ?? [];
    if (!name) throw flagError('vary', `must be NAME=A,B,… or NAME=FROM:TO:COUNT, not '${word}'`);
    if (matchName(name, axes.keys())) throw flagError('vary', `'${name}' is varied twice`);
    // What stands in brackets is for the model to read.
    checkCommas('vary', values.replace(/[([][^()[\]]*[)\]]/g, '()'));
    const steps = split(values, ':');
    const list = steps.length > 1 ? range(steps, word) : split(values, ',').map(finiteOrText);
    if (list.includes('')) throw flagError('vary', `a value is missing in '${word}'`);
    axes.set(name, list);
  }
  return Object.fromEntries(axes);
}

/** Splits outside brackets only, so that `[1, 2]` and `max(1, 2)` stay whole. */
function split(text: string, separator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number('(['.includes(character)) - Number(')]'.includes(character));
    if (character === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim());
}

const finiteOrText = (text: string): number | string => (Number.isFinite(toNumber(text)) ? toNumber(text) : text);

function range(steps: readonly string[], word: string): number[] {
  const [from = NaN, to = NaN, count = NaN] = steps.slice(0, 3).map(toNumber);
  const log = steps[3] === 'log';
  if (
    !Number.isFinite(from + to) ||
    !Number.isInteger(count) ||
    count < 2 ||
    count > MAX_COUNT ||
    steps.length > 3 + +log
  ) {
    throw flagError(
      'vary',
      `a range is FROM:TO:COUNT or FROM:TO:COUNT:log, with 2 to ${MAX_COUNT} values, not '${word}'`,
    );
  }
  if (log && !(from > 0 && to > 0)) throw flagError('vary', `a logarithmic range needs ends above 0, not '${word}'`);
  const [low, high] = log ? [Math.log10(from), Math.log10(to)] : [from, to];
  return Array.from({ length: count }, (_, i) => {
    if (i === 0 || i === count - 1) return i ? to : from;
    const value = (low * (count - 1 - i) + high * i) / (count - 1);
    // Fifteen digits drop the rounding error, so that 0.3 is printed and a size is a whole number.
    return Number((log ? 10 ** value : value).toPrecision(15));
  });
}

import { AlmError, type Place } from '@alm/core';
import { numberHint, plainSigns } from '../bytes/text.js';

/** By the custom of MPS and LP files, a bound of this size or more is infinite. */
const INFINITE = 1e20;
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** A file's word as it stands in a message. */
export const quote = (word: string): string => `'${word.length > 40 ? `${word.slice(0, 40)}…` : word}'`;

/** What follows the first of `count` names in a message. */
export const andOthers = (count: number): string => (count > 1 ? ` and ${count - 1} more` : '');

/** The number that a word stands for, or NaN. It may be `inf` or `infinity`, and have Fortran's exponent D. */
export function toNumber(word: string): number {
  if (DECIMAL.test(word)) return Number(word);
  const plain = plainSigns(word).replace(/d/i, 'e');
  if (DECIMAL.test(plain)) return Number(plain);
  if (!/^[-+]?inf(inity)?$/i.test(plain)) return NaN;
  return plain.startsWith('-') ? -Infinity : Infinity;
}

export const asBound = (value: number): number => (Math.abs(value) >= INFINITE ? value * Infinity : value);

export function notANumber(what: string, word: string, finite: boolean, place: Place): AlmError {
  const reason = `${what} must be a ${finite ? 'finite ' : ''}number, not ${quote(word)}${numberHint(word)}`;
  return new AlmError('syntax', reason, place);
}

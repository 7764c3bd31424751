import { AlmError } from '@alm/core';
import { decimalComma } from '../setup.js';

/** The number in a field, or undefined if it is empty. */
export function readNumber(text: string, field: string): number | undefined {
  if (!text.trim()) return undefined;
  const value = Number(text.replaceAll('−', '-'));
  if (Number.isFinite(value)) return value;
  throw new AlmError('invalid-option', `'${text.trim()}' is not a number`, { path: field });
}

/** The numbers in a field, with commas, semicolons or blanks between them. */
export function readNumbers(text: string, field: string): number[] | undefined {
  if (!text.trim()) return undefined;
  const doubtful = decimalComma(text)?.replace(/,$/, '');
  if (doubtful) {
    const [one, two] = ['.', ', '].map((mark) => doubtful.replace(',', mark));
    const advice = `write ${one} for one number, or ${two} with a space for two`;
    throw new AlmError('invalid-option', `'${doubtful}' is unclear: ${advice}`, { path: field });
  }
  return text
    .trim()
    .split(/\s*[,;]\s*|\s+/)
    .map((word) => {
      const value = readNumber(word, field);
      if (value === undefined)
        throw new AlmError('invalid-option', 'a number is missing beside a comma', { path: field });
      return value;
    });
}

/** `count` evenly spaced numbers, with both ends. */
export const spaced = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));

import { AlmError } from '@alm/core';

/** A model needs five levels. */
export const MAX_DEPTH = 32;
export const TOO_DEEP = `a model file may nest at most ${MAX_DEPTH} deep`;
/** How many values, and characters of text, all aliases together may stand for. */
export const MAX_ALIASED = 10_000_000;
/** Compiling takes about 200 bytes for each number, and Node allows 2 GB on many machines. */
const MAX_NUMBERS = 10_000_000;
/** The most that the YAML library is given, since it takes about a kilobyte for each value. */
const MAX_VALUES = 2_000_000;

/** Refuses a text that has too much for the YAML library. Commas, brackets and lines count its values. */
export function checkValues(text: string, file?: string): void {
  // A formula's subscripts are matched only to be passed over.
  const separator = /(?<=\w)(\[[^[\]\n]{1,20}\])|[,\n[{]|[-?:] (?=[-?:] )/g;
  let count = 0;
  for (const [, subscript] of text.matchAll(separator)) {
    if (subscript || ++count <= MAX_VALUES) continue;
    const reason = `a model file may have at most ${MAX_VALUES} values and lines beside its lists of plain numbers`;
    throw new AlmError('limit-exceeded', reason, { file });
  }
}

/** Refuses a text whose lists, in all, are too long. Commas and dashes count their items. */
export function checkNumbers(text: string, file?: string): void {
  if (text.length <= MAX_NUMBERS) return;
  let count = 0;
  for (const separator of [',', '- ']) {
    for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, at + 1)) count++;
  }
  if (count <= MAX_NUMBERS) return;
  const reason = `a model file may have at most ${MAX_NUMBERS} numbers; pass larger data from a program`;
  throw new AlmError('limit-exceeded', reason, { file });
}

import { unclearComma } from '@alm/model';
import { MAX_DEPTH } from './limits.js';

/** A string, with the colon that makes it a key. */
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g;
/** A list with no list, map or text in it. */
const FLAT_LIST = /\[[^[\]{}"]*\]/g;

/**
 * The data of a file that is strict JSON, and that the YAML reader would neither refuse nor read in another way. Anything
 * else is left to that reader, which is far slower but can say what is wrong, and where.
 */
export function readJson(text: string): object | undefined {
  if (!/^\s*\{/.test(text)) return undefined;
  try {
    const data: object = JSON.parse(text);
    // JSON.parse keeps the last of two equal keys without a word, and then the data has fewer keys than the text.
    return countKeys(data, 0) === keysIn(text) && !hasUnclearComma(text) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** NaN if the data nests too deeply, or has a key that is special in YAML. */
function countKeys(value: unknown, depth: number): number {
  if (typeof value !== 'object' || !value) return 0;
  if (depth >= MAX_DEPTH) return NaN;
  let count = 0;
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item === 'object') count += countKeys(item, depth + 1);
    return count;
  }
  for (const [key, item] of Object.entries(value))
    count += /^(<<$|\/[/*])/.test(key) ? NaN : 1 + countKeys(item, depth + 1);
  return count;
}

function keysIn(text: string): number {
  let count = 0;
  for (const [, colon] of text.matchAll(STRING)) if (colon) count++;
  return count;
}

function hasUnclearComma(text: string): boolean {
  // JSON has no leading zeros, so only a mix of commas with and without a space can be unclear.
  if (!/\d, /.test(text) || !/\d,\d/.test(text)) return false;
  for (const [list] of text.matchAll(FLAT_LIST)) if (unclearComma(list)) return true;
  return false;
}

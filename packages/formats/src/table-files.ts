import { AlmError } from '@alm/core';
import { toText } from './bytes/text.js';
import { unpack } from './bytes/unpack.js';
import { detectFormat, formatByName } from './detect.js';
import { readDocument } from './model-file/document.js';
import { tableFilesOf } from './model-file/tables.js';

/**
 * The `tableFiles` of `readProblem`, without parsing a file that can have none. A faulty file has none.
 * @internal
 */
export function findTableFiles(content: Uint8Array, file: string): string[] {
  if ((formatByName(file) ?? 'model') !== 'model') return [];
  try {
    const plain = unpack(content);
    const text = detectFormat(plain, file) === 'model' ? toText(plain) : '';
    return text.includes('tables') ? tableFilesOf(readDocument(text, file).data) : [];
  } catch (error) {
    if (error instanceof AlmError) return [];
    throw error;
  }
}

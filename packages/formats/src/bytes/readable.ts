import { AlmError } from '@alm/core';
import { toText } from './text.js';
import { unpack } from './unpack.js';

/** A file as text to show, unpacked and decoded. Nothing if it is binary, damaged, or longer than `limit` bytes. */
export function readableText(content: Uint8Array | string, limit: number): string | undefined {
  try {
    const text = toText(unpack(content, limit));
    return text.includes('\0') ? undefined : text;
  } catch (error) {
    if (error instanceof AlmError) return undefined;
    throw error;
  }
}

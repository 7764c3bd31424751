import { checkpoint } from '@alm/core';
import { BINARY, MEMORY_FLAGS_AT } from './generated/binary.js';

/** The bit of a memory's flags that declares it shared. */
const SHARED = 2;
/** By the file of assembly/ that declares them. */
const IMPORTS = { memory: { outOfMemory }, host: { checkpoint } };

/**
 * The exports of the compiled kernels, or undefined where WebAssembly is missing, lacks SIMD or is forbidden.
 *
 * No other thread sees the memory, yet it is declared shared where that is allowed. Growing an ordinary memory detaches
 * its buffer, and after the first detachment V8 adds a check to every typed array access in the whole program.
 */
export function instantiate(): WebAssembly.Exports | undefined {
  const bytes = decode(BINARY);
  const flags = bytes[MEMORY_FLAGS_AT];
  for (const sharing of [SHARED, 0]) {
    bytes[MEMORY_FLAGS_AT] = flags | sharing;
    try {
      return new WebAssembly.Instance(new WebAssembly.Module(bytes), IMPORTS).exports;
    } catch {
      continue;
    }
  }
  return undefined;
}

function outOfMemory(): never {
  throw new RangeError('the matrix needs more memory than WebAssembly can give (at most 4 GB)');
}

interface NodeGlobals {
  Buffer?: { from(text: string, encoding: 'base64'): Uint8Array<ArrayBuffer> };
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  // In a new process the loop below takes a millisecond or two, which Node can do without.
  const native = (globalThis as NodeGlobals).Buffer;
  if (native) return native.from(base64, 'base64');
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

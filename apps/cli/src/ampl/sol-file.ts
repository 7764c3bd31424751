import { existsSync, realpathSync, rmSync, statSync, truncateSync } from 'node:fs';
import { resolve } from 'node:path';
import { AlmError } from '@alm/core';
import { fileWriter } from '../files.js';
import type { Host } from '../host.js';

/**
 * Returns the function that writes a .sol file, and removes any older one now. A client reads whatever has that name
 * once the solver ends, even if it was refused or killed.
 */
export function solWriter(file: string, host: Host): (text: string) => void {
  try {
    // This comes first so that the new file gets the old one's permissions, and its place behind a link.
    return fileWriter(file, host);
  } finally {
    removeOlder(file, host);
  }
}

function removeOlder(file: string, host: Host): void {
  const path = resolve(host.directory, file);
  // A pipe or a device holds no older solution.
  if (!existsSync(path) || !statSync(path).isFile()) return;
  // Where the folder is read-only, the file may still be emptied.
  if (succeeds(() => rmSync(realpathSync(path))) || succeeds(() => truncateSync(path))) return;
  throw new AlmError('invalid-file', 'holds an older solution, which cannot be removed', { file });
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { AlmError } from '@alm/core';
import type { Host } from './host.js';
import { messageOf } from './output.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** What a flag writes, and so the only kind of file that it may replace. */
export interface FileKind {
  /** Completes "it is not …". */
  readonly name: string;
  recognises(content: Buffer): boolean;
}

/** The real paths of the tables that a command has read, and of the files that it is yet to write. */
const claims = new WeakMap<Host, { readonly tables: Set<string>; readonly outputs: Set<string> }>();

function claimsOf(host: Host): { readonly tables: Set<string>; readonly outputs: Set<string> } {
  const found = claims.get(host) ?? { tables: new Set(), outputs: new Set() };
  claims.set(host, found);
  return found;
}

/** Keeps every {@link fileWriter} from replacing this table, which exists. It throws if one is waiting to do so. */
export function protectTable(file: string, host: Host): void {
  const { tables, outputs } = claimsOf(host);
  const path = fs.realpathSync.native(resolve(host.directory, file));
  tables.add(path);
  if (!outputs.has(path)) return;
  const reason = 'the model reads this table, and the output would overwrite it: choose another name for the output';
  throw new AlmError('invalid-option', reason, { file });
}

/**
 * Checks now that `file` can be written, so that no solve is wasted, and returns the function that writes it.
 * The text goes to a new file that then takes the old one's place: a reader, or a crash, finds one or the other whole.
 * With `kind`, a file that holds anything else is refused.
 */
export function fileWriter(file: string, host: Host, kind?: FileKind): (text: string) => void {
  const attempt = <Value>(action: () => Value): Value => {
    try {
      return action();
    } catch (error) {
      const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
      throw new AlmError('invalid-file', `cannot be written: ${cause}`, { file });
    }
  };
  return attempt(() => {
    const path = resolve(host.directory, file);
    const found = fs.statSync(path, { throwIfNoEntry: false });
    if (found?.isDirectory()) throw new Error('it is a folder');
    if (found) fs.accessSync(path, fs.constants.W_OK);
    // A pipe or a device is written to, and never replaced.
    if (found && !found.isFile()) return (text) => attempt(() => fs.writeFileSync(path, text));
    const target = found ? fs.realpathSync.native(path) : path;
    fs.accessSync(dirname(target), fs.constants.W_OK);
    checkKind(target, kind);
    const { tables, outputs } = claimsOf(host);
    const checkNotTable = (): void => {
      if (tables.has(target)) throw new Error('it is a table that the model reads');
    };
    checkNotTable();
    outputs.add(target);
    return (text) =>
      attempt(() => {
        checkNotTable();
        replace(target, text, found?.mode);
        outputs.delete(target);
      });
  });
}

/** An empty file, such as `mktemp` makes, has nothing to lose. */
function checkKind(path: string, kind?: FileKind): void {
  if (!kind || !fs.statSync(path, { throwIfNoEntry: false })?.size || kind.recognises(fs.readFileSync(path))) return;
  throw new Error(`it exists and is not ${kind.name}; remove it first, or choose another name`);
}

function replace(target: string, text: string, mode?: number): void {
  const temporary = join(dirname(target), `.${basename(target).slice(0, 40)}.${crypto.randomUUID()}.tmp`);
  try {
    const descriptor = fs.openSync(temporary, 'wx', mode);
    try {
      fs.writeFileSync(descriptor, text);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** Whether two names lead to one file that exists. */
export function isSameFile(a: string, b: string, { directory }: Host): boolean {
  const [first, second] = [a, b].map((name) => resolve(directory, name));
  return fs.existsSync(first) && fs.existsSync(second) && fs.realpathSync(first) === fs.realpathSync(second);
}

import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { AlmError, type Problem } from '@alm/core';
import { readProblem, type ProblemFile, type ReadOptions } from '@alm/formats';
import { flagError, type Arguments, type Flags } from './arguments.js';
import { protectTable } from './files.js';
import type { Host } from './host.js';
import { messageOf } from './output.js';

export const PROBLEM_FLAGS: Flags = {
  set: { value: 'NAME=VALUE', help: "Change a model's parameter; may be repeated" },
  box: { value: 'LOW,HIGH', help: 'Bounds for variables that lack them' },
  relax: { help: 'Treat integer variables as continuous, and drop SOS, indicator and rank-one constraints' },
};

/** The readers would refuse a longer file, so it is not brought into memory. */
const MAX_BYTES = 500_000_000;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Checks the flags that bear on a problem, and returns the reader that applies them, and `objective`, to a file. */
export function problemReader(given: Arguments, host: Host, objective?: number): (file: string) => ProblemFile {
  const relax = given.has('relax');
  const parameters = Object.fromEntries(given.all('set').map(readAssignment));
  const changeable = given.all('sensitivity').flatMap((word) => word.split(',').map((name) => name.trim()));
  const box = given.numbers('box');
  if (box && !(box.length === 2 && box[0] <= box[1] && box[0] < Infinity && box[1] > -Infinity)) {
    throw flagError('box', `must be LOW,HIGH with LOW at most HIGH, not '${given.text('box')}'`);
  }
  return (file) => {
    const parsed = readProblem(readBytes(file, host), {
      file,
      relax,
      objective,
      parameters,
      changeable,
      tables: (table) => readTableFile(table, file, host),
      names: namesBeside(file, host),
    });
    return box ? { ...parsed, build: () => boxed(parsed.build(), box, file) } : parsed;
  };
}

/** A table that a model names. Its path starts at the model's folder, and may be written as on Windows. */
export function readTableFile(table: string, model: string, host: Host): Uint8Array {
  if (/^\w{2,}:\/\//.test(table))
    throw new AlmError('unsupported', 'a table is not downloaded: save it beside the model, and name that file');
  const name = table.replaceAll('\\', '/');
  const file = isAbsolute(name) ? name : join(dirname(model), name);
  if (isStream(resolve(host.directory, file)))
    throw new AlmError('invalid-file', 'cannot be read: it is a pipe or a device', { file });
  const content = readBytes(file, host);
  protectTable(file, host);
  return content;
}

/** Reading one might never end. */
function isStream(path: string): boolean {
  const found = existsSync(path) ? statSync(path) : undefined;
  return found !== undefined && !found.isFile() && !found.isDirectory();
}

/** The .row and .col files of an .nl file, where they exist. */
export function namesBeside(file: string, host: Host): ReadOptions['names'] {
  const stub = /^(.*)\.nl(\.gz)?$/is.exec(file)?.[1];
  if (stub === undefined) return undefined;
  const [rows, columns] = ['.row', '.col'].map((extension) => {
    const found = [stub + extension, stub + extension.toUpperCase()].find((name) =>
      existsSync(resolve(host.directory, name)),
    );
    return found && readBytes(found, host);
  });
  return { rows, columns };
}

export function readAssignment(word: string): [string, string] {
  const match = /^([^=]+)=(.+)$/s.exec(word);
  if (!match) throw flagError('set', `must be NAME=VALUE, not '${word}'`);
  return [match[1].trim(), match[2]];
}

export function readBytes(file: string, host: Host): Uint8Array {
  try {
    const path = resolve(host.directory, file);
    if (statSync(path).size <= MAX_BYTES) return readFileSync(path);
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new AlmError('invalid-file', `cannot be read: ${cause}`, { file });
  }
  throw new AlmError('limit-exceeded', `the file has more than ${MAX_BYTES} bytes`, { file });
}

function boxed(problem: Problem, [low, high]: readonly number[], file: string): Problem {
  const fill = (bounds: Float64Array | undefined, end: number): Float64Array =>
    problem.start.map((_, i) => (bounds && Number.isFinite(bounds[i]) ? bounds[i] : end));
  const lower = fill(problem.lower, low);
  const upper = fill(problem.upper, high);
  const i = lower.findIndex((bound, j) => bound > upper[j]);
  if (i < 0) return { ...problem, lower, upper };
  const reason = `entry ${i} of x would have the lower bound ${lower[i]} above the upper bound ${upper[i]}`;
  throw new AlmError('invalid-option', reason, { file, path: '--box' });
}

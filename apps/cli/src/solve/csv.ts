import { resolve } from 'node:path';
import { AlmError, type Problem, type Result } from '@alm/core';
import type { ProblemFile } from '@alm/formats';
import { findQuantity, isResultCsv, resultCsv, type Kind } from '@alm/report';
import { flagError, type Arguments, type Flags } from '../arguments.js';
import { fileWriter, isSameFile, type FileKind } from '../files.js';
import type { Host } from '../host.js';

export const CSV_FLAGS: Flags = {
  csv: { value: '[NAME=]FILE', help: 'Write the values and multipliers, or those of NAME, as CSV; may be repeated' },
};

const RESULT_CSV: FileKind = {
  name: 'a table that --csv wrote',
  recognises: (content) => isResultCsv(content.toString()),
};

/** The files that `--csv` asks for. */
export interface CsvFiles {
  /** The same file, but building it refuses a name that it lacks, so that no solve is wasted. */
  checked(parsed: ProblemFile): ProblemFile;
  write(result: Result): void;
}

export function openCsvFiles(given: Arguments, host: Host): CsvFiles {
  const targets = given.all('csv').map(readTarget);
  if (targets.length > 0 && given.operands.length > 1)
    throw flagError('csv', 'holds the result of one file; --json prints those of many');
  const others = [...given.operands, ...['output', 'report', 'warm-start'].flatMap((flag) => given.all(flag))];
  const writers = targets.map(({ file }) => {
    const isThis = (other: string): boolean =>
      resolve(host.directory, other) === resolve(host.directory, file) || isSameFile(file, other, host);
    const clash = others.find(isThis);
    if (clash !== undefined) throw flagError('csv', `would overwrite ${clash}`);
    others.push(file);
    return fileWriter(file, host, RESULT_CSV);
  });
  const names = targets.flatMap(({ name }) => name ?? []);
  return {
    checked: (parsed) => (names.length > 0 ? { ...parsed, build: () => checkNames(parsed.build(), names) } : parsed),
    write: (result) => targets.forEach(({ name }, k) => writers[k](asFlagError(() => resultCsv(result, name)))),
  };
}

/** A word that begins as a path does, such as `./a=b.csv`, is a file's name as a whole. */
function readTarget(word: string): { name?: string; file: string } {
  const at = /^(?:\.{0,2}[/\\]|[a-z]:[/\\])/i.test(word) ? -1 : word.lastIndexOf('=');
  if (at < 0) return { file: word };
  const [name, file] = [word.slice(0, at).trim(), word.slice(at + 1)];
  if (name && file) return { name, file };
  throw flagError('csv', `must be FILE or NAME=FILE, not '${word}'`);
}

function checkNames(problem: Problem, names: readonly string[]): Problem {
  const named = (kind: Kind, all: readonly { readonly name: string }[]): { kind: Kind; name: string }[] =>
    all.map(({ name }) => ({ kind, name }));
  const defined = Object.keys(problem.defined?.(problem.start) ?? {}).map((name) => ({ name }));
  const known = [
    ...named('variables', problem.variables ?? [{ name: 'x' }]),
    ...named('constraints', problem.blocks),
    ...named('defined', defined),
  ];
  for (const name of names) asFlagError(() => findQuantity(name, known));
  return problem;
}

function asFlagError<Value>(action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    throw error instanceof AlmError ? new AlmError(error.code, error.reason, { path: '--csv' }) : error;
  }
}

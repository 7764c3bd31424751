import { AlmError, option, readOptions } from '@alm/core';
import type { FileSource, Job, ModuleSource, ProblemSource } from './contract.js';
import { isMap, isText, optional } from './rules.js';

/** Deeper than any model, so only a cycle gets there. */
const MAX_DEPTH = 32;

/** Checks jobs and copies them as plain data. What several of them share is copied once, and stays shared. */
export function readJobs(jobs: Iterable<Job>): Job[] {
  if (typeof jobs?.[Symbol.iterator] !== 'function') {
    throw new AlmError('invalid-option', 'must be a list of jobs', { path: 'jobs' });
  }
  const copies = new Map<unknown, unknown>();
  return Array.from(jobs, (job, index) => readJob(job, `jobs[${index}]`, copies));
}

/** Checks one job and copies it as plain data. `copies` holds what has been copied for other jobs. */
export function readJob(given: Job, path: string, copies = new Map<unknown, unknown>()): Job {
  const job = readOptions<Partial<Job>>(path, plain(given, path, copies, 0) as object, {
    problem: optional('a model, { content } or { module }', isMap),
    parameters: optional('a map of names to values', isMap),
    box: optional('[low, high] with low at most high', isBox),
    scatter: optional('{ seed, radius }', isMap),
    options: optional('a map of options', isMap),
  });
  if (!job.problem) throw new AlmError('invalid-problem', "a job needs a 'problem'", { path });
  checkSource(job.problem, `${path}.problem`);
  readOptions(`${path}.scatter`, job.scatter, {
    seed: option.integer(0),
    radius: option.number(undefined, 0, Number.MAX_VALUE),
  });
  return job as Job;
}

/** Checks a list of values and copies it as plain data. */
export function readValues<Value>(values: readonly Value[], path: string): Value[] {
  return plain(values, path, new Map(), 0) as Value[];
}

function isBox(box: readonly number[]): boolean {
  if (!Array.isArray(box) || box.length !== 2 || box.some((end) => typeof end !== 'number')) return false;
  return box[0] <= box[1] && box[0] < Infinity && box[1] > -Infinity;
}

const isContent = (value: unknown): boolean => typeof value === 'string' || value instanceof Uint8Array;

/** A model is left to the compiler, and a file's content to its reader. */
function checkSource(source: ProblemSource, path: string): void {
  if ('module' in source) {
    readOptions<Partial<ModuleSource>>(path, source, {
      module: optional('a path, a URL or a name', isText),
      export: optional('a name', isText),
    });
  } else if ('content' in source) {
    readOptions<Partial<FileSource>>(path, source, {
      content: optional('text or bytes', isContent),
      tables: optional<object>(
        "a map of files' names to text or bytes",
        (map) => isMap(map) && Object.values(map).every(isContent),
      ),
      file: optional('a name', isText),
      relax: option.flag(false),
      names: optional('{ rows, columns }', isMap),
    });
  }
}

function plain(value: unknown, path: string, copies: Map<unknown, unknown>, depth: number): unknown {
  if (value === null || ['undefined', 'number', 'string', 'boolean'].includes(typeof value)) return value;
  // A plain view, since a Buffer would turn itself into a list of numbers on the way to JSON.
  if (value instanceof Uint8Array) return new Uint8Array(value.buffer, value.byteOffset, value.length);
  if (value instanceof URL) return value.href;
  if (value instanceof Date) return new Date(value);
  if (copies.has(value)) return copies.get(value);
  if (depth > MAX_DEPTH) throw new AlmError('limit-exceeded', 'is nested too deeply, or holds itself', { path });

  const matrix = value as { to2DArray?: () => unknown };
  const data = typeof matrix.to2DArray === 'function' ? matrix.to2DArray() : value;
  let copy: unknown;
  if (Array.isArray(data) || ArrayBuffer.isView(data)) {
    copy = Array.from(data as unknown[], (entry, i) =>
      typeof entry === 'number' || typeof entry === 'string' ? entry : plain(entry, `${path}[${i}]`, copies, depth + 1),
    );
  } else if (typeof data === 'object' && Object.getPrototypeOf(Object.getPrototypeOf(data) ?? data) === null) {
    const entries = Object.entries(data as object).filter(([, entry]) => entry !== undefined);
    copy = Object.fromEntries(entries.map(([key, entry]) => [key, plain(entry, `${path}.${key}`, copies, depth + 1)]));
  } else {
    const reason = 'only data can be sent to a worker: give parts by name, and export functions from a { module }';
    throw new AlmError('invalid-problem', reason, { path });
  }
  copies.set(value, copy);
  return copy;
}

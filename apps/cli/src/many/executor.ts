import { findTableFiles, readProblem } from '@alm/formats';
import type { Job, JobOptions, ManyOptions } from '@alm/parallel';
import { flagError, type Arguments, type Flags } from '../arguments.js';
import type { Host } from '../host.js';
import { messageOf } from '../output.js';
import { namesBeside, readAssignment, readBytes, readTableFile } from '../problem.js';
import { locate } from '../registry.js';
import type { SolverOptions } from '../solve/options.js';

// The pool and BullMQ are slow to load, so nothing here imports them until they are used.

export const MANY_FLAGS: Flags = {
  jobs: { value: 'COUNT', help: 'Run this many solves at a time, on threads' },
  redis: { value: 'URL', help: "Run the solves on this server's workers; see alm worker" },
  queue: { value: 'NAME', help: 'With --redis, the queue (default alm)' },
  batch: { value: 'ID', help: 'With --redis, keep the results, so that the same command can pick them up again' },
  timeout: { value: 'SECONDS', help: 'With threads or workers, give up a solve that has not ended by then' },
};

export function jobCount(given: Arguments): number | undefined {
  const word = given.text('jobs');
  if (word === undefined) return undefined;
  if (/^0*[1-9]\d{0,5}$/.test(word)) return Number(word);
  throw flagError('jobs', `must be a whole number, at least 1, not '${word}'`);
}

/** The URL of what a flag names, found as `--plugin` finds it. */
export async function locateFor(flag: string, specifier: string, host: Host): Promise<string> {
  try {
    return await locate(specifier, host.directory);
  } catch (error) {
    throw flagError(`${flag} ${specifier}`, `cannot be loaded: ${messageOf(error).split('\n')[0]}`);
  }
}

/** The executor that the flags ask for, with the options of its run. The caller closes it. */
export async function openExecutor(
  given: Arguments,
  host: Host,
): Promise<ManyOptions & Required<Pick<ManyOptions, 'executor'>>> {
  const run = { timeout: given.positive('timeout'), batch: given.text('batch') };
  const workers = jobCount(given);
  const redis = given.text('redis');
  if (redis !== undefined) {
    if (workers) throw flagError('jobs', 'does not go with --redis: give it to each alm worker');
    const { connectQueue } = await import('@alm/queue');
    return { ...run, executor: await connectQueue({ redis, queue: given.text('queue') }) };
  }
  const stray = ['queue', 'batch'].find((flag) => given.has(flag));
  if (stray) throw flagError(stray, 'needs --redis');
  const numeric = given.text('inner')?.split(':')[0].trim() === 'numeric' ? ['@alm/inner-numeric'] : [];
  const plugins = await Promise.all(
    [...given.all('plugin'), ...numeric].map((name) => locateFor('plugin', name, host)),
  );
  const { threads } = await import('@alm/parallel');
  return { ...run, executor: threads({ workers, plugins }) };
}

/** The job of solving a file as the flags say. They have been checked by `problemReader` and `solverOptions`. */
export function fileJob(file: string, given: Arguments, host: Host, options: SolverOptions): Job {
  const { registry: _, signal: _signal, ...data } = options;
  const content = readBytes(file, host);
  return {
    problem: {
      content,
      file,
      tables: tablesOf(content, file, host),
      relax: given.has('relax'),
      names: namesBeside(file, host),
    },
    parameters: Object.fromEntries(given.all('set').map(readAssignment)),
    box: given.numbers('box') as Job['box'],
    options: data as JobOptions,
  };
}

/** The contents of a model's table files, which travel with its job. */
function tablesOf(content: Uint8Array, file: string, host: Host): Record<string, Uint8Array> | undefined {
  if (findTableFiles(content, file).length === 0) return undefined;
  const tables = new Map<string, Uint8Array>();
  // They are read here as well, so that a missing or broken one is reported once, with its place.
  readProblem(content, { file, tables: (name) => tables.set(name, readTableFile(name, file, host)).get(name) });
  return Object.fromEntries(tables);
}

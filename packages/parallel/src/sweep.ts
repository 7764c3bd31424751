import { AlmError, matchName, readOptions } from '@alm/core';
import type { Job, Outcome, ParameterValues } from './contract.js';
import { readJob, readValues } from './jobs.js';
import { manyRules, runJobs, type ManyOptions } from './many.js';
import { isMap } from './rules.js';

/** An executor that cannot stream, such as a queue, is given all of a sweep's jobs at once and must hold them. */
const MAX_POINTS = 1_000_000;

interface Axis {
  readonly name: string;
  readonly values: readonly ParameterValues[string][];
}

/**
 * Solves a job at every combination of some parameters' values, the last name varying fastest. Each outcome has the
 * values that it was solved at. The job and the values are checked here, and each point is made when its turn comes.
 */
export function sweep(
  job: Job,
  grid: Readonly<Record<string, ArrayLike<ParameterValues[string]>>>,
  options?: ManyOptions,
): AsyncGenerator<Outcome & { readonly parameters: ParameterValues }, void, void> {
  const axes = readAxes(grid);
  const settings = readOptions<ManyOptions>('sweep', options, manyRules());
  // The job's own values of the varied parameters are never used, so they are left out.
  const varied = Object.fromEntries(axes.map(({ name }) => [name, undefined])) as Partial<ParameterValues>;
  const common = readJob({ ...job, parameters: { ...job?.parameters, ...varied } as ParameterValues }, 'job');
  const plainAxes = axes.map(({ name, values }) => ({ name, values: readValues(values, `grid.${name}`) }));
  return (async function* () {
    for await (const outcome of runJobs(jobsOn(plainAxes, common), settings)) {
      yield { ...outcome, parameters: pointAt(axes, outcome.index) };
    }
  })();
}

function readAxes(grid: Parameters<typeof sweep>[1]): Axis[] {
  const entries = isMap(grid) ? Object.entries(grid) : [];
  if (entries.length === 0) throw new AlmError('invalid-option', 'must map names to lists of values', { path: 'grid' });
  const earlier: string[] = [];
  for (const [name, values] of entries) {
    const place = { path: `grid.${name}` };
    if (!Array.isArray(values) && !ArrayBuffer.isView(values)) {
      throw new AlmError('invalid-option', 'must be a list of values', place);
    }
    if (matchName(name, earlier)) throw new AlmError('invalid-option', 'is varied twice, typed in two ways', place);
    earlier.push(name);
  }
  const count = countPoints(entries.map(([, values]) => ({ values })));
  if (count > MAX_POINTS) {
    throw new AlmError('limit-exceeded', `a sweep may have up to ${MAX_POINTS} points, not ${count}`);
  }
  return entries.map(([name, values]) => ({ name, values: Array.from(values) }));
}

function countPoints(axes: readonly { readonly values: ArrayLike<unknown> }[]): number {
  return axes.reduce((count, { values }) => count * values.length, 1);
}

/** The index is read as a number with one digit for each axis, in the base of that axis's length. */
function pointAt(axes: readonly Axis[], index: number): ParameterValues {
  let stride = countPoints(axes);
  return Object.fromEntries(
    axes.map(({ name, values }) => {
      stride /= values.length;
      return [name, values[Math.floor(index / stride) % values.length]];
    }),
  );
}

function* jobsOn(axes: readonly Axis[], common: Job): Generator<Job> {
  const count = countPoints(axes);
  for (let index = 0; index < count; index++) {
    // As in any job, a value that is undefined leaves the problem's own in place.
    const point = Object.entries(pointAt(axes, index)).filter(([, value]) => value !== undefined);
    yield { ...common, parameters: { ...common.parameters, ...Object.fromEntries(point) } };
  }
}

import type { Arithmetic, Enclosure } from '@alm/core';
import { interval, intervals, type Interval } from '@alm/interval';
import type { Graph } from './graph.js';
import { numberIn, Replay, statedRanges, type ParameterRanges } from './replay.js';
import { KnownValues } from './values.js';

/** The nodes of a lower and an upper bound. */
export type StatedBounds = readonly [lower: number | undefined, upper: number | undefined];

/** The formulas that gave the values of consecutive parameters. They hold no parameters themselves. */
export interface StatedParameters {
  readonly first: number;
  readonly graph: Graph;
  readonly nodes: readonly number[];
}

/** The formulas behind the data that a problem holds as rounded numbers. */
export interface StatedData {
  readonly parameters: Iterable<StatedParameters>;
  /** By entry of x. */
  readonly variables: readonly StatedBounds[];
  /** By row. */
  readonly rows: readonly StatedBounds[];
}

/**
 * A box is stretched from its exact end only if that is at most this many times as far from 0 as the other end, since
 * the stretching rounds at the size of both.
 */
const FURTHEST_ANCHOR = 1e4;

/**
 * f and the rows as they were stated, for these values of the parameters. A problem's bounds are doubles, so where a
 * stated one is not, the difference goes into the formulas: a row is shifted by it, and x is mapped from the problem's
 * box onto the stated one.
 */
export function graphEnclosure(
  graph: Graph,
  outputs: readonly number[],
  parameters: readonly number[],
  stated: StatedData = { parameters: [], variables: [], rows: [] },
): Enclosure {
  const parameter = parameterRanges(parameters, stated.parameters);
  const replay = new Replay(graph, outputs, parameter);
  const [variables, rows] = [stated.variables, stated.rows].map((bounds) =>
    endsOf(graph, bounds, parameters, parameter),
  );
  const maps = variables.map(mapOnto);
  const shifts = rows.map(errorOf);
  return <T>(m: Arithmetic<T>, x: readonly T[]) => {
    const values = replay.run(m, (j) => maps[j]?.(m, x[j]) ?? x[j]);
    const shifted = (row: T, i: number): T => (shifts[i] ? m.sum([row, numberIn(m, shifts[i])], [1, -1]) : row);
    return { objective: values[0], rows: values.slice(1).map(shifted) };
  };
}

function parameterRanges(values: readonly number[], stated: Iterable<StatedParameters>): ParameterRanges {
  const ranges = values.map((value) => interval(value));
  for (const { first, graph, nodes } of stated) {
    statedRanges(graph, nodes, () => intervals.unknown).forEach((range, i) => (ranges[first + i] = range));
  }
  return (index) => ranges[index];
}

/** A finite bound as the problem has it, and the stated one less that. */
interface End {
  readonly value: number;
  readonly error: Interval;
}

/** The finite ones of each pair of bounds. */
function endsOf(
  graph: Graph,
  bounds: readonly StatedBounds[],
  parameters: readonly number[],
  parameter: ParameterRanges,
): End[][] {
  const known = new KnownValues(graph, parameters);
  const finite = bounds.map((pair) =>
    pair.filter((node): node is number => node !== undefined && Number.isFinite(known.value(node))),
  );
  const ranges = statedRanges(graph, finite.flat(), parameter);
  let next = 0;
  return finite.map((nodes) =>
    nodes.map((node) => ({
      value: known.value(node),
      error: intervals.sum([ranges[next++]], [1], -known.value(node)),
    })),
  );
}

const isExact = ({ error }: End): boolean => error.lower === 0 && error.upper === 0 && error.defined;

/** Holds the errors of both ends, if they have any. It holds 0 too, so that it stays right if a bound is replaced. */
function errorOf(ends: readonly End[]): Interval | undefined {
  if (ends.every(isExact)) return undefined;
  const errors = ends.map(({ error }) => error);
  return interval(
    Math.min(0, ...errors.map(({ lower }) => lower)),
    Math.max(0, ...errors.map(({ upper }) => upper)),
    errors.every(({ defined }) => defined),
  );
}

/** An affine map from a side of the problem's box onto the stated side. An exact end stays exact, as √x needs at 0. */
function mapOnto(ends: readonly End[]): (<T>(m: Arithmetic<T>, x: T) => T) | undefined {
  const error = errorOf(ends);
  if (!error) return undefined;
  const anchor = ends.find(isExact)?.value ?? Infinity;
  const other = ends.find((end) => !isExact(end))?.value ?? 0;
  if (anchor === other || !(Math.abs(anchor) <= FURTHEST_ANCHOR * Math.abs(other))) {
    return (m, x) => m.sum([x, numberIn(m, error)]);
  }
  const width = intervals.sum([interval(other)], [1], -anchor);
  const stretch = intervals.sum([intervals.binary('divide', error, width)], [1], 1);
  return (m, x) => m.sum([m.binary('multiply', numberIn(m, stretch), m.sum([x], [1], -anchor))], [1], anchor);
}

// A history's x and λ are flat, and a matrix inequality's λ is packed. Here they get the names and the units of a result.
import { entryName, type Iteration, type Labels, type Problem, type Result } from '@alm/core';
import { element, type Markup } from './markup.js';
import { flatten, own, quantities, shapeOf, type Kind } from './quantities.js';

/** How to read the traced x and λ. It is plain data. */
export interface Trace {
  /** The names of the entries. There are none for a long vector, or where the match is in doubt. */
  readonly x: readonly string[];
  readonly lambda: readonly string[];
  /** The constraints in the order of λ. Missing if it is unknown which are packed, so that λ cannot be read. */
  readonly rows?: readonly Group[];
}

interface Group {
  readonly name: string;
  readonly shape: readonly number[];
  /** It holds the lower triangle of a symmetric matrix, by columns. In λ, what is off the diagonal is times √2. */
  readonly packed?: boolean;
  /** Quadrature weights. A result's multipliers are densities, and λ is these times as large. */
  readonly weights?: ArrayLike<number>;
}

/** No plot or table follows the entries of a longer vector. */
const LONGEST = 50;
/** Among at most this many symmetric matrices, the packed ones are found by trying all choices. */
const MOST_CANDIDATES = 10;

export const lambdaNote = (hasRings = false): Markup =>
  element(
    'p.aside',
    {},
    'λ is what each subproblem is given. It need not be near the multipliers of the result, since the penalty ' +
      'supplies the rest. With a large c, λ may stay at 0.',
    hasRings && ' Rings mark the multipliers.',
  );

export function traceOfProblem({ start, variables, blocks, labels }: Problem): Trace {
  const groups = variables ?? [{ name: 'x', shape: [start.length] }];
  const x = groups.map(({ name, shape, symmetric }) => ({ name, shape, packed: symmetric }));
  const rows = blocks.map(({ name, shape, ...block }) =>
    'cone' in block ? { name, shape, packed: shape.length === 2 } : { name, shape, weights: block.weights },
  );
  return { x: namesOf(x, labels?.variables), lambda: namesOf(rows, labels?.constraints), rows };
}

export function traceOfResult(result: Result): Trace {
  const [x, rows] = [
    groupsOf(result, 'variables', result.x.length),
    groupsOf(result, 'constraints', result.history[0]?.lambda?.length ?? 0),
  ];
  // An object lists whole numbers first among its keys, wherever they stood in the model.
  const ordered = (groups: readonly Group[] = []): readonly Group[] =>
    groups.length > 1 && groups.some(({ name }) => /^\d+$/.test(name)) ? [] : groups;
  return {
    x: namesOf(ordered(x), result.labels?.variables),
    lambda: namesOf(ordered(rows), result.labels?.constraints),
    rows: rows?.some(({ packed }) => packed) && ordered(rows) !== rows ? undefined : rows && ordered(rows),
  };
}

/** The history with each entry of λ in the units of its multiplier in a result. */
export function inResultUnits(history: readonly Iteration[], { rows }: Trace): readonly Iteration[] {
  if (!history[0]?.lambda || rows?.every(({ packed, weights }) => !packed && !weights)) return history;
  const factors = rows?.flatMap((group) =>
    indicesOf(group).map(([i, j], k) => (group.packed && i !== j ? Math.SQRT1_2 : 1 / (group.weights?.[k] ?? 1))),
  );
  return history.map((step) => ({ ...step, lambda: factors && step.lambda?.map((value, i) => value * factors[i]) }));
}

/** The result's multipliers in the order of λ. */
export function multipliersOf({ multipliers }: Result, { rows = [] }: Trace): number[] {
  return rows.flatMap((group) => {
    const entries = flatten(own(multipliers, group.name) ?? []);
    return group.packed ? indicesOf(group).map(([i, j]) => entries[i * group.shape[0] + j]) : entries;
  });
}

const countOf = ({ shape, packed }: Group): number =>
  packed ? (shape[0] * (shape[0] + 1)) / 2 : shape.reduce((a, b) => a * b, 1);

const totalOf = (groups: readonly Group[]): number => groups.reduce((sum, group) => sum + countOf(group), 0);

function indicesOf({ shape, packed }: Group): number[][] {
  const range = (length: number): number[] => Array.from({ length }, (_, i) => i);
  if (packed) return range(shape[0]).flatMap((j) => range(shape[0] - j).map((i) => [i + j, j]));
  return shape.reduce((all, length) => all.flatMap((index) => range(length).map((i) => [...index, i])), [
    [],
  ] as number[][]);
}

function namesOf(groups: readonly Group[], labels?: Labels[Kind]): string[] {
  if (totalOf(groups) > LONGEST) return [];
  return groups.flatMap((group) =>
    indicesOf(group).map((index) => entryName(group.name, index, own(labels, group.name))),
  );
}

/** The groups of a flat vector of `length`, if exactly one choice of packed matrices gives that length. */
function groupsOf(result: Result, kind: Kind, length: number): Group[] | undefined {
  const all = quantities(result, kind);
  const groups = all.map(({ name, value }) => ({ name, shape: shapeOf(value) }));
  if (totalOf(groups) === length) return groups;
  const candidates = groups.filter(({ shape }, k) => {
    const matrix = all[k].value as number[][];
    const isSquare = shape.length === 2 && shape[0] === shape[1] && shape[0] > 1;
    return isSquare && matrix.every((row, i) => row.every((entry, j) => Object.is(entry, matrix[j][i])));
  });
  if (candidates.length > MOST_CANDIDATES) return undefined;
  const choices = Array.from({ length: 2 ** candidates.length }, (_, bits) =>
    candidates.filter((_, k) => (bits >> k) & 1),
  );
  const saved = (group: Group): number => countOf(group) - countOf({ ...group, packed: true });
  const excess = totalOf(groups) - length;
  const fitting = choices.filter((choice) => choice.reduce((sum, group) => sum + saved(group), 0) === excess);
  return fitting.length === 1 ? groups.map((group) => ({ ...group, packed: fitting[0].includes(group) })) : undefined;
}

import type { Block, Problem, VariableGroup } from '../contracts/problem.js';
import type { Value } from '../contracts/result.js';
import { AlmError } from '../errors.js';
import { rowCount } from '../form/layout.js';

export const variablesOf = ({ variables, start }: Problem): readonly VariableGroup[] =>
  variables ?? [{ name: 'x', shape: [start.length] }];

/** How many entries of x a variable takes. */
export const countOf = ({ shape, symmetric }: VariableGroup): number =>
  symmetric ? (shape[0] * (shape[0] + 1)) / 2 : shape.reduce((a, b) => a * b, 1);

/** The variables by name. */
export function namedValues(problem: Problem, x: Float64Array): Record<string, Value> {
  let at = 0;
  return Object.fromEntries(
    variablesOf(problem).map((group) => {
      const { name, shape, symmetric } = group;
      const value = symmetric ? unpack(x, at, shape[0], 1) : reshape(x, at, shape);
      at += countOf(group);
      return [name, value];
    }),
  );
}

/** One number for each row, by the names and in the shapes of the constraints. */
export function namedRows({ blocks }: Problem, rows: Float64Array): Record<string, Value> {
  let at = 0;
  return Object.fromEntries(
    blocks.map((block) => {
      const value = isPacked(block) ? unpack(rows, at, block.shape[0], Math.SQRT1_2) : reshape(rows, at, block.shape);
      at += rowCount(block);
      return [block.name, value];
    }),
  );
}

/** Undoes `namedRows`. A constraint that is not named gets zeros. */
export function flatMultipliers({ blocks }: Problem, count: number, named: object): Float64Array {
  const rows = new Float64Array(count);
  let at = 0;
  for (const block of blocks) {
    if (Object.hasOwn(named, block.name)) {
      const value = (named as Record<string, Value>)[block.name];
      let flat = typeof value === 'number' ? [value] : (value as number[]);
      if (typeof flat?.[0] !== 'number') flat = [flat].flat(Infinity) as number[];
      const order = block.shape[0];
      if (flat.length !== (isPacked(block) ? order * order : rowCount(block)) || !flat.every(Number.isFinite)) {
        const reason = `must be finite numbers in the shape of the constraint, [${block.shape.join(', ')}]`;
        throw new AlmError('size-mismatch', reason, { path: `options.warmStart.multipliers.${block.name}` });
      }
      if (!isPacked(block)) rows.set(flat, at);
      else {
        for (let j = 0, k = at; j < order; j++) {
          for (let i = j; i < order; i++) rows[k++] = flat[i * order + j] * (i === j ? 1 : Math.SQRT2);
        }
      }
    }
    at += rowCount(block);
  }
  return rows;
}

function isPacked(block: Block): boolean {
  return 'cone' in block && block.shape.length === 2;
}

/** A run of a vector as a plain array. */
export function listOf(v: Float64Array, from: number, count: number): number[] {
  const list: number[] = [];
  for (let i = 0; i < count; i++) list.push(v[from + i]);
  return list;
}

/** Beyond two dimensions the arrays nest deeper than `Value` says. */
function reshape(v: Float64Array, from: number, shape: readonly number[]): Value {
  if (shape.length < 2) return shape.length ? listOf(v, from, shape[0]) : v[from];
  const rest = shape.slice(1);
  const size = rest.reduce((a, b) => a * b);
  return Array.from({ length: shape[0] }, (_, i) => reshape(v, from + i * size, rest) as number[]);
}

/** A symmetric matrix from its lower triangle by columns, with the entries off the diagonal times `factor`. */
function unpack(v: Float64Array, from: number, order: number, factor: number): number[][] {
  const matrix = Array.from({ length: order }, () => new Array<number>(order).fill(0));
  for (let j = 0; j < order; j++) {
    for (let i = j; i < order; i++) matrix[i][j] = matrix[j][i] = v[from++] * (i === j ? 1 : factor);
  }
  return matrix;
}

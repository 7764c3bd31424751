import type { Box } from '../contracts/cone.js';
import type { Problem, ProblemMatrices } from '../contracts/problem.js';
import { checkKeys, invalid, mismatch, readEach, shapeOf } from '../functions/read.js';
import { compressRows, noCurvature } from '../semidefinite/triplets.js';
import { fromMatrices } from './from-matrices.js';
import { lowerTriangle } from './lower-triangle.js';
import { readMatrix } from './read-matrix.js';
import type { MatrixData, MatrixProblem, ProblemVectors } from './types.js';

const VECTORS = 'q constant rowLower rowUpper lower upper';
/** A sparse A whose bounds do not say how many rows it has may have this many. It keeps a stray index from taking all memory. */
const MAX_ROWS = 100_000_000;

/** Vectors that have been checked and copied. */
type Vectors = Record<Exclude<keyof ProblemVectors, 'constant'>, Float64Array> & { readonly constant: number };

/**
 * The linear or quadratic program min ½xᵀPx + qᵀx + constant subject to rowLower ≤ Ax ≤ rowUpper and lower ≤ x ≤ upper.
 * The data are copied, so later changes to them go through the problem's `update`. A mistake throws an `AlmError`.
 */
export function matrixProblem(data: MatrixData): MatrixProblem {
  checkKeys(data, `P triangular A maximize start ${VECTORS}`, '');
  const size = lengthOf(data.q);
  if (!size) throw invalid('q', 'must be a list with one number for each variable');
  const p = readP(data, size);
  const a = readA(data, size);
  const b = new Float64Array(a.rowStart.length - 1);

  // An update makes new arrays and functions, so that nothing which was derived from the old ones passes for current.
  const membersFor = ({ q, constant, rowLower, rowUpper, lower, upper }: Vectors): Omit<Problem, 'start'> => ({
    lower,
    upper,
    blocks: [{ name: 'constraints', shape: [b.length], lower: rowLower, upper: rowUpper }],
    ...fromMatrices({ p, q, constant, a, b }),
  });
  let vectors = readVectors(data, size, b.length);
  const problem: MatrixProblem = {
    start: readEach(data.start ?? 0, size, 'start', 'finite', Number.isFinite),
    maximize: readFlag(data, 'maximize'),
    convex: p.values.length === 0 || undefined,
    ...membersFor(vectors),
    update(changes) {
      checkKeys(changes, VECTORS, 'update');
      const given = Object.entries(changes).filter(([, value]) => value !== undefined);
      vectors = readVectors({ ...vectors, ...Object.fromEntries(given) }, size, b.length);
      return Object.assign(problem, membersFor(vectors));
    },
  };
  return problem;
}

/** Undefined for one number, and for nothing. */
function lengthOf(vector: unknown): number | undefined {
  const shape = shapeOf(vector);
  return shape.length > 0 ? shape.reduce((product, length) => product * length) : undefined;
}

function readFlag(data: MatrixData, key: 'maximize' | 'triangular'): boolean {
  const flag = data[key] ?? false;
  if (typeof flag !== 'boolean') throw invalid(key, 'must be true or false');
  return flag;
}

function readP(data: MatrixData, size: number): ProblemMatrices['p'] {
  if (data.P === undefined) return noCurvature();
  const entries = readMatrix(data.P, size, size, 'P');
  const { height = size } = entries;
  if (height !== size) throw mismatch('P', `expected ${size} rows, one for each entry of q, not ${height}`);
  return lowerTriangle(entries, size, readFlag(data, 'triangular'));
}

function readA({ A, rowLower, rowUpper }: MatrixData, size: number): ProblemMatrices['a'] {
  const isBounded = (rowLower ?? rowUpper) !== undefined;
  if (A === undefined && isBounded) throw invalid('A', 'is missing, though its rows have bounds');
  const stated = lengthOf(rowLower) ?? lengthOf(rowUpper);
  const entries = readMatrix(A ?? [], size, stated ?? MAX_ROWS, 'A');
  const height = entries.height ?? stated ?? entries.rows.reduce((most, i) => Math.max(most, i + 1), 0);
  if (height > 0 && !isBounded) throw invalid('A', "needs 'rowLower' or 'rowUpper', or else it constrains nothing");
  return compressRows(height, size, entries.rows, entries.columns, entries.values);
}

function readVectors(given: ProblemVectors, size: number, height: number): Vectors {
  const [constant] = readEach(given.constant ?? 0, 1, 'constant', 'finite', Number.isFinite);
  const q = readEach(given.q, size, 'q', 'finite', Number.isFinite);
  const rows = readInterval(given, 'rowLower', 'rowUpper', height);
  return { q, constant, rowLower: rows.lower, rowUpper: rows.upper, ...readInterval(given, 'lower', 'upper', size) };
}

function readInterval(given: ProblemVectors, low: keyof Vectors, high: keyof Vectors, count: number): Box {
  const lower = readEach(given[low] ?? -Infinity, count, low, 'a number below Infinity', (v) => v < Infinity);
  const upper = readEach(given[high] ?? Infinity, count, high, 'a number above -Infinity', (v) => v > -Infinity);
  const bad = lower.findIndex((bound, i) => bound > upper[i]);
  if (bad < 0) return { lower, upper };
  throw invalid(`${low}[${bad}]`, `${lower[bad]} is above the upper bound ${upper[bad]}`);
}

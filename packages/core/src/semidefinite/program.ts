import type { Problem } from '../contracts/problem.js';
import { AlmError, unknownName } from '../errors.js';
import { isList } from '../functions/read.js';
import { isMap } from '../method/warm-start.js';
import { fromStoredRows, packedIndex, storeRows, triangle } from './stored-rows.js';
import { compressRows, noCurvature } from './triplets.js';
import { mostDenseRows } from './tuning.js';

/** `[row, column, value]`, counting from 0. It stands for its mirror image too, and entries at one place add up. */
export type MatrixEntry = readonly number[];

/** A linear objective with matrix inequalities, each given by its entries. */
export interface SemidefiniteProgram {
  /** The cost of each variable. Give either this or `maximize`. */
  readonly minimize?: ArrayLike<number>;
  readonly maximize?: ArrayLike<number>;
  /** Bounds: one number for all variables, or one for each. */
  readonly lower?: number | ArrayLike<number>;
  readonly upper?: number | ArrayLike<number>;
  /** By name. Each says that `constant` + x[0]·`terms[0]` + x[1]·`terms[1]` + … is positive semidefinite. */
  readonly constraints: Readonly<
    Record<
      string,
      {
        readonly order: number;
        readonly constant?: readonly MatrixEntry[];
        readonly terms: readonly (readonly MatrixEntry[])[];
      }
    >
  >;
}

const invalid = (reason: string, path?: string): AlmError => new AlmError('invalid-problem', reason, { path });

/** A problem from sparse data. It stores nothing of the size of a large matrix unless a method needs that. */
export function semidefiniteProgram(given: SemidefiniteProgram): Problem {
  checkKeys(given, ['minimize', 'maximize', 'lower', 'upper', 'constraints']);
  const maximize = given.maximize !== undefined;
  if (maximize === (given.minimize !== undefined)) throw invalid('give either minimize or maximize');
  const costs = given.maximize ?? given.minimize;
  if (!isList(costs) || costs.length === 0 || !Array.from(costs).every(Number.isFinite))
    throw invalid('must be a list of finite numbers, one for each variable', maximize ? 'maximize' : 'minimize');
  const q = Float64Array.from(costs as ArrayLike<number>);
  if (!isMap(given.constraints)) throw invalid('must be a map of names to matrix inequalities', 'constraints');

  // The constant terms stand in a column after the variables'.
  const [rows, columns, values]: number[][] = [[], [], []];
  let first = 0;
  const blocks = Object.entries(given.constraints).map(([name, constraint]) => {
    const path = `constraints.${name}`;
    checkKeys(constraint, ['order', 'constant', 'terms'], path);
    const { order, constant = [], terms } = constraint;
    if (!(Number.isInteger(order) && order >= 1 && order <= mostDenseRows))
      throw invalid(`must be a whole number from 1 to ${mostDenseRows}`, `${path}.order`);
    if (!Array.isArray(terms) || terms.length !== q.length) {
      const reason = `must be a list of ${q.length} matrices, one for each variable`;
      throw new AlmError('size-mismatch', reason, { path: `${path}.terms` });
    }
    [...terms, constant].forEach((entries: readonly MatrixEntry[], column) => {
      const place = (): string => `${path}.${column < q.length ? `terms[${column}]` : 'constant'}`;
      if (!Array.isArray(entries)) throw invalid('must be a list of entries [row, column, value]', place());
      for (let k = 0; k < entries.length; k++) {
        if (!isEntry(entries[k], order))
          throw invalid(`must be [row, column, value], with a place from 0 to ${order - 1}`, `${place()}[${k}]`);
        const [i, j, value] = entries[k];
        rows.push(first + packedIndex(order, i, j));
        columns.push(column);
        values.push(i === j ? value : Math.SQRT2 * value);
      }
    });
    first += triangle(order);
    return { name, shape: [order, order], cone: 'psd' };
  });

  const spans = blocks.map(({ shape }) => ({ size: shape[0], matrix: true }));
  const { patterns, counts } = storeRows(spans, rows);
  const b = new Float64Array(counts.reduce((sum, count) => sum + count, 0));
  columns.forEach((j, k) => j === q.length && (b[rows[k]] += values[k]));
  const varying = (list: number[]): number[] => list.filter((_, k) => columns[k] < q.length);
  const a = compressRows(b.length, q.length, varying(rows), varying(columns), varying(values));
  return {
    start: new Float64Array(q.length),
    lower: boundsOf(given.lower, q.length, 'lower'),
    upper: boundsOf(given.upper, q.length, 'upper'),
    maximize,
    convex: true,
    blocks,
    ...fromStoredRows({ p: noCurvature(), q, constant: 0, a, b }, blocks, patterns),
  };
}

function checkKeys(given: unknown, keys: readonly string[], path?: string): void {
  if (!isMap(given)) throw invalid(`must be an object with ${keys.join(', ')}`, path);
  for (const key in given) if (!keys.includes(key)) throw unknownName('key', key, keys, { path });
}

function isEntry(entry: MatrixEntry, order: number): boolean {
  const inside = (index: number): boolean => Number.isInteger(index) && index >= 0 && index < order;
  return isList(entry) && entry.length === 3 && inside(entry[0]) && inside(entry[1]) && Number.isFinite(entry[2]);
}

function boundsOf(given: SemidefiniteProgram['lower'], count: number, path: string): Float64Array | undefined {
  if (given === undefined) return undefined;
  const bounds: unknown[] = isList(given) ? Array.from(given) : new Array(count).fill(given);
  if (bounds.length === count && bounds.every((bound) => typeof bound === 'number' && !Number.isNaN(bound)))
    return Float64Array.from(bounds as number[]);
  throw invalid(`must be a number, or a list of ${count} numbers`, path);
}

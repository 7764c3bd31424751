import { checkpoint, zeros, type Unpolished } from '@alm/core';
import { symmetricSolver, type SymmetricSolver } from '@alm/linalg';
import type { Equations } from './active-set.js';
import { SETTINGS } from './settings.js';

/** The matrix [H + δI, Aᵀ; A, −δI] in the free variables and the active equations, which come in that order. */
export interface KktSystem {
  /** The place of each variable, or −1 for one that a bound holds. */
  readonly placeOf: Int32Array;
  readonly free: number;
  readonly size: number;
  /** Factored. Whoever gets it disposes of it. */
  readonly solver: SymmetricSolver;
}

/** The entries of the Lagrangian's Hessian. */
export interface Curvature {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

const NONE: Curvature = { rows: new Int32Array(0), columns: new Int32Array(0), values: new Float64Array(0) };

/**
 * Without `curvature` H is the identity, and a step is the shortest move that meets the equations. There is no system
 * if it costs too much, or if the point is no minimum on this active set.
 */
export function factorKkt(
  { form, entries, matrixFree, steps }: Unpolished,
  sides: Int8Array,
  { equationOf, weights, targets }: Equations,
  curvature?: Curvature,
): KktSystem | undefined {
  const placeOf = new Int32Array(sides.length);
  let free = 0;
  for (let j = 0; j < sides.length; j++) placeOf[j] = sides[j] === 0 ? free++ : -1;
  const size = free + targets.length;
  const hessian = curvature ?? NONE;
  const most = size + entries.length + hessian.values.length;
  const [rows, columns, values] = [new Int32Array(most), new Int32Array(most), zeros(most)];
  const signs = new Int8Array(size).fill(1).fill(-1, free);
  let count = 0;
  const add = (row: number, column: number, value: number): void => {
    if (row < 0 || column < 0 || value === 0) return;
    rows[count] = row;
    columns[count] = column;
    values[count++] = value;
  };
  for (let k = 0; k < size; k++) add(k, k, k < free && !curvature ? 1 : signs[k] * SETTINGS.regularisation);
  for (let k = 0; k < hessian.values.length; k++)
    add(placeOf[hessian.rows[k]], placeOf[hessian.columns[k]], hessian.values[k]);
  const jacobian = form.jacobian();
  for (let i = 0; i < equationOf.length; i++) {
    if (equationOf[i] < 0) continue;
    for (let k = jacobian.rowStart[i]; k < jacobian.rowStart[i + 1]; k++)
      add(free + equationOf[i], placeOf[jacobian.columns[k]], weights[i] * entries[k]);
  }

  checkpoint();
  const solver = symmetricSolver({ size, rows: rows.subarray(0, count), columns: columns.subarray(0, count), signs });
  const affordable = !matrixFree || solver.flops <= SETTINGS.operationsPerEntry * most * Math.max(steps, 1);
  if (affordable && solver.factor(values.subarray(0, count)) === targets.length) return { placeOf, free, size, solver };
  solver.dispose();
  return undefined;
}

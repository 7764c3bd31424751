// Which bounds and constraints hold a solution. An interior method leaves both a small gap and a small force at each, so
// the two are compared: a constraint is active if, without it, its force would carry the point across its gap.
import { addScaled, dot, type Box, type Lagrangian, type StandardForm } from '@alm/core';
import { SETTINGS } from './settings.js';

export interface ActiveSet {
  /** The move of each variable that changes the residuals by 1. Directions are measured in these units. */
  readonly units: Float64Array;
  /** The variables that a bound holds, other than fixed ones. */
  readonly onBound: number[];
  /** An orthonormal basis of the directions in which the point cannot move. */
  readonly normals: Float64Array[];
}

/** `columnLengths` are those of the residuals' Jacobian, so that in the `units` f has the curvature 2 along each axis. */
export function findActiveSet(
  { problem, terms }: Lagrangian,
  x: Float64Array,
  mu: Float64Array,
  gradient: Float64Array,
  columnLengths: Float64Array,
): ActiveSet {
  const { lower, upper } = problem.set.box as Box;
  const y = new Float64Array(problem.rows);
  problem.evaluate(x, y);
  const rows = y.length > 0 ? constraintRows(problem, x) : [];
  const slope = gradient.slice();
  const units = unitsOf(columnLengths, rows);
  const normals: Float64Array[] = [];
  const onBound: number[] = [];
  rows.forEach((row, i) => mu[i] && addScaled(slope, mu[i], row));
  x.forEach((value, j) => {
    const reach = (Math.abs(slope[j]) * units[j] ** 2) / 2;
    const held =
      value <= lower[j] || value >= upper[j] || (slope[j] > 0 ? value - lower[j] : upper[j] - value) <= reach;
    if (!held) return;
    extend(normals, new Float64Array(x.length).fill(1, j, j + 1));
    if (lower[j] < upper[j]) onBound.push(j);
  });
  for (const { cone, start, end } of terms) {
    const isEquality = cone.interval?.[0] === cone.interval?.[1];
    for (let i = start; i < end; i++) {
      const normal = rows[i].map((entry, j) => entry * units[j]);
      if (isEquality || Math.abs(y[i]) <= (Math.abs(mu[i]) * dot(normal, normal)) / 2) extend(normals, normal);
    }
  }
  return { units, onBound, normals };
}

/** The constraints' gradients, without the entries of fixed variables. */
function constraintRows(problem: StandardForm, x: Float64Array): Float64Array[] {
  const { lower, upper } = problem.set.box as Box;
  const jacobian = problem.jacobian();
  const { rowStart, columns } = jacobian;
  const entries = new Float64Array(columns.length);
  jacobian.evaluate(x, new Float64Array(x.length), entries);
  return Array.from({ length: problem.rows }, (_, i) => {
    const row = new Float64Array(x.length);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (lower[columns[k]] < upper[columns[k]]) row[columns[k]] = entries[k];
    }
    return row;
  });
}

/** A variable that no residual depends on gets the move that changes a constraint as much as the others' moves do. */
function unitsOf(columnLengths: Float64Array, rows: readonly Float64Array[]): Float64Array {
  const units = columnLengths.map((length) => (length > 0 ? 1 / length : 0));
  for (let found = true; found && units.includes(0);) {
    found = false;
    for (const row of rows) {
      const change = row.reduce((most, entry, j) => Math.max(most, Math.abs(entry) * units[j]), 0);
      for (let j = 0; change > 0 && j < row.length; j++) {
        if (units[j] > 0 || row[j] === 0) continue;
        units[j] = change / Math.abs(row[j]);
        found ||= units[j] > 0;
      }
    }
  }
  return units.map((unit) => unit || 1);
}

/** Takes the parts along `normals` out of `v`, and returns it. The second pass removes the first one's rounding errors. */
export function projectOut(normals: readonly Float64Array[], v: Float64Array): Float64Array {
  for (let pass = 0; pass < 2; pass++) for (const normal of normals) addScaled(v, -dot(normal, v), normal);
  return v;
}

function extend(normals: Float64Array[], v: Float64Array): void {
  const before = Math.sqrt(dot(v, v));
  const after = Math.sqrt(dot(projectOut(normals, v), v));
  if (after > SETTINGS.dependentAngle * before) normals.push(v.map((entry) => entry / after));
}

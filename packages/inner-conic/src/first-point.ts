// Sizes are taken in equilibrated units, where s is multiplied by the rows' factors and z is divided by them.
import { dot, vectors } from '@alm/core';
import type { Side } from './cone-group.js';
import type { Iterate } from './iterate.js';
import type { Point } from './point.js';
import { settings } from './settings.js';
import { times } from './sparse.js';

/** The identities of K and of its dual. */
type Identities = Pick<Point, 's' | 'z'>;

function identityOf({ system, program }: Iterate): Identities {
  const [s, z] = vectors(2, program.m);
  for (const group of system.groups) {
    group.identity(s, 'primal');
    group.identity(z, 'dual');
  }
  return { s, z };
}

/** Adds multiples of e to s and z, and centres κ. */
function shift(iterate: Iterate, identity: Identities, sAmount: number, zAmount: number): void {
  const { point, equilibration, embedding } = iterate;
  addIdentities(point, identity, sAmount, zAmount, equilibration.rows);
  embedding?.centre(iterate.system.degree);
}

function addIdentities({ s, z }: Point, e: Identities, sAmount: number, zAmount: number, rows: Float64Array): void {
  for (let i = 0; i < s.length; i++) {
    s[i] += (sAmount * e.s[i]) / rows[i];
    z[i] += zAmount * e.z[i] * rows[i];
  }
}

/** Moves s and z inside K, and then so much further that their products are alike (Mehrotra). */
function moveInside(iterate: Iterate, least: number): void {
  const { s, z } = iterate.point;
  const { rows } = iterate.equilibration;
  const identity = identityOf(iterate);
  const inverse = rows.map((factor) => 1 / factor);
  const depth = (v: Float64Array, scales: Float64Array, side: Side): number =>
    -iterate.system.groups.reduce((lowest, group) => Math.min(lowest, group.minEigenvalue(v, scales, side)), 0);
  const { eigenvalueShift, centringShift } = settings.start;
  shift(iterate, identity, eigenvalueShift * depth(s, rows, 'primal'), eigenvalueShift * depth(z, inverse, 'dual'));
  let [sTrace, zTrace] = [0, 0];
  for (let i = 0; i < s.length; i++) {
    sTrace += identity.z[i] * s[i] * rows[i];
    zTrace += identity.s[i] * z[i] * inverse[i];
  }
  const product = centringShift * dot(s, z);
  shift(iterate, identity, Math.max(least, zTrace && product / zTrace), Math.max(least, sTrace && product / sTrace));
}

/** Starts at the point's x, with no guess of the multipliers. Each kind of start took fewer steps on its own kind of problem. */
export function startCold(iterate: Iterate): void {
  iterate.point.s.fill(0);
  iterate.point.z.fill(0);
  if (iterate.embedding) shift(iterate, identityOf(iterate), 1, 1);
  else if (iterate.matrices.length) startLarge(iterate);
  else startLeastSquares(iterate);
}

/** Multiples of the identity that are likely to exceed the solution. */
function startLarge(iterate: Iterate): void {
  const { point, step, program, q, b } = iterate;
  const { rows, columns } = iterate.equilibration;
  const { start, index, values } = program.transposed;
  const order = iterate.matrices.reduce((most, block) => Math.max(most, block.order), 0);
  let [sSize, zSize, square] = [Math.sqrt(order), 0, 0];
  for (let j = 0; j < program.n; j++) {
    let sum = 0;
    for (let k = start[j]; k < start[j + 1]; k++) sum += (values[k] * rows[index[k]]) ** 2;
    const length = columns[j] * Math.sqrt(sum);
    sSize = Math.max(sSize, length);
    zSize = Math.max(zSize, (order * (1 + Math.abs(q[j]) * columns[j])) / (1 + length));
  }
  times(program.a, point.x, step.s);
  for (let i = 0; i < b.length; i++) square += ((step.s[i] + b[i]) * rows[i]) ** 2;
  const { minSize } = settings.start;
  shift(iterate, identityOf(iterate), Math.max(minSize, sSize, Math.sqrt(square)), Math.max(minSize, zSize));
}

/** The shortest s and z that meet the primal and the dual equations, moved inside K. */
function startLeastSquares(iterate: Iterate): void {
  const { point, step, system, residuals } = iterate;
  const { primal, dual } = residuals;
  shift(iterate, identityOf(iterate), 1, 1);
  if (!system.factor(point, residuals.delta)) return;
  // Here W = I, and τ = 1 gives t = 0.
  primal.set(iterate.b);
  dual.fill(0);
  system.solve(residuals, 1, 1, undefined, settings.start.accuracy, step);
  const [x, s] = [step.x.slice(), step.s.slice()];
  primal.fill(0);
  dual.set(iterate.q);
  system.solve(residuals, 1, 1, undefined, settings.start.accuracy, step);
  if (!Number.isFinite(dot(s, step.z))) return;
  point.x.set(x);
  point.s.set(s);
  point.z.set(step.z);
  moveInside(iterate, settings.start.coldShift);
}

/** A new λ leaves a residual that a point close to the boundary could not remove, so it moves inside by as much. */
export function shiftByResidual(iterate: Iterate): void {
  const { primal } = iterate.measures;
  shift(iterate, identityOf(iterate), primal, primal);
  iterate.measure();
}

/** Starts near the point's x and z, where s and the bounds' z are still 0. */
export function startWarm(iterate: Iterate): void {
  const { point, program, residuals } = iterate;
  const { a } = program;
  iterate.measure();
  point.s.set(residuals.primal);
  for (const i of program.equalities) point.s[i] = 0;
  // The bounds take up what is left of the gradient.
  for (let i = program.firstBound; i < program.m; i++) {
    point.z[i] = Math.max(0, a.values[a.start[i]] * residuals.dual[a.index[a.start[i]]]);
  }
  moveInside(iterate, settings.start.warmShift);
}

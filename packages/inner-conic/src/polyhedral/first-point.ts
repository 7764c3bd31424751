// Where the interior steps begin: from nothing, from a guess, and again after they have been blocked.
import { largest, zeros } from '@alm/core';
import type { Iterate } from './iterate.js';
import type { Program } from './program.js';
import { settings } from './settings.js';
import type { System } from './system.js';

const { start: START } = settings;

/**
 * Mehrotra's first point. The v that meets the equalities and is nearest to its bounds, and the least multipliers that
 * balance the gradient there, are moved inside the sides by as much as they are outside.
 */
export function startCold(iterate: Iterate, system: System): void {
  const { xy, z, v, program } = iterate;
  xy.fill(0);
  if (z.length === 0) return iterate.measure();
  const weight = program.linear ? 1 : Math.max(meanOf(program.diagonal), START.leastWeight);
  const [sides, rhs] = [zeros(v.length), zeros(v.length)];
  countSides(program, sides, rhs);
  writeEquations(program, sides, weight, system.values, rhs);
  system.factor(START.shift * weight, START.shift / weight);
  system.solve(rhs, xy);
  z.fill(0);
  iterate.measure();

  rhs.fill(0);
  for (let j = 0; j < program.n; j++) rhs[j] = -program.q[j] - iterate.curvature[j];
  system.solve(rhs, rhs);
  xy.set(rhs.subarray(program.n), program.n);
  moveInside(iterate, takeForces(iterate, sides, weight, rhs));
  iterate.measure();
}

function meanOf(v: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < v.length; j++) sum += v[j];
  return sum / v.length;
}

/** For each entry of v: how many sides it has, and the value nearest to 0 that they allow. */
function countSides({ at, sign, bound }: Program, sides: Float64Array, nearest: Float64Array): void {
  for (let k = 0; k < at.length; k++) {
    sides[at[k]]++;
    if (sign[k] * bound[k] > 0) nearest[at[k]] = bound[k];
  }
}

/** The conditions of min ½xᵀPx + ½·weight·‖v − nearest‖² on the equalities. `rhs` holds `nearest` on entry. */
function writeEquations(
  { n, b, diagonal }: Program,
  sides: Float64Array,
  weight: number,
  out: Float64Array,
  rhs: Float64Array,
): void {
  for (let j = 0; j < n; j++) {
    out[j] = diagonal[j] + (sides[j] > 0 ? weight : START.freePull * weight);
    rhs[j] *= weight;
  }
  out.fill(0, n, n + b.length).fill(-1 / weight, n + b.length, rhs.length);
  rhs.set(b, n);
}

/** Gives each side its slack and its multiplier, of either sign. Returns the largest entry of v or violation. */
function takeForces({ s, z, v, program }: Iterate, sides: Float64Array, weight: number, forces: Float64Array): number {
  const { at, sign, bound, boxSides } = program;
  let reach = 1;
  for (let k = 0; k < at.length; k++) {
    const i = at[k];
    const force = -sign[k] * forces[i] * (k < boxSides ? weight : 1);
    s[k] = sign[k] * (v[i] - bound[k]);
    // Of two sides, one takes the whole force.
    z[k] = sides[i] > 1 && force < 0 ? 0 : force;
    reach = Math.max(reach, Math.abs(v[i]), -s[k]);
  }
  return reach;
}

function moveInside(iterate: Iterate, reach: number): void {
  const { s, z } = iterate;
  const far = START.far * reach;
  const [outsideS, outsideZ] = [START.outside * deficitOf(s), START.outside * deficitOf(z)];
  let sumS = 0;
  let sumZ = 0;
  let product = 0;
  for (let k = 0; k < s.length; k++) {
    s[k] += outsideS;
    z[k] += outsideZ;
    if (s[k] > far) continue;
    sumS += s[k];
    sumZ += z[k];
    product += s[k] * z[k];
  }
  const moveS = Math.max((START.centring * product) / sumZ || 1, START.least);
  const moveZ = Math.max((START.centring * product) / sumS || 1, START.least);
  for (let k = 0; k < s.length; k++) {
    z[k] = (z[k] + moveZ) * (s[k] > far ? far / s[k] : 1);
    s[k] += moveS;
  }
  iterate.leastPrimalSize = START.leastSize * moveS;
  iterate.leastDualSize = START.leastSize * moveZ;
}

/** How far the least entry is below 0. */
function deficitOf(v: Float64Array): number {
  let least = 0;
  for (let k = 0; k < v.length; k++) if (v[k] < least) least = v[k];
  return -least;
}

/** Completes a guess of x and the rows' multipliers with the slacks, and with the bounds' multipliers that balance it. */
export function completeGuess(iterate: Iterate): void {
  const { s, z, residual, sideResidual, program } = iterate;
  const { at, sign, boxSides } = program;
  iterate.measure();
  for (let k = 0; k < at.length; k++) {
    s[k] = Math.max(0, sideResidual[k]);
    z[k] = Math.max(0, k < boxSides ? sign[k] * residual[at[k]] : z[k]);
  }
  iterate.measure();
  iterate.leastPrimalSize = START.leastSize * (iterate.primalSize || 1);
  iterate.leastDualSize = START.leastSize * (Math.max(iterate.dualSize, largest(z)) || 1);
}

/** Moves a point inside its sides by about as much as its residuals will move it. */
export function makeRoom(iterate: Iterate): void {
  const { s, z, residual, sideResidual, program } = iterate;
  const primalSize = iterate.primalSize + iterate.leastPrimalSize;
  const dualSize = iterate.dualSize + iterate.leastDualSize;
  const share = Math.max(
    START.leastWarmShare,
    Math.max(largest(sideResidual), largest(residual, program.n)) / primalSize,
    largest(residual, 0, program.n) / dualSize,
    Math.sqrt(iterate.mu / (primalSize * dualSize)),
  );
  for (let k = 0; k < s.length; k++) {
    s[k] = Math.max(s[k], share * primalSize);
    z[k] = Math.max(z[k], Math.min(share, (share * primalSize) / s[k]) * dualSize);
  }
  iterate.measure();
}

/** Steps stay short when the solution is far larger than the point. This raises each s·z, by its smaller factor. */
export function inflate({ s, z, mu, ratio }: Iterate, factor: number): void {
  const wanted = factor * mu;
  for (let k = 0; k < s.length; k++) {
    s[k] = Math.max(s[k], Math.min(wanted / z[k], Math.sqrt(wanted / ratio)));
    z[k] = Math.max(z[k], wanted / s[k]);
  }
}

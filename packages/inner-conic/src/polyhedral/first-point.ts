import { largest, zeros } from '@alm/core';
import type { InteriorMethod } from './method.js';
import { settings } from './settings.js';

const { start: START } = settings;

/**
 * Mehrotra's first point. The v that meets the equalities and is nearest to its bounds, and the least multipliers that
 * balance the gradient there, are moved inside the sides by as much as they are outside.
 */
export function startCold(method: InteriorMethod): void {
  const { iterate, system } = method;
  const { xy, s, z, program } = iterate;
  const { n, b, q, at, sign, bound, diagonal } = program;
  xy.fill(0);
  if (at.length === 0) return iterate.measure();
  const size = xy.length;
  const pull = zeros(size).fill(START.freePull);
  const nearest = zeros(size);
  for (let k = 0; k < at.length; k++) {
    pull[at[k]] = 1;
    if (sign[k] * bound[k] > 0) nearest[at[k]] = bound[k];
  }
  const rhs = zeros(size);
  const { values } = system;
  let curvature = 0;
  if (!program.linear) for (let j = 0; j < n; j++) curvature += diagonal[j] / n;
  const weight = Math.max(curvature * START.curvature, program.linear ? 1 : 1e-8);
  for (let j = 0; j < n; j++) {
    values[j] = diagonal[j] + weight * pull[j];
    rhs[j] = weight * pull[j] * nearest[j];
  }
  for (let i = n; i < size; i++) {
    values[i] = i < n + b.length ? 0 : -1 / weight;
    rhs[i] = i < n + b.length ? b[i - n] : nearest[i];
  }
  system.factor(START.shift * weight, START.shift / weight);
  system.solve(rhs, xy);
  s.fill(1);
  z.fill(0);
  iterate.measure();

  const force = nearest;
  rhs.fill(0);
  for (let j = 0; j < n; j++) rhs[j] = -q[j] - iterate.curvature[j];
  system.solve(rhs, force);
  for (let j = 0; j < n; j++) force[j] *= weight * pull[j];
  for (let i = n; i < n + b.length; i++) xy[i] = force[i];
  const { v } = iterate;
  for (let k = 0; k < at.length; k++) {
    s[k] = sign[k] * (v[at[k]] - bound[k]);
    z[k] = -sign[k] * force[at[k]];
  }
  moveInside(method);
  iterate.measure();
}

function moveInside(method: InteriorMethod): void {
  const { s, z, v, program } = method.iterate;
  const { at } = program;
  const sides = zeros(v.length);
  for (let k = 0; k < at.length; k++) sides[at[k]]++;
  let [lowestS, lowestZ, reach] = [0, 0, 0];
  for (let k = 0; k < at.length; k++) {
    // Of two sides, one takes the whole force.
    if (sides[at[k]] > 1 && z[k] < 0) z[k] = 0;
    lowestS = Math.min(lowestS, s[k]);
    lowestZ = Math.min(lowestZ, z[k]);
    reach = Math.max(reach, Math.abs(v[at[k]]), -s[k]);
  }
  const far = START.far * Math.max(reach, 1);
  let [sumS, sumZ, product, count] = [0, 0, 0, 0];
  for (let k = 0; k < at.length; k++) {
    s[k] -= START.outside * lowestS;
    z[k] -= START.outside * lowestZ;
    if (s[k] > far) continue;
    sumS += s[k];
    sumZ += z[k];
    product += s[k] * z[k];
    count++;
  }
  const shiftS = Math.max((START.centring * product) / sumZ || 0, (START.least * sumS) / count || 0) || 1;
  const shiftZ = Math.max((START.centring * product) / sumS || 0, (START.least * sumZ) / count || 0) || 1;
  const floorS = Math.max(shiftS, START.floor),
    floorZ = Math.max(shiftZ, START.floor);
  for (let k = 0; k < at.length; k++) {
    z[k] = (z[k] + floorZ) * Math.min(1, far / s[k] || 1);
    s[k] += floorS;
  }
  method.primalFloor = START.sizeFloor * floorS;
  method.dualFloor = START.sizeFloor * floorZ;
}

/** Completes a guess of x and the rows' multipliers with the slacks, and with the bounds' multipliers that balance it. */
export function completeGuess(method: InteriorMethod): void {
  const { iterate } = method;
  const { s, z, residual, sideResidual, program } = iterate;
  const { at, sign, boxSides } = program;
  iterate.measure();
  for (let k = 0; k < at.length; k++) {
    s[k] = Math.max(0, sideResidual[k]);
    z[k] = Math.max(0, k < boxSides ? sign[k] * residual[at[k]] : z[k]);
  }
  iterate.measure();
  method.primalFloor = START.sizeFloor * (iterate.primalSize || 1);
  method.dualFloor = START.sizeFloor * (Math.max(iterate.dualSize, largest(z)) || 1);
}

/** Moves a point inside its sides by about as much as its residuals will move it. */
export function makeRoom(method: InteriorMethod): void {
  const { iterate } = method;
  const { s, z, residual, sideResidual, program } = iterate;
  const primalSize = iterate.primalSize + method.primalFloor;
  const dualSize = iterate.dualSize + method.dualFloor;
  const error = Math.max(
    Math.max(largest(sideResidual), largest(residual, program.n)) / primalSize,
    largest(residual, 0, program.n) / dualSize,
    Math.sqrt(iterate.mu / (primalSize * dualSize)),
  );
  const share = Math.max(START.warmLeast, error);
  for (let k = 0; k < s.length; k++) {
    s[k] = Math.max(s[k], share * primalSize);
    z[k] = Math.max(z[k], Math.min(share, (share * primalSize) / s[k]) * dualSize);
  }
  iterate.measure();
}

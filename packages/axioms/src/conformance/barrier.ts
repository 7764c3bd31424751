import { dot, largest, seededRandom, type Barrier, type Cone } from '@alm/core';
import { uniform } from '../search/random.js';
import { along, scaled, show, written, type Vector } from '../vectors.js';
import type { Faults } from './faults.js';

const TRIALS = 30;
const TOLERANCE = 1e-5;
/** A point this far from a cone, beside its own size, is outside it beyond any rounding. */
const CLEARLY_OUTSIDE = 1e-6;

/** Checks a barrier against itself, and against the cone that the projection defines. */
export function checkBarrier(faults: Faults, cone: Cone, barrier: Barrier): void {
  const { dimension: n } = cone;
  const random = seededRandom(2);
  const project = (y: Vector): Vector => written(n, (out) => cone.project(y, out));
  const centre = written(n, (out) => barrier.centre(out));
  faults.place = `y = ${show(centre)}`;
  faults.require('barrier.centre', Number.isFinite(barrier.value(centre)), 'the barrier is not finite there');
  faults.equal('barrier.centre', 'its projection', project(centre), centre);
  if (faults.list.some(({ check }) => check === 'barrier.centre')) return;
  const dualCentre = written(n, (out) => barrier.gradient(centre, out)).map((entry) => -entry);

  for (let trial = 0; trial < TRIALS; trial++) {
    const [raw, u, v] = [0, 1, 2].map(() => uniform(random, n));
    const nearest = project(raw);
    // By Moreau's decomposition, this is the point of the dual cone that is nearest to −raw.
    const nearestDual = along(nearest, -1, raw);
    const depth = 10 ** -(trial % 3);
    const y = along(nearest, depth / largest(centre), centre);
    faults.place = `y = ${show(y)}`;
    faults.keeping([y, u, v], () => checkDerivatives(faults, barrier, y, u, v));

    faults.place = `y = ${show(raw)}`;
    if (largest(nearestDual) > CLEARLY_OUTSIDE)
      faults.require('barrier.value', barrier.value(raw) === Infinity, 'it must be +∞ outside the cone');
    faults.place = `z = ${show(scaled(-1, raw))}`;
    if (largest(nearest) > CLEARLY_OUTSIDE)
      faults.require('barrier.insideDual', !barrier.insideDual(scaled(-1, raw)), 'z is outside the dual cone');
    const z = along(nearestDual, depth / largest(dualCentre), dualCentre);
    faults.place = `z = ${show(z)}`;
    faults.require('barrier.insideDual', barrier.insideDual(z), 'z is inside the dual cone');
  }
}

function checkDerivatives(faults: Faults, barrier: Barrier, y: Vector, u: Vector, v: Vector): void {
  const n = y.length;
  const value = (at: Vector): Vector => Float64Array.of(barrier.value(at));
  const gradient = (at: Vector): Vector => written(n, (out) => barrier.gradient(at, out));
  const hessianTimes = (at: Vector, w: Vector): Vector => {
    const entries = written(n * n, (out) => barrier.hessian(at, out));
    return at.map((_, i) => dot(entries.subarray(i * n, (i + 1) * n), w));
  };
  const isFinite = Number.isFinite(barrier.value(y));
  faults.require('barrier.value', isFinite, 'it must be finite inside the cone');
  if (!isFinite) return;
  const expected = barrier.value(y) - barrier.degree * Math.log(3);
  faults.equal('barrier.degree', 'F(3·y)', barrier.value(scaled(3, y)), expected);
  faults.slope('barrier.gradient', Float64Array.of(dot(gradient(y), v)), value, y, v, TOLERANCE);
  faults.slope('barrier.hessian', hessianTimes(y, v), gradient, y, v, TOLERANCE);
  faults.require('barrier.hessian', dot(hessianTimes(y, v), v) > 0, 'it must be positive definite');
  if (barrier.third) {
    const third = written(n, (out) => barrier.third?.(y, u, v, out));
    faults.slope('barrier.third', third, (at) => hessianTimes(at, u), y, v, TOLERANCE);
  }
  if (barrier.conjugate) {
    const back = written(n, (out) => barrier.conjugate?.(scaled(-1, gradient(y)), out));
    faults.equal('barrier.conjugate', 'the point for z = −∇F(y)', back, y, TOLERANCE);
  }
}

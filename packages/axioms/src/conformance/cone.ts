import { dot, seededRandom, type Cone, type DividedDifferences, type Spectral } from '@alm/core';
import { interval, intervals } from '@alm/interval';
import { asOperator } from '@alm/phi-kit';
import { requireCone } from '../bind.js';
import { uniform } from '../search/random.js';
import { Space } from '../search/space.js';
import { along, scaled, show, written, type Vector } from '../vectors.js';
import { checkBarrier } from './barrier.js';
import { Faults, type Fault } from './faults.js';

const TRIALS = 60;
const TOLERANCE = 1e-5;

/** Checks that `project` projects onto a closed convex cone, and that each further member agrees with it. */
export function checkCone(cone: Cone): Fault[] {
  requireCone(cone);
  const { dimension: n, interval, weights, order, factors, derivative, spectral } = cone;
  const [faults, random, space] = [new Faults(), seededRandom(1), new Space(cone, true)];
  const project = (y: Vector): Vector => written(n, (out) => cone.project(y, out));
  const ends = !interval || ([0, -Infinity].includes(interval[0]) && [0, Infinity].includes(interval[1]));
  faults.require('interval', ends, 'each end must be 0 or infinite');
  const weighable = !weights || (!!interval && weights.length === n && weights.every((w) => w > 0 && w < Infinity));
  faults.require('weights', weighable, 'they need an interval, and one positive number for each entry');
  faults.require('order', !order || n === (order * (order + 1)) / 2, `a packed matrix does not have ${n} entries`);
  const parted = !factors || factors.reduce((sum, factor) => sum + factor.dimension, 0) === n;
  faults.require('factors', parted, `their dimensions do not add up to ${n}`);
  if (faults.list.length > 0) return faults.list;
  faults.equal('project', 'the projection of 0', project(space.zero.slice()), space.zero);

  for (let trial = 0; trial < TRIALS; trial++) {
    // Shifts towards K and K* reach the regions that a narrow cone would otherwise hide.
    const [raw, other, v] = [0, 1, 2].map(() => uniform(random, n));
    const y = along(raw, (trial % 3) * random(), trial % 2 ? space.inK : space.inPolar);
    faults.place = `y = ${show(y)}`;
    faults.keeping([y, other, v], () => {
      const k = project(y);
      const normal = along(y, -1, k);
      faults.equal('project', 'the projection of the projection', project(k.slice()), k);
      for (const t of [1e-6, 3, 1e6]) {
        faults.equal('project', `the projection of ${t}·y, over ${t},`, scaled(1 / t, project(scaled(t, y))), k);
      }
      faults.equal('project', '⟨y − P(y), P(y)⟩', space.inner(normal, k), 0);
      const outward = Math.max(space.inner(normal, project(other)), 0);
      faults.equal('project', `the positive part of ⟨y − P(y), P(${show(other)})⟩`, outward, 0);
      const alias = y.slice();
      cone.project(alias, alias);
      faults.equal('aliasing', 'the projection in place', alias, k);
      if (interval) {
        const clipped = y.map((entry) => Math.min(Math.max(entry, interval[0]), interval[1]));
        faults.equal('interval', 'y clipped to it', clipped, k);
      }
      if (factors) faults.equal('factors', 'the projection factor by factor', byFactors(factors, y), k);
      if (derivative) {
        const product = written(n, (out) => asOperator(derivative, n)(y)(v, out));
        faults.slope('derivative', product, project, y, v, TOLERANCE);
      }
      if (spectral) checkSpectral(faults, spectral, project, y, other, v);
    });
  }
  if (cone.barrier) checkBarrier(faults, cone, cone.barrier);
  return faults.list;
}

function byFactors(factors: readonly Cone[], y: Vector): Vector {
  const out = y.slice();
  let start = 0;
  for (const factor of factors) {
    const part = out.subarray(start, (start += factor.dimension));
    factor.project(part, part);
  }
  return out;
}

function checkSpectral(
  faults: Faults,
  spectral: Spectral,
  project: (y: Vector) => Vector,
  y: Vector,
  lambda: Vector,
  v: Vector,
): void {
  const [n, { rank }] = [y.length, spectral];
  const eigenvalues = (at: Vector): Vector => written(rank, (out) => spectral.eigenvalues(at, out));
  const components = (at: Vector): Vector => written(rank, (out) => spectral.components(at, lambda, out));
  const identity = written(n, (out) => spectral.identity(out));
  faults.equal('spectral.identity', 'its projection', project(identity), new Float64Array(n));
  faults.equal('spectral.identity', 'its spectrum', eigenvalues(identity), new Float64Array(rank).fill(1));
  const clipped = eigenvalues(y).map((sigma) => Math.min(sigma, 0));
  faults.equal('spectral.eigenvalues', 'the spectrum of P(y)', eigenvalues(project(y)).sort(), clipped.sort());
  faults.equal('spectral.components', 'Σ σᵢ·⟨λ, eᵢ⟩', dot(eigenvalues(y), components(y)), dot(lambda, y));
  const entries = Array.from(y, (entry) => interval(entry));
  const ranges = spectral.enclose?.(intervals, entries);
  if (ranges) {
    const nearest = eigenvalues(y).map((sigma, i) => Math.max(ranges[i]?.lower, Math.min(sigma, ranges[i]?.upper)));
    faults.equal('spectral.enclose', 'the spectrum that it gives', nearest, eigenvalues(y));
  }

  // ψ(t) = t³, whose divided differences are polynomials.
  function cube(at: Vector): DividedDifferences {
    const sigma = eigenvalues(at);
    const table = (entry: (a: number, b: number) => number): Vector =>
      new Float64Array(rank * rank).map((_, k) => entry(sigma[k % rank], sigma[Math.floor(k / rank)]));
    return {
      first: table((a, b) => a * a + a * b + b * b),
      second: table((a, b) => 2 * a + b),
      close: Uint8Array.from(table((a, b) => +(Math.abs(a - b) < 1e-6))),
    };
  }
  const value = (at: Vector): Vector =>
    Float64Array.of(
      dot(
        eigenvalues(at).map((sigma) => sigma ** 3),
        components(at),
      ),
    );
  const gradient = (at: Vector): Vector => written(n, (out) => spectral.gradient(at, lambda, cube(at), out));
  faults.slope('spectral.gradient', Float64Array.of(dot(gradient(y), v)), value, y, v, TOLERANCE);
  const product = written(n, (out) => asOperator(spectral.hessian, n)(y, lambda, cube(y))(v, out));
  faults.slope('spectral.hessian', product, gradient, y, v, TOLERANCE);
}

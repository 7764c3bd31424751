import { dot, largest, seededRandom, type BoundPhi, type Cone, type Phi } from '@alm/core';
import { asOperator } from '@alm/phi-kit';
import { bind } from '../bind.js';
import { checkAxioms, type AxiomReport } from '../check-axioms.js';
import { Probe, type Point } from '../search/probe.js';
import { uniform } from '../search/random.js';
import { search } from '../search/search.js';
import { Space } from '../search/space.js';
import { differentiable } from '../tests/derivative.js';
import { along, scaled, show, written, type Vector } from '../vectors.js';
import { checkBounds } from './bounds.js';
import { Faults, type Fault } from './faults.js';

const TRIALS = 90;
/** These leave room for the numerical derivatives of `@alm/phi-kit`, which have about eight and five digits. */
const FIRST = 1e-5;
const SECOND = 1e-3;

/**
 * Checks a Φ's gradient, curvature, Φ₀, domain, flags and `enclose` against its values on a cone, and that the checker refutes
 * none of the axioms that it claims. A `report` of `checkAxioms` for the same Φ and cone saves repeating that search.
 */
export function checkPhi(phi: Phi, cone: Cone, options?: { readonly report?: AxiomReport }): Fault[] {
  const bound = bind(phi, cone);
  const { axioms } = options?.report?.admissible === bound.admissible ? options.report : checkAxioms(phi, cone);
  const [faults, random, n] = [new Faults(), seededRandom(1), cone.dimension];
  const space = new Space(cone, bound.admissible === 'polar');

  const unfounded = bound.axioms.filter((axiom) => axioms[axiom]?.verdict !== 'passed');
  faults.require('axioms', unfounded.length === 0, `it claims ${unfounded.join(', ')}, which did not pass`);
  const kink = !bound.kinked && search(differentiable, new Probe(bound, space), random, TRIALS);
  faults.require('kinked', !kink, 'Φ has a kink at K, and does not say so');
  const first = written(n, (out) => bound.firstMultiplier(out));
  const inPolar = (lambda: Vector): boolean => largest(space.split(lambda)[0]) === 0;
  const admitted = largest(first) < Infinity && (!space.polarOnly || inPolar(first));
  faults.require('firstMultiplier', admitted, `${show(first)} is not in Λ`);
  const inside = largest(first) > 0 && inPolar(along(first, -1e-6 * largest(first), space.inPolar));
  faults.require('firstMultiplier', !bound.interior || inside, `${show(first)} is not inside K*, as \`interior\` asks`);

  let finite = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const c = 10 ** (2 * random() - 1);
    const y = along(scaled(Math.min(3 / c, 2), uniform(random, n)), (trial % 3) / (2 * c), space.inK);
    const [lambda, v] = [space.multiplier(scaled(2, uniform(random, n))), uniform(random, n)];
    faults.place = `y = ${show(y)}, λ = ${show(lambda)}, c = ${show(c)}`;
    faults.keeping([y, lambda, v], () => {
      const value = bound.value(y, lambda, c);
      faults.require('value', !Number.isNaN(value), 'it is NaN');
      if (Number.isFinite(value)) {
        finite++;
        checkDerivatives(faults, bound, [y, lambda, c], v);
      }
      checkFlags(faults, bound, space, [y, lambda, c]);
      checkLagrange(faults, bound, space, space.polar(lambda), c);
      faults.equal('value', 'a second evaluation', bound.value(y, lambda, c), value);
    });
  }
  checkBounds(faults, bound, space);
  faults.place = '';
  faults.require('value', finite > 0, 'it was finite at no point tried');
  return faults.list;
}

function checkDerivatives(faults: Faults, phi: BoundPhi, [y, lambda, c]: Point, v: Vector): void {
  const n = y.length;
  const gradient = (at: Vector): Vector => written(n, (out) => phi.gradient(at, lambda, c, out));
  const value = (at: Vector): Vector => Float64Array.of(phi.value(at, lambda, c));
  faults.slope('gradient', Float64Array.of(dot(gradient(y), v)), value, y, v, FIRST);
  const { curvature } = phi;
  if (!curvature) return;
  const product = written(n, (out) => asOperator(curvature, n)(y, lambda, c)(v, out));
  faults.slope('curvature', product, gradient, y, v, SECOND);
}

function checkFlags(faults: Faults, phi: BoundPhi, space: Space, [y, lambda, c]: Point): void {
  const value = phi.value(y, lambda, c);
  if (phi.multiplierFree) faults.equal('multiplierFree', 'Φ at λ = 0', phi.value(y, space.zero, c), value);
  const edge = phi.largestPenalty?.(y);
  if (edge === undefined) return;
  const inDomain = (at: number): boolean => phi.value(y, lambda, at) < Infinity;
  const right = edge === Infinity ? inDomain(c) : inDomain(0.99 * edge) && !inDomain(1.01 * edge);
  faults.require('largestPenalty', right, `the domain does not end at c = ${show(edge)}`);
}

function checkLagrange(faults: Faults, phi: BoundPhi, { cone, zero }: Space, lambda: Vector, c: number): void {
  if (!phi.toLagrange) return;
  const mu = written(lambda.length, (out) => phi.toLagrange?.(lambda, out));
  const slope = written(lambda.length, (out) => phi.gradient(zero, lambda, c, out));
  const density = slope.map((entry, i) => entry / (cone.weights?.[i] ?? 1));
  faults.equal('toLagrange', `Φ₀(${show(lambda)}), which is ∇ᵧΦ at y = 0,`, mu, density, FIRST);
  const alias = lambda.slice();
  phi.toLagrange(alias, alias);
  faults.equal('aliasing', 'Φ₀ in place', alias, mu);
  if (!phi.fromLagrange) return;
  phi.fromLagrange(alias, alias);
  const back = written(lambda.length, (out) => phi.fromLagrange?.(mu, out));
  faults.equal('aliasing', 'Φ₀⁻¹ in place', alias, back);
  phi.toLagrange(back, back);
  faults.equal('fromLagrange', 'Φ₀(Φ₀⁻¹(μ))', back, mu, FIRST);
}

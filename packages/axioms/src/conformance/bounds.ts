// Certified bounds never call `value`. They rest on `enclose` or on `slack`, so each must state the same function.
import { largest, seededRandom, type BoundPhi } from '@alm/core';
import { derivatives, interval, intervals, type Interval } from '@alm/interval';
import { hpr } from '@alm/phi-hpr';
import { sharp } from '@alm/phi-rockafellar-wets';
import { HUGE, Probe, type Point } from '../search/probe.js';
import { magnitude, powerOfTen, uniform, vector, WIDE } from '../search/random.js';
import type { Space } from '../search/space.js';
import { along, scaled, show, type Vector } from '../vectors.js';
import type { Faults } from './faults.js';

const TRIALS = 400;
/** The share by which a Φ with `slack` may be off, since it may find its infimum numerically. */
const SLACK = 1e-5;

/** Sets `enclose` and `slack` against `value`, at points of many scales. */
export function checkBounds(faults: Faults, phi: BoundPhi, space: Space): void {
  if (!phi.enclose && !phi.slack) return;
  const [random, n, probe] = [seededRandom(2), space.zero.length, new Probe(phi, space)];
  const promised = phi.slack && (phi.slack === 'norm' ? sharp() : hpr()).bind(space.cone);
  for (let trial = 0; trial < TRIALS; trial++) {
    const c = magnitude(random, 1) * powerOfTen(random(), WIDE.c);
    // Half of the points have c·y near 1, where a Φ changes from one branch to another.
    const y = scaled(trial % 2 ? 1 / c : powerOfTen(random(), WIDE.y), vector(random, n, 1));
    const lambda = space.multiplier(scaled(powerOfTen(random(), WIDE.lambda), vector(random, n, 1)));
    const point: Point = [y, lambda, c];
    faults.place = `y = ${show(y)}, λ = ${show(lambda)}, c = ${show(c)}`;
    if (promised) checkSlack(faults, probe, new Probe(promised, space), point);
    const reach = scaled(largest(y), uniform(random, n).map(Math.abs));
    try {
      faults.keeping([lambda], () => checkEnclosure(faults, phi, probe, point, reach));
    } catch (error) {
      faults.require('enclose', false, `it threw ${String(error)}`);
    }
  }
}

function checkSlack(faults: Faults, probe: Probe, promised: Probe, point: Point): void {
  const [value, wanted] = [probe.value(point), promised.value(point)];
  const allowed = SLACK * Math.min(Math.abs(value), Math.abs(wanted));
  if (!(Math.abs(value - wanted) > allowed)) return;
  const [a, b] = [probe, promised].map((one) => one.bounds([[1, point]]));
  const apart = a[0] - b[1] > allowed || b[0] - a[1] > allowed;
  faults.require('slack', !apart, `Φ is ${show(value)}, and the infimum over the slack is ${show(wanted)}`);
}

/** The formula is run as the searches run it: on a point, on a box around it, and with derivatives. */
function checkEnclosure(faults: Faults, phi: BoundPhi, probe: Probe, point: Point, reach: Vector): void {
  if (!phi.enclose) return;
  const [y, lambda, c] = point;
  const [low, high] = [along(y, -1, reach), along(y, 1, reach)];
  const entries = Array.from(y, (entry) => interval(entry));
  const jets = derivatives(intervals, y.length);
  const ranges: Interval[] = [
    phi.enclose(intervals, entries, lambda, c),
    phi.enclose(
      intervals,
      entries.map((_, i) => interval(low[i], high[i])),
      lambda,
      c,
    ),
    phi.enclose(jets, entries.map(jets.variable), lambda, c).value,
  ];
  const value = probe.value(point);
  for (const range of ranges) {
    if (typeof range?.lower !== 'number') throw new TypeError('the result must be a value of the given arithmetic');
    const { lower, upper, defined } = range;
    if (lower <= value && value <= upper) continue;
    // An infinite value may be an overflow, of a number that the formula has to bound by the largest there is.
    if (value === Infinity && (!defined || upper >= HUGE)) continue;
    const [least, most] = probe.bounds([[1, point]]);
    const given = lower > upper ? 'is not defined' : `gives [${lower}, ${upper}]`;
    const holds = !(lower > most || upper < least) && (lower <= upper || most === Infinity);
    faults.require('enclose', holds, `it ${given}, where \`value\` gives ${value}`);
  }
}

import { dot, largest } from '@alm/core';
import { along, show, type Vector } from '../vectors.js';

/** One way in which a part breaks its contract. */
export interface Fault {
  /** The member or the promise at fault: `gradient`, `B2`. */
  readonly check: string;
  readonly message: string;
}

/** What should agree but for rounding does so to this share of the numbers in play. */
const ROUNDING = 1e-9;
/** One step is too long for a sharp bend, and another too short for a noisy function. A slope must suit one of them. */
const STEPS = [1e-5, 1e-7, 1e-3];

/** Collects the first fault of each check. */
export class Faults {
  readonly list: Fault[] = [];
  /** Where the checks are being made, for messages. */
  place = '';

  require(check: string, holds: boolean, message: string): void {
    if (holds || this.list.some((fault) => fault.check === check)) return;
    this.list.push({ check, message: this.place ? `${message} (${this.place})` : message });
  }

  equal(check: string, what: string, got: Vector | number, wanted: Vector | number, tolerance = ROUNDING): void {
    const [a, b] = [got, wanted].map((value) => (typeof value === 'number' ? Float64Array.of(value) : value));
    const same = a.every((entry, i) => entry === b[i]);
    const close = largest(along(a, -1, b)) <= tolerance * (1 + Math.min(largest(a), largest(b)));
    if (!same && !close) this.require(check, false, `${what} is ${show(got)}, and should be ${show(wanted)}`);
  }

  /** Compares the claimed derivative of `f` at `y` along `v` with central differences, where `f` is finite. */
  slope(check: string, claimed: Vector, f: (y: Vector) => Vector, y: Vector, v: Vector, tolerance: number): void {
    let first: Vector | undefined;
    for (const h of STEPS) {
      const [ahead, behind] = [f(along(y, h, v)), f(along(y, -h, v))];
      const slope = ahead.map((entry, i) => (entry - behind[i]) / (2 * h));
      if (!Number.isFinite(largest(slope))) return;
      const rounding = (4 * Number.EPSILON * largest(ahead)) / h;
      if (largest(along(claimed, -1, slope)) <= tolerance * (Math.sqrt(dot(v, v)) + largest(slope)) + rounding) return;
      first ??= slope;
    }
    this.require(
      check,
      false,
      `along ${show(v)} it gives ${show(claimed)}, and differences give ${show(first ?? NaN)}`,
    );
  }

  /** Runs `body`, which must leave these vectors as they are. */
  keeping(inputs: readonly Vector[], body: () => void): void {
    const copies = inputs.map((input) => input.slice());
    body();
    const kept = inputs.every((input, k) => input.every((entry, i) => Object.is(entry, copies[k][i])));
    this.require('inputs', kept, 'a vector that is only to be read was changed');
  }
}

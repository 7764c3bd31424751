// Problems round a simulation, as plain functions without derivatives. native/scipy-peer.py states the last two again.
import { seededRandom } from '@alm/core';
import { oncePerPoint, type FunctionProblem } from '@alm/solver';
import { advance, HORIZON, INITIAL, MOST_FORCE } from './control.js';

/** How often something has been called. */
export interface Tally {
  calls: number;
}

/** The problem of `controlModel`, with its variables in the same order. Calls of all three functions add up in `tally`. */
export function bandedControl(steps: number, tally: Tally): FunctionProblem {
  const h = HORIZON / steps;
  const [p, v, u] = [0, steps + 1, 2 * steps + 2];
  const times = [...Array(steps).keys()];
  const upper = Array.from({ length: u + steps }, (_, j) => (j < u ? Infinity : MOST_FORCE));
  const counted = (f: (x: number[]) => number[]) => (x: number[]) => (tally.calls++, f(x));
  function defects(x: number[]): number[] {
    const rows: number[] = [];
    for (const t of times) {
      const [position, velocity] = advance([x[p + t], x[v + t]], x[u + t], h);
      rows.push(x[p + t + 1] - position, x[v + t + 1] - velocity);
    }
    return rows;
  }
  return {
    start: upper.map(() => 0),
    lower: upper.map((bound) => -bound),
    upper,
    minimize: { terms: counted((x) => times.map((t) => h * (x[p + t + 1] ** 2 + x[v + t + 1] ** 2 + x[u + t] ** 2))) },
    constraints: {
      initial: { value: counted((x) => [x[p], x[v]]), equals: INITIAL },
      dynamics: { value: counted(defects), equals: 0 },
    },
  };
}

/** The oscillator over a horizon of so many forces, each held for a time `step`, with a floor under its velocity. */
export const RECEDING = { inputs: 40, step: 0.1, mostForce: 1.5, leastVelocity: -0.4 };

/** The plant's state, and the weight of the force in the cost. The cheaper the force, the worse the conditioning. */
export interface Plant {
  state: readonly number[];
  readonly weight: number;
}

/** The cost of some forces from a state, and the velocities on the way. */
export function rollOut({ state, weight }: Plant, forces: readonly number[]): { cost: number; velocities: number[] } {
  let [cost, now] = [0, state];
  const velocities = forces.map((force) => {
    now = advance(now, force, RECEDING.step);
    cost += RECEDING.step * (now[0] ** 2 + now[1] ** 2 + weight * force ** 2);
    return now[1];
  });
  return { cost, velocities };
}

/** One problem for all ticks, which reads the plant's current state. `tally` counts the simulations. */
export function recedingHorizon(plant: Plant, tally: Tally): FunctionProblem {
  const run = oncePerPoint((forces: number[]) => (tally.calls++, rollOut(plant, forces)));
  return {
    start: Array<number>(RECEDING.inputs).fill(0),
    lower: -RECEDING.mostForce,
    upper: RECEDING.mostForce,
    minimize: (forces) => run(forces).cost,
    constraints: { floor: { value: (forces) => run(forces).velocities, lower: RECEDING.leastVelocity } },
  };
}

/** An outbreak in a town, followed for so many days with so many Euler steps in each. */
export const EPIDEMIC = { people: 10_000, days: 120, substeps: 4 };

/** The SEIR model's infectious people on each day, from its rates of contact, onset and recovery, and the first cases. */
export function infectious([contact, onset, recovery, first]: readonly number[]): number[] {
  const { people, days, substeps } = EPIDEMIC;
  let [s, e, i] = [people - first, 0, first];
  return Array.from({ length: days }, () => {
    for (let k = 0; k < substeps; k++) {
      const [infected, ill, recovered] = [(contact * s * i) / people, onset * e, recovery * i];
      [s, e, i] = [s - infected / substeps, e + (infected - ill) / substeps, i + (ill - recovered) / substeps];
    }
    return i;
  });
}

/** Counts with errors of up to 5%, and first guesses that are off by up to a factor of 2 in each parameter. */
export function calibrations(count: number): { counts: number[]; start: number[] }[] {
  const truth = [0.5, 0.25, 0.15, 8];
  const random = seededRandom(1);
  return Array.from({ length: count }, () => ({
    counts: infectious(truth).map((value) => value * (1 + 0.05 * (2 * random() - 1))),
    start: truth.map((value) => value * 2 ** (2 * random() - 1)),
  }));
}

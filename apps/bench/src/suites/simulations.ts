import { seededRandom } from '@alm/core';
import { solve, type Result } from '@alm/solver';
import { ratio, residual, rough, target, targets, type Cell } from '../output/table.js';
import { advance } from '../problems/control.js';
import { calibrations, EPIDEMIC, infectious, RECEDING, recedingHorizon, rollOut } from '../problems/simulations.js';
import { solveWithScipy, type SimulationRun } from '../solvers/scipy.js';
import { sum } from '../statistics.js';
import type { Suite } from '../suite.js';

/** Each episode starts from one of these states, and ends before the oscillator is at rest. */
const EPISODES = [
  [1, 0],
  [0, 1],
  [-1, 0.5],
];
const TICKS = 20;
/** The weights of the force in the cost. */
const WEIGHTS = [1, 0.1, 0.01];
/** SLSQP's tolerances, from its default down. */
const TOLERANCES = [1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12];
/** The most by which a disturbance moves each entry of the state in one tick. */
const DISTURBANCE = 0.01;
const CALIBRATIONS = 20;
/** An objective may exceed the other solver's by this share, and a constraint may be violated by as much. */
const ACCURACY = 1e-6;

/** ALM's solves of some cases, and how to judge a point of each. */
interface Trial {
  readonly cases: object[];
  readonly runs: SimulationRun[];
  readonly judges: ((x: number[]) => { objective: number; violation: number })[];
}

const runOf = ({ x, innerIterations, status }: Result, calls: number): SimulationRun => ({
  x,
  calls,
  steps: innerIterations,
  success: status === 'optimal',
});

const shift = (list: readonly number[]): number[] => [...list.slice(1), list[list.length - 1]];

/** A disturbed closed loop. Every tick but an episode's first counts, and starts from the last solution, shifted. */
export function closedLoop(weight: number, ticks: number): Trial {
  const trial: Trial = { cases: [], runs: [], judges: [] };
  const random = seededRandom(1);
  for (const first of EPISODES) {
    const [plant, tally] = [{ state: first, weight }, { calls: 0 }];
    const problem = recedingHorizon(plant, tally);
    let last: Result = solve(problem);
    for (let tick = 0; tick < ticks; tick++) {
      const state = advance(plant.state, last.x[0], RECEDING.step).map(
        (value) => value + DISTURBANCE * (2 * random() - 1),
      );
      const start = shift(last.x);
      [plant.state, tally.calls] = [state, 0];
      last = solve(problem, {
        warmStart: { x: start, multipliers: { floor: shift(last.multipliers.floor as number[]) } },
      });
      trial.cases.push({ state, weight, start });
      trial.runs.push(runOf(last, tally.calls));
      trial.judges.push((x) => {
        const { cost, velocities } = rollOut({ state, weight }, x);
        return { objective: cost, violation: Math.max(0, RECEDING.leastVelocity - Math.min(...velocities)) };
      });
    }
  }
  return trial;
}

export function calibrate(count: number): Trial {
  const trial: Trial = { cases: calibrations(count), runs: [], judges: [] };
  for (const { counts, start } of calibrations(count)) {
    const misses = (x: number[]): number[] => infectious(x).map((value, day) => value - counts[day]);
    let calls = 0;
    const result = solve({ start, lower: 0, minimize: { residuals: (x) => (calls++, misses(x)) } });
    trial.runs.push(runOf(result, calls));
    trial.judges.push((x) => ({ objective: sum(misses(x).map((miss) => miss ** 2)), violation: 0 }));
  }
  return trial;
}

const mean = (runs: readonly SimulationRun[], key: 'calls' | 'steps'): number =>
  sum(runs.map((run) => run[key])) / runs.length;

/** The worst excess of some runs' objectives over those of the `others`, and their worst violation. */
function errorsOf({ judges }: Trial, runs: readonly SimulationRun[], others = runs): number[] {
  const pairs = judges.map((judge, k) => [judge(runs[k].x), judge(others[k].x)]);
  const excesses = pairs.map(([own, other]) => (other.violation <= ACCURACY ? own.objective / other.objective - 1 : 0));
  return [Math.max(0, ...excesses), Math.max(...pairs.map(([own]) => own.violation))];
}

const isAccurate = (trial: Trial, runs: readonly SimulationRun[], others?: readonly SimulationRun[]): boolean =>
  runs.every(({ success }) => success) && Math.max(...errorsOf(trial, runs, others)) <= ACCURACY;

/** A peer's runs, under the name that the table gives them. */
interface Side {
  readonly name: string;
  readonly runs: SimulationRun[];
}

/** SLSQP with its default tolerance, and then with the loosest at which it is accurate, if that is another. */
function slsqpOn(trial: Trial): Side[] {
  const sides: Side[] = [];
  for (const tolerance of TOLERANCES) {
    const runs = solveWithScipy('tick', { ...RECEDING, tolerance }, trial.cases)?.runs;
    if (!runs) break;
    sides[Math.min(1, sides.length)] = { name: `SLSQP at ${tolerance.toExponential()}`, runs };
    if (Math.max(...errorsOf(trial, runs, trial.runs)) <= ACCURACY) break;
  }
  return sides;
}

/** A row for ALM and for each peer, and ALM's simulations over those of the last, against a bound. ALM's answers must be as good as `references`. */
function compare(
  problem: string,
  trial: Trial,
  peers: Side[],
  bound: number,
  references = peers.at(-1)?.runs,
): { goal: Cell[]; rows: Cell[][] } {
  const peer = peers.at(-1);
  const row = ({ name, runs }: Side, others?: SimulationRun[]): Cell[] => [
    ...[problem, name, runs.length, runs.filter(({ success }) => success).length],
    ...[rough(mean(runs, 'calls')), Math.max(...runs.map(({ calls }) => calls)), rough(mean(runs, 'steps'))],
    ...errorsOf(trial, runs, others).map(residual),
  ];
  const share = ratio(peer && mean(trial.runs, 'calls') / mean(peer.runs, 'calls'));
  const what = `${problem}: simulations over those of ${peer?.name ?? 'SciPy'}`;
  return {
    goal: target(what, share, 'at most', ratio(bound), isAccurate(trial, trial.runs, references)),
    rows: [row({ name: 'ALM', runs: trial.runs }, peer?.runs), ...peers.map((side) => row(side, trial.runs))],
  };
}

export const simulations: Suite = {
  name: 'simulations',
  summary: 'A receding horizon and the calibration of an epidemic model, without derivatives, beside SciPy',
  async run({ sizes }) {
    const horizons = WEIGHTS.map((weight) => {
      const trial = closedLoop(weight, sizes?.[0] ?? TICKS);
      return compare(`Horizon of ${RECEDING.inputs} inputs with weight ${weight}`, trial, slsqpOn(trial), 1);
    });
    const fits = calibrate(sizes?.[0] ?? CALIBRATIONS);
    const scipy = solveWithScipy('calibration', EPIDEMIC, fits.cases);
    // The model has two local minima, so each answer is judged by what SciPy can still gain from there.
    const onward = fits.cases.map((given, k) => ({ ...given, start: fits.runs[k].x }));
    const references = solveWithScipy('calibration', EPIDEMIC, onward)?.runs;
    const all = [
      ...horizons,
      compare('Epidemic', fits, scipy ? [{ name: 'least_squares', runs: scipy.runs }] : [], 1.5, references),
    ];
    const header = ['Problem', 'Solver', 'Solves', 'Solved', 'Mean simulations', 'Most', 'Mean steps'];
    return {
      tables: [
        targets(...all.map(({ goal }) => goal)),
        {
          name: 'runs',
          header: [...header, 'Worst excess of f', 'Worst violation'],
          rows: all.flatMap(({ rows }) => rows),
        },
      ],
      notes: [
        scipy ? `SciPy ${scipy.version}.` : 'SciPy is not installed. `PYTHON` names an interpreter that has it.',
        'Both solvers get the same states and shifted starts, and ALM the shifted multipliers too. A point that SLSQP asks for twice counts once.',
        'The epidemic model has two local minima, which accounts for an excess of f there. `least_squares` must gain nothing from any answer of ALM.',
        "ALM and `least_squares` have their default tolerances. SLSQP is shown with its default, and is compared at the loosest that brings f within 1e-6 of ALM's.",
      ],
    };
  },
};

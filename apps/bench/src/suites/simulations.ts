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
/** The most by which a disturbance moves each entry of the state in one tick. */
const DISTURBANCE = 0.01;
const CALIBRATIONS = 20;
/** ALM's objective may exceed SciPy's by this share, and its constraints may be violated by as much. */
const ACCURACY = 1e-5;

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
export function closedLoop(ticks: number): Trial {
  const trial: Trial = { cases: [], runs: [], judges: [] };
  const random = seededRandom(1);
  for (const first of EPISODES) {
    const [plant, tally] = [{ state: first }, { calls: 0 }];
    const problem = recedingHorizon(plant, tally);
    let last: Result = solve(problem);
    for (let tick = 0; tick < ticks; tick++) {
      const state = advance(plant.state, last.x[0], RECEDING.step).map((value) => value + DISTURBANCE * (2 * random() - 1));
      const start = shift(last.x);
      [plant.state, tally.calls] = [state, 0];
      last = solve(problem, { warmStart: { x: start, multipliers: { floor: shift(last.multipliers.floor as number[]) } } });
      trial.cases.push({ state, start });
      trial.runs.push(runOf(last, tally.calls));
      trial.judges.push((x) => {
        const { cost, velocities } = rollOut(state, x);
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

const mean = (runs: readonly SimulationRun[], key: 'calls' | 'steps'): number => sum(runs.map((run) => run[key])) / runs.length;

/** The rows of both solvers, ALM's simulations over the peer's, and whether ALM's answers are all as good as the peer's. */
function compare(name: string, { runs, judges }: Trial, peer: string, theirs?: SimulationRun[]) {
  const sides = [runs, ...(theirs ? [theirs] : [])].map((side) => side.map(({ x }, k) => judges[k](x)));
  const best = judges.map((_, k) => Math.min(...sides.map((side) => (side[k].violation <= ACCURACY ? side[k].objective : Infinity))));
  const excess = sides.map((side) => Math.max(0, ...side.map(({ objective }, k) => objective / best[k] - 1)));
  const violation = sides.map((side) => Math.max(...side.map((each) => each.violation)));
  const row = (solver: string, side: SimulationRun[], s: number): Cell[] => [
    ...[name, solver, side.length, side.filter(({ success }) => success).length],
    ...[rough(mean(side, 'calls')), Math.max(...side.map(({ calls }) => calls)), rough(mean(side, 'steps'))],
    ...[residual(excess[s]), residual(violation[s])],
  ];
  return {
    rows: [row('ALM', runs, 0), ...(theirs ? [row(peer, theirs, 1)] : [])],
    share: ratio(theirs && mean(runs, 'calls') / mean(theirs, 'calls')),
    right: runs.every(({ success }) => success) && Math.max(excess[0], violation[0]) <= ACCURACY,
  };
}

export const simulations: Suite = {
  name: 'simulations',
  summary: 'A receding horizon and the calibration of an epidemic model, without derivatives, beside SciPy',
  async run({ sizes }) {
    const [loop, fits] = [closedLoop(sizes?.[0] ?? TICKS), calibrate(sizes?.[0] ?? CALIBRATIONS)];
    const slsqp = solveWithScipy('tick', RECEDING, loop.cases);
    const leastSquares = solveWithScipy('calibration', EPIDEMIC, fits.cases);
    const horizon = compare(`Horizon of ${RECEDING.inputs} inputs`, loop, 'SLSQP', slsqp?.runs);
    const epidemic = compare('Epidemic, 4 parameters', fits, 'least_squares', leastSquares?.runs);
    const header = ['Problem', 'Solver', 'Solves', 'Solved', 'Mean simulations', 'Most', 'Mean steps'];
    return {
      tables: [
        targets(
          target("Simulations a tick, over SLSQP's", horizon.share, 'at most', ratio(1), horizon.right),
          target("Simulations to calibrate, over least_squares's", epidemic.share, 'at most', ratio(1.5), epidemic.right),
        ),
        { name: 'runs', header: [...header, 'Worst excess of f', 'Worst violation'], rows: [...horizon.rows, ...epidemic.rows] },
      ],
      notes: [
        slsqp ? `SciPy ${slsqp.version}, with its default tolerances.` : 'SciPy is not installed. `PYTHON` names an interpreter.',
        'Both solvers get the same states and shifted starts, and ALM the shifted multipliers too. A point that SLSQP asks for twice counts once.',
      ],
    };
  },
};

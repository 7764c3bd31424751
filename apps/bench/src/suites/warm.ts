import { seededRandom } from '@alm/core';
import { compile, solve, type Result } from '@alm/solver';
import { measure } from '../check/measure.js';
import { isStationary, reaches } from '../check/verdict.js';
import { duration, ratio, rough, target, targets, type Cell } from '../output/table.js';
import { advance, controlModel, HORIZON } from '../problems/control.js';
import { flatMultipliers } from '../problems/rows.js';
import { median, quantile, sum } from '../statistics.js';
import type { Suite } from '../suite.js';
import { timed } from '../timing.js';

const STEPS = 50;
/** Each episode ends before the oscillator is at rest, where the problem is nearly linear and no bound is active. */
const [EPISODES, TICKS] = [6, 30];
/** The most by which a disturbance moves each entry of the state in one tick. */
const DISTURBANCE = 0.02;

interface Sample {
  readonly seconds: number;
  readonly steps: number;
  readonly right: boolean;
}

/** Steers the oscillator from states on a circle, and solves the problem of each tick both warm and cold. */
function closedLoop(problem: ReturnType<typeof compile>): Record<'warm' | 'cold', Sample[]> {
  const random = seededRandom(1);
  const samples = { warm: [] as Sample[], cold: [] as Sample[] };
  for (let episode = 0; episode < EPISODES; episode++) {
    const angle = (Math.PI * (episode + 0.5)) / EPISODES;
    let state = [1.5 * Math.cos(angle), 1.5 * Math.sin(angle)];
    let last: Result = solve(problem.setParameters({ initial: state }));
    for (let tick = 0; tick < TICKS; tick++) {
      const [force] = last.values.u as number[];
      state = advance(state, force, HORIZON / STEPS).map((value) => value + DISTURBANCE * (2 * random() - 1));
      const warm = timed(() => solve(problem.setParameters({ initial: state }), { warmStart: last }));
      const cold = timed(() => solve(problem.setParameters({ initial: state })));
      for (const [kept, [result, seconds]] of [
        [samples.warm, warm],
        [samples.cold, cold],
      ] as const) {
        const measures = measure(problem, result.x, flatMultipliers(problem, result));
        const right = result.status === 'optimal' && isStationary(measures) && reaches(measures, cold[0].objective, {});
        kept.push({ seconds, steps: result.innerIterations, right });
      }
      [last] = warm;
    }
  }
  return samples;
}

const timesOf = (samples: Sample[]): number[] => samples.map(({ seconds }) => seconds);

function row(name: string, samples: Sample[]): Cell[] {
  const times = [0.5, 0.95, 1].map((share) => duration(quantile(timesOf(samples), share)));
  const steps = sum(samples.map((sample) => sample.steps)) / samples.length;
  return [name, samples.length, samples.filter(({ right }) => right).length, ...times, rough(steps)];
}

export const warm: Suite = {
  name: 'warm',
  summary: `Nonlinear control over ${STEPS} steps in a disturbed closed loop, from the last solution and from cold`,
  async run() {
    const problem = compile(controlModel(STEPS));
    // The first pass warms the compiler up.
    closedLoop(problem);
    const samples = closedLoop(problem);
    const [again, afresh] = [samples.warm, samples.cold].map((kept) => median(timesOf(kept)));
    const right = [...samples.warm, ...samples.cold].every((sample) => sample.right);
    return {
      tables: [
        targets(
          target('Median warm solve', duration(again), 'at most', duration(0.002), right),
          target("Its time over a cold solve's", ratio(again / afresh), 'at most', ratio(1 / 3), right),
        ),
        {
          name: 'runs',
          header: ['Start', 'Solves', 'Solved', 'Median', '95th percentile', 'Slowest', 'Mean inner steps'],
          rows: [row('warm', samples.warm), row('cold', samples.cold)],
        },
      ],
      notes: ['The model is compiled once. Times include `setParameters`, and the last solution is not shifted.'],
    };
  },
};

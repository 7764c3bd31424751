import { seededRandom } from '@alm/core';
import { compile, solve, type Result } from '@alm/solver';
import { measure } from '../check/measure.js';
import { isStationary, reaches } from '../check/verdict.js';
import { duration, memory, ratio, rough, target, targets, type Cell } from '../output/table.js';
import { advance, controlModel, HORIZON } from '../problems/control.js';
import { flatMultipliers } from '../problems/rows.js';
import { deadline, isolated } from '../process/child.js';
import { liveMemory } from '../process/memory.js';
import { median, quantile, sum } from '../statistics.js';
import type { Suite } from '../suite.js';
import { timed } from '../timing.js';

const STEPS = 50;
/** Each episode ends before the oscillator is at rest, where the problem is nearly linear and no bound is active. */
const [EPISODES, TICKS] = [6, 30];
/** The most by which a disturbance moves each entry of the state in one tick. */
const DISTURBANCE = 0.02;
/** Passes of the closed loop before the one that counts. Code that runs once in a solve is slow to be compiled. */
const WARM_UP = 10;
const SOLVES = 100_000;
/** Compiled code and its feedback still grow a little. A leak of one small object in each solve would exceed this. */
const MOST_GROWTH = 1e6;

interface Sample {
  readonly seconds: number;
  readonly steps: number;
  readonly right: boolean;
}

type Compiled = ReturnType<typeof compile>;

/** Steers the oscillator from states on a circle, episode after episode. `tick` solves for one state. */
function steer(problem: Compiled, ticks: number, tick: (initial: number[], last: Result) => Result): void {
  const random = seededRandom(1);
  for (let episode = 0, done = 0; done < ticks; episode++) {
    const angle = (Math.PI * ((episode % EPISODES) + 0.5)) / EPISODES;
    let state = [1.5 * Math.cos(angle), 1.5 * Math.sin(angle)];
    let last: Result = solve(problem.setParameters({ initial: state }));
    for (const end = Math.min(ticks, done + TICKS); done < end; done++) {
      const [force] = last.values.u as number[];
      state = advance(state, force, HORIZON / STEPS).map((value) => value + DISTURBANCE * (2 * random() - 1));
      last = tick(state, last);
    }
  }
}

/** Solves the problem of each tick both warm and cold. */
function closedLoop(problem: Compiled): Record<'warm' | 'cold', Sample[]> {
  const samples = { warm: [] as Sample[], cold: [] as Sample[] };
  steer(problem, EPISODES * TICKS, (initial, warmStart) => {
    const warm = timed(() => solve(problem.setParameters({ initial }), { warmStart }));
    const cold = timed(() => solve(problem.setParameters({ initial })));
    for (const [kept, [result, seconds]] of [
      [samples.warm, warm],
      [samples.cold, cold],
    ] as const) {
      const measures = measure(problem, result.x, flatMultipliers(problem, result));
      const right = result.status === 'optimal' && isStationary(measures) && reaches(measures, cold[0].objective, {});
      kept.push({ seconds, steps: result.innerIterations, right });
    }
    return warm[0];
  });
  return samples;
}

/** The memory in use after a tenth of many warm solves and after all of them, and how many were not optimal. */
const longLoop = {
  name: 'warm-memory',
  async run(solves: number): Promise<{ early: number; late: number; failures: number }> {
    const problem = compile(controlModel(STEPS));
    let failures = 0;
    const memoryAfter = (ticks: number): Promise<number> => {
      steer(problem, ticks, (initial, warmStart) => {
        const result = solve(problem.setParameters({ initial }), { warmStart });
        if (result.status !== 'optimal') failures++;
        return result;
      });
      return liveMemory();
    };
    return { early: await memoryAfter(solves / 10), late: await memoryAfter(solves - solves / 10), failures };
  },
};

const timesOf = (samples: Sample[]): number[] => samples.map(({ seconds }) => seconds);

function row(name: string, samples: Sample[]): Cell[] {
  const times = [0.5, 0.95, 1].map((share) => duration(quantile(timesOf(samples), share)));
  const steps = sum(samples.map((sample) => sample.steps)) / samples.length;
  return [name, samples.length, samples.filter(({ right }) => right).length, ...times, rough(steps)];
}

export const warm: Suite = {
  name: 'warm',
  summary: `Nonlinear control over ${STEPS} steps in a disturbed closed loop, from the last solution and from cold`,
  jobs: [longLoop],
  async run({ sizes: [solves] = [SOLVES], timeLimit }) {
    const problem = compile(controlModel(STEPS));
    for (let pass = 0; pass < WARM_UP; pass++) closedLoop(problem);
    const samples = closedLoop(problem);
    const [again, afresh] = [samples.warm, samples.cold].map((kept) => median(timesOf(kept)));
    const right = [...samples.warm, ...samples.cold].every((sample) => sample.right);
    const outcome = await isolated(longLoop, solves, deadline(timeLimit) + solves * 10 * afresh);
    if (!('output' in outcome)) throw new Error(`The long loop failed: ${outcome.message}`);
    const { early, late, failures } = outcome.output;
    return {
      tables: [
        targets(
          target('Median warm solve', duration(again), 'at most', duration(0.002), right),
          target("Its time over a cold solve's", ratio(again / afresh), 'at most', ratio(1 / 5), right),
          target(
            `Growth in memory over ${solves} warm solves`,
            memory(Math.max(0, late - early)),
            'at most',
            memory(MOST_GROWTH),
            failures === 0,
          ),
        ),
        {
          name: 'runs',
          header: ['Start', 'Solves', 'Solved', 'Median', '95th percentile', 'Slowest', 'Mean inner steps'],
          rows: [row('warm', samples.warm), row('cold', samples.cold)],
        },
      ],
      notes: [
        'The model is compiled once. Times include `setParameters`, and the last solution is not shifted.',
        `After a collection, the heap and all buffers hold ${early} bytes a tenth of the way through the long loop, and ${late} at its end.`,
      ],
    };
  },
};

import { solve } from '@alm/solver';
import { entrantsOf, type Entrant } from '../contest.js';
import { duration, percentage, rough, type Cell } from '../output/table.js';
import { PhaseClock, PHASES } from '../phases.js';
import { listProblems, readFile } from '../problems/folder.js';
import { generateProblems } from '../problems/generated.js';
import { Child, deadline } from '../process/child.js';
import type { Answer } from '../solvers/contender.js';
import { ipopt } from '../solvers/ipopt.js';
import { geometricMean } from '../statistics.js';
import type { Settings, Suite } from '../suite.js';
import { timed } from '../timing.js';

interface Split {
  readonly status: string;
  readonly steps: number;
  readonly seconds: number;
  /** The share of each phase, and then of the rest. */
  readonly shares: readonly number[];
}

let clock: PhaseClock | undefined;

const splitJob = {
  name: 'phases',
  run({ path, timeLimit }: { path: string; timeLimit: number }): Split {
    if (!clock) (clock = new PhaseClock()).watchKernels();
    const watch = clock;
    const file = readFile(path);
    watch.take();
    const [{ status, innerIterations }, seconds] = timed(() =>
      solve(watch.watchProblem(watch.around('Set-up', () => file.build())()), { timeLimit }),
    );
    const shares = watch.take().map((part) => part / seconds);
    return {
      status,
      steps: innerIterations,
      seconds,
      shares: [...shares, shares.reduce((rest, part) => rest - part, 1)],
    };
  },
};

async function peerAnswer(path: string, peer: Entrant | undefined, settings: Settings): Promise<Answer | undefined> {
  if (!peer) return undefined;
  const { timeLimit, scratch } = settings;
  const outcome = await peer.solve({ path, timeLimit, repeatFor: 0, scratch }, readFile(path).build());
  return 'output' in outcome ? outcome.output : undefined;
}

/** Over the problems that both call optimal, or that ALM does if there is no peer. Each problem counts the same. */
function summary(pairs: readonly [Split, Answer | undefined][]): Cell[] {
  const solved = pairs.filter(([own, peer]) => own.status === 'optimal' && (peer?.status ?? 'optimal') === 'optimal');
  const mean = (figure: (own: Split, peer?: Answer) => number | undefined): number =>
    geometricMean(solved.map(([own, peer]) => figure(own, peer) ?? NaN));
  const share = (k: number): number => solved.reduce((sum, [own]) => sum + own.shares[k], 0) / solved.length;
  return [
    solved.length,
    duration(mean((own) => own.seconds)),
    ...[...PHASES, 'Rest'].map((_, k) => percentage(share(k))),
    // A problem may be solved without a step.
    rough(mean((own) => Math.max(1, own.steps))),
    rough(mean((_, peer) => (peer?.steps === undefined ? NaN : Math.max(1, peer.steps)))),
    duration(mean((_, peer) => peer?.seconds)),
  ];
}

export const phases: Suite = {
  name: 'phases',
  summary: "Where the time goes on a folder's .nl files or on generated ones, and the steps taken beside Ipopt's",
  jobs: [splitJob],
  async run(settings) {
    const entries = settings.folder ? listProblems(settings) : generateProblems(settings);
    const [peer] = entrantsOf([ipopt], settings.scratch) as (Entrant | undefined)[];
    const { timeLimit } = settings;
    const child = new Child();
    const pairs: [Split, Answer | undefined][] = [];
    const rows: Cell[][] = [];
    for (const { name, path } of entries.filter((entry) => /\.nl(\.gz)?$/i.test(entry.path))) {
      const outcome = await child.run(splitJob, { path, timeLimit }, deadline(timeLimit));
      if ('failure' in outcome) {
        rows.push([name, `${outcome.failure}: ${outcome.message}`]);
        continue;
      }
      const { status, seconds, shares, steps } = outcome.output;
      const answer = await peerAnswer(path, peer, settings);
      pairs.push([outcome.output, answer]);
      rows.push([
        name,
        status,
        duration(seconds),
        ...shares.map(percentage),
        steps,
        answer?.steps,
        duration(answer?.seconds),
      ]);
      settings.progress(`${name}: ${status}`);
    }
    child.close();
    const figures = ['Time', ...PHASES, 'Rest', 'Steps', "Ipopt's steps", "Ipopt's time"];
    return {
      tables: [
        { name: 'summary', header: ['Problems', ...figures], rows: [summary(pairs)] },
        { name: 'runs', header: ['Problem', 'Status', ...figures], rows },
      ],
      notes: [
        'One process solves all the problems in turn. The answers are not checked here, and the clocks add a little time.',
        'Set-up is building the problem and planning its derivatives. Derivatives include the values of the functions.',
        "The rest is scaling, the stopping test, the inner solver's own arithmetic, and all work on a rewritten problem's functions.",
        'The summary has the mean of the shares, and geometric means of times and steps.',
        `ipopt: ${peer?.version ?? 'not installed'}.`,
      ],
    };
  },
};

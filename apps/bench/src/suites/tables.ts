import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readProblem } from '@alm/formats';
import { solve } from '@alm/solver';
import { measure } from '../check/measure.js';
import { verdictOf } from '../check/verdict.js';
import { duration, memory, ratio, target, targets, type Cell } from '../output/table.js';
import { flatMultipliers } from '../problems/rows.js';
import { transportFiles } from '../problems/transport.js';
import { deadline, isolated } from '../process/child.js';
import type { Suite } from '../suite.js';
import { timed } from '../timing.js';

/** Building may grow this much faster than the routes: 12 times for 10 times as many. */
const SLACK = 1.2;

const job = {
  name: 'tables',
  run({ folder, timeLimit }: { folder: string; timeLimit: number }) {
    const read = (name: string): Buffer => readFileSync(join(folder, name));
    const file = 'transport.yaml';
    const [problem, building] = timed(() => readProblem(read(file), { file, tables: read }).build());
    const [result, solving] = timed(() => solve(problem, { timeLimit }));
    const { status, objective } = result;
    const verdict = verdictOf(status, measure(problem, result.x, flatMultipliers(problem, result)), {}, {});
    return { routes: problem.start.length, status, verdict, objective, building, solving };
  },
};

export const tables: Suite = {
  name: 'tables',
  summary: 'A transport plan over 10,000 and 100,000 routes, read from three CSV files',
  jobs: [job],
  async run({ sizes = [10_000, 100_000], scratch, timeLimit, progress }) {
    const rows: Cell[][] = [];
    const runs = [];
    for (const size of sizes) {
      progress(`${size} routes`);
      for (const [name, text] of Object.entries(transportFiles(size))) writeFileSync(join(scratch, name), text);
      const outcome = await isolated(job, { folder: scratch, timeLimit }, deadline(timeLimit));
      const failed = { routes: size, verdict: 'unsolved', objective: NaN, building: NaN, solving: NaN };
      const run =
        'output' in outcome ? outcome.output : { ...failed, status: `${outcome.failure}: ${outcome.message}` };
      const peak = memory(outcome.peakMemory);
      runs.push({ ...run, peak });
      rows.push([
        run.routes,
        run.status,
        run.verdict,
        run.objective,
        duration(run.building),
        duration(run.solving),
        peak,
      ]);
    }
    const [first, last] = [runs[0], runs[runs.length - 1]];
    const right = runs.every(({ verdict }) => verdict === 'solved');
    const allowed = ratio((SLACK * sizes[sizes.length - 1]) / sizes[0]);
    return {
      tables: [
        targets(
          target('Peak memory of the last', last.peak, 'at most', memory(1e9), right),
          target(
            'Building over solving, for the last',
            ratio(last.building / last.solving),
            'at most',
            ratio(1),
            right,
          ),
          target(
            'Building the last over building the first',
            ratio(last.building / first.building),
            'at most',
            allowed,
            right,
          ),
        ),
        {
          name: 'runs',
          header: ['Routes', 'Status', 'Verdict', 'Objective', 'Building', 'Solving', 'Peak memory'],
          rows,
        },
      ],
      notes: ['Each is the first solve of a new process. Building includes reading the model and its three tables.'],
    };
  },
};

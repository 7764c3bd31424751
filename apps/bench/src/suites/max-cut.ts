import { seededRandom } from '@alm/core';
import { semidefiniteProgram, solve } from '@alm/solver';
import { cutBounds } from '../check/cut-gap.js';
import { duration, memory, ratio, target, targets, type Cell, type Quantity } from '../output/table.js';
import { upTo, type Edge } from '../problems/generated.js';
import { deadline, isolated } from '../process/child.js';
import type { Suite } from '../suite.js';
import { timed } from '../timing.js';

/** Unlike `residual`, it has enough digits to be compared with the target. */
const showGap = (value?: number): Quantity | undefined =>
  value === undefined ? undefined : { value, text: value.toExponential(2) };

const GAP = 1e-4;
/** A solve may use up its whole tolerance, and measures the gap a little differently from the check. */
const TOLERANCE = 9e-5;
/** Time may grow this much faster than the graph: 30 times for 10 times the nodes. */
const SLACK = 3;

/** Three edges for each node, so that a node has six on average. An edge that is drawn twice counts twice. */
function randomEdges(order: number): Edge[] {
  const random = seededRandom(order);
  return upTo(3 * order).map(() => {
    const i = Math.floor(random() * order);
    return [i, (i + 1 + Math.floor(random() * (order - 1))) % order];
  });
}

const job = {
  name: 'max-cut',
  run({ order, timeLimit }: { order: number; timeLimit: number }) {
    const constant = randomEdges(order).flatMap(([i, j]) => [
      [i, j, 0.25],
      [i, i, -0.25],
      [j, j, -0.25],
    ]);
    const cut = { order, constant, terms: upTo(order).map((i) => [[i, i, 1]]) };
    const [{ status, x, factors, inner }, seconds] = timed(() =>
      solve(semidefiniteProgram({ minimize: cut.terms.map(() => 1), constraints: { cut } }), {
        tolerance: TOLERANCE,
        timeLimit,
      }),
    );
    return { status, x, factor: factors?.multipliers?.cut, inner, seconds };
  },
};

export const maxCut: Suite = {
  name: 'max-cut',
  summary: 'The max-cut relaxation of sparse random graphs with 2,000 and 20,000 nodes',
  jobs: [job],
  timeLimit: 300,
  async run({ sizes = [2000, 20_000], timeLimit }) {
    const rows: Cell[][] = [];
    const runs: { solved: boolean; gap?: number; seconds?: number; peakMemory?: number }[] = [];
    for (const order of sizes.map((size) => Math.max(2, size))) {
      const outcome = await isolated(job, { order, timeLimit }, deadline(timeLimit));
      const { x, factor, inner, seconds } = 'output' in outcome ? outcome.output : ({} as Record<string, undefined>);
      const status = 'output' in outcome ? outcome.output.status : `${outcome.failure}: ${outcome.message}`;
      const bounds = x && factor && cutBounds(randomEdges(order), x, factor);
      const gap = bounds && (bounds.upper - bounds.lower) / bounds.upper;
      const { peakMemory } = outcome;
      runs.push({ solved: status === 'optimal' && gap !== undefined && gap <= GAP, gap, seconds, peakMemory });
      const figures = [bounds?.lower, bounds?.upper, showGap(gap), duration(seconds), memory(peakMemory)];
      rows.push([order, status, inner, factor?.[0].length, ...figures]);
    }
    const last = runs.length - 1;
    const right = runs.every(({ solved }) => solved);
    const growth = ratio((runs[last].seconds ?? NaN) / (runs[0].seconds ?? NaN));
    const header = ['Nodes', 'Status', 'Inner solver', 'Rank', 'At least', 'At most', 'Gap', 'Time', 'Peak memory'];
    return {
      tables: [
        targets(
          target('Relative gap of the last', showGap(runs[last].gap), 'at most', showGap(GAP), right),
          target('Peak memory of the last', memory(runs[last].peakMemory), 'at most', memory(1e9), right),
          target('Time of the last over the first', growth, 'at most', ratio((SLACK * sizes[last]) / sizes[0]), right),
        ),
        { name: 'runs', header, rows },
      ],
      notes: [
        `Each is the first solve of a new process, with the tolerance ${TOLERANCE} and a limit of ${timeLimit} s.`,
        "The bounds on the optimum are worked out afterwards, from the edges, x and the multiplier's factor.",
      ],
    };
  },
};

import { compile, solve, type Result } from '@alm/solver';
import { measure } from '../check/measure.js';
import { reaches } from '../check/verdict.js';
import { duration, ratio, residual, rough, target, targets, type Cell } from '../output/table.js';
import { controlModel, stepsFor } from '../problems/control.js';
import { bandedControl } from '../problems/simulations.js';
import { median } from '../statistics.js';
import type { Suite } from '../suite.js';
import { timed } from '../timing.js';

/** Each size is solved so often, and the median time counts. */
const TURNS = 5;

interface Run {
  readonly result: Result;
  readonly calls: number;
  readonly measures: ReturnType<typeof measure>;
  readonly right: boolean;
  readonly seconds: number;
}

function runAt(variables: number, timeLimit: number): Run {
  const steps = stepsFor(variables);
  const turns = Array.from({ length: TURNS }, () => {
    const tally = { calls: 0 };
    const [result, seconds] = timed(() => solve(bandedControl(steps, tally), { timeLimit }));
    return { result, seconds, ...tally };
  });
  const [{ result, calls }] = turns;
  const formulas = compile(controlModel(steps));
  const measures = measure(formulas, result.x);
  const right = result.status === 'optimal' && reaches(measures, solve(formulas).objective, {});
  return { result, calls, measures, right, seconds: median(turns.map(({ seconds }) => seconds)) };
}

export const banded: Suite = {
  name: 'banded',
  summary: 'Control with 60, 600 and 6,000 variables, as plain functions without derivatives or patterns',
  async run({ sizes = [60, 600, 6000], timeLimit }) {
    const runs = sizes.map((size) => runAt(size, timeLimit));
    const [small, middle, large] = runs;
    const goals: Cell[][] = [];
    if (middle) {
      const growth = ratio(middle.calls / small.calls);
      goals.push(
        target(
          `Calls at ${sizes[1]} variables, over those at ${sizes[0]}`,
          growth,
          'at most',
          ratio(3),
          small.right && middle.right,
        ),
      );
      goals.push(target(`Calls at ${sizes[1]} variables`, rough(middle.calls), 'at most', rough(5000), middle.right));
    }
    if (large) {
      const growth = ratio(large.seconds / middle.seconds);
      goals.push(
        target(
          `Time at ${sizes[2]} variables, over that at ${sizes[1]}`,
          growth,
          'at most',
          ratio(15),
          middle.right && large.right,
        ),
      );
    }
    const rows = runs.map(({ result, calls, measures, right, seconds }): Cell[] => [
      ...[
        result.x.length,
        right ? 'solved' : result.status === 'optimal' ? 'wrong' : result.status,
        measures.objective,
      ],
      ...[residual(measures.violation), calls, result.innerIterations, duration(seconds)],
    ]);
    return {
      tables: [
        targets(...goals),
        { name: 'runs', header: ['Variables', 'Verdict', 'Objective', 'Violation', 'Calls', 'Steps', 'Time'], rows },
      ],
      notes: [
        'The objective is given by its terms. Calls are those of all three functions together, probing and scaling included.',
        'Each answer is checked against the same problem in formulas.',
      ],
    };
  },
};

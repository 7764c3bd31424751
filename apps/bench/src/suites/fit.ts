import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fit as fitCurve } from '@alm/fit';
import { readTable } from '@alm/formats';
import { installedVersion } from '../home.js';
import { duration, memory, ratio, residual, target, targets, type Cell } from '../output/table.js';
import { CURVES, errorOf, pointsOf, referenceOf, type Curve } from '../problems/curves.js';
import { deadline, isolated } from '../process/child.js';
import { ACCURACY, fitInNode, fitWithScipy, MARQUARDT, SCIPY, type FitRun } from '../solvers/curve-fitters.js';
import { withPrefixes, type Settings, type Suite } from '../suite.js';
import { timed } from '../timing.js';

/** How many times as fast as each peer ALM is to be. */
const SPEEDS = { [MARQUARDT]: 3, [SCIPY]: 1 };
/** The file has this many times the rows of the largest size. */
const LARGER = 10;

const job = {
  name: 'fit-file',
  run({ path, formula, start }: { path: string } & Pick<Curve, 'formula' | 'start'>) {
    const [data, reading] = timed(() => readTable(readFileSync(path)));
    const { status, values, seconds } = fitCurve({ formula, data, start });
    return { status, x: Object.keys(start).map((name) => values[name]), reading, seconds };
  },
};

const given = (hasSlopes: boolean): string => (hasSlopes ? 'with derivatives' : 'function alone');

/** ALM against each peer's quickest run that is accurate. */
function speedTargets(label: string, [ours, ...others]: readonly FitRun[], reference: readonly number[]): Cell[][] {
  const isRight = ({ x }: FitRun): boolean => errorOf(x, reference) <= ACCURACY;
  return Object.entries(SPEEDS).flatMap(([peer, speed]) =>
    [false, true].map((hasSlopes) => {
      const runs = others.filter((run) => run.solver === peer && run.hasSlopes === hasSlopes && isRight(run));
      const figure = runs.length > 0 ? Math.min(...runs.map(({ seconds }) => seconds)) / ours.seconds : undefined;
      return target(
        `${label}: speed over ${peer}, ${given(hasSlopes)}`,
        ratio(figure),
        'at least',
        ratio(speed),
        isRight(ours),
      );
    }),
  );
}

async function fromFile(
  curve: Curve,
  size: number,
  { scratch, timeLimit }: Settings,
): Promise<[target: Cell[], row: Cell[]]> {
  const points = pointsOf(curve, size);
  const path = join(scratch, 'points.csv');
  writeFileSync(path, `t,y\n${Array.from(points.t, (t, i) => `${t},${points.y[i]}\n`).join('')}`);
  const outcome = await isolated(job, { path, formula: curve.formula, start: curve.start }, deadline(timeLimit));
  const run = 'output' in outcome ? outcome.output : undefined;
  const error = run && errorOf(run.x, referenceOf(curve, points));
  const right = run?.status === 'optimal' && (error as number) <= ACCURACY;
  const peak = memory(outcome.peakMemory);
  const status = 'output' in outcome ? outcome.output.status : `${outcome.failure}: ${outcome.message}`;
  return [
    target(`${curve.name}, ${size} rows from a file: peak memory`, peak, 'at most', memory(1e9), right),
    [curve.name, size, status, residual(error), duration(run?.reading), duration(run?.seconds), peak],
  ];
}

export const fit: Suite = {
  name: 'fit',
  summary: "Curves of five parameters on 100 and 100,000 rows, beside ml-levenberg-marquardt and SciPy's least_squares",
  jobs: [job],
  async run(settings) {
    const { sizes = [100, 100_000], prefixes, repeatFor, progress } = settings;
    const curves = withPrefixes(CURVES, prefixes);
    const [figures, rows]: Cell[][][] = [[], []];
    let scipy: string | undefined;
    for (const size of sizes) {
      for (const curve of curves) {
        progress(`${curve.name} ${size}`);
        const points = pointsOf(curve, size);
        const task = { curve, points, reference: referenceOf(curve, points), seconds: repeatFor };
        const python = fitWithScipy(task);
        const runs = [...(await fitInNode(task)), ...(python?.runs ?? [])];
        scipy ??= python?.version;
        figures.push(...speedTargets(`${curve.name}, ${size} rows`, runs, task.reference));
        for (const { solver, hasSlopes, setting, x, seconds } of runs) {
          const input = solver === 'alm' ? 'formula' : given(hasSlopes);
          rows.push([
            curve.name,
            size,
            solver,
            input,
            setting,
            residual(errorOf(x, task.reference)),
            duration(seconds),
          ]);
        }
      }
    }
    const [limit, large] = await fromFile(curves[0], LARGER * Math.max(...sizes), settings);
    const versions = Object.entries({ [MARQUARDT]: installedVersion(MARQUARDT), [SCIPY]: scipy });
    return {
      tables: [
        targets(...figures, limit),
        { name: 'runs', header: ['Curve', 'Rows', 'Solver', 'Given', 'Setting', 'Error', 'Time'], rows },
        {
          name: 'file',
          header: ['Curve', 'Rows', 'Status', 'Error', 'Reading', 'Fitting', 'Peak memory'],
          rows: [large],
        },
      ],
      notes: [
        `All have the same start, and must reach a relative error of ${ACCURACY} in every parameter. Times are medians of repeated fits.`,
        "ALM's time includes the standard errors and the other statistics, which the peers do not compute. It compiles a formula once.",
        'Each solver is stopped as early as that accuracy allows, by a setting that was found beforehand. The targets use those runs.',
        `${versions.map(([name, version]) => `${name} ${version ?? 'did not run'}`).join('; ')}.`,
      ],
    };
  },
};

import { fit } from '@alm/fit';
import { installedVersion } from '../home.js';
import { errorOf, type Curve, type Points } from '../problems/curves.js';
import { race } from '../timing.js';
import { runPython } from './scipy.js';

/** The relative error within which every parameter must lie. */
export const ACCURACY = 1e-6;
/** Where ml-levenberg-marquardt converges at all, it needs about half as many. */
const MOST_ITERATIONS = 20;
/** Its default step of 0.1 for differences is too long to reach the accuracy at all. */
const DIFFERENCE = 1e-8;

/** V8 takes some thousand small fits to compile ALM, so these race this many times as long as SciPy is repeated. */
const LONGER = 6;

export const [MARQUARDT, SCIPY] = ['ml-levenberg-marquardt', 'SciPy'];

export interface Task {
  readonly curve: Curve;
  readonly points: Points;
  readonly reference: readonly number[];
  /** For repeating each measurement. */
  readonly seconds: number;
}

export interface FitRun {
  readonly solver: string;
  /** It was given hand-written derivatives. */
  readonly hasSlopes: boolean;
  readonly setting: string;
  readonly x: readonly number[];
  readonly seconds: number;
}

type Entrant = Omit<FitRun, 'x' | 'seconds'> & { run(): number[] };

/** ALM and, if it is installed, ml-levenberg-marquardt, which take turns. */
export async function fitInNode(task: Task): Promise<FitRun[]> {
  const entrants = [...almEntrants(task), ...(await marquardtEntrants(task))];
  const times = race(
    entrants.map((entrant) => entrant.run),
    LONGER * task.seconds,
  );
  return entrants.map(({ run, ...entrant }, k) => ({ ...entrant, x: run(), seconds: times[k] }));
}

/** At the loosest tolerance that gives the accuracy, as the peers run, and then with its defaults. */
function almEntrants({ curve: { formula, start }, points, reference }: Task): Entrant[] {
  const entrant = (tolerance?: number): Entrant => ({
    solver: 'alm',
    hasSlopes: false,
    setting: tolerance ? `tolerance ${tolerance.toExponential()}` : 'defaults',
    run() {
      const { status, values } = fit({ formula, data: { ...points }, start, tolerance });
      return Object.keys(start).map((name) => (status === 'optimal' ? values[name] : NaN));
    },
  });
  const loosest = [1e-2, 1e-3, 1e-4, 1e-5].map(entrant).find(({ run }) => errorOf(run(), reference) <= ACCURACY);
  return loosest ? [loosest, entrant()] : [entrant()];
}

async function marquardtEntrants({ curve, points, reference }: Task): Promise<Entrant[]> {
  if (!installedVersion(MARQUARDT)) return [];
  // A name in a variable is out of the bundler's sight.
  const { levenbergMarquardt } = await import(MARQUARDT);
  const data = { x: points.t, y: points.y };
  return [false, true].map((hasSlopes) => {
    const options = {
      initialValues: Object.values(curve.start),
      errorTolerance: 0,
      gradientDifference: DIFFERENCE,
      jacobianFunction: hasSlopes ? curve.slopes : undefined,
      maxIterations: 1,
    };
    const run = (): number[] => levenbergMarquardt(data, curve.value, options).parameterValues;
    while (options.maxIterations < MOST_ITERATIONS && !(errorOf(run(), reference) <= ACCURACY)) options.maxIterations++;
    return { solver: MARQUARDT, hasSlopes, setting: `${options.maxIterations} iterations`, run };
  });
}

export function fitWithScipy({
  curve,
  points,
  reference,
  seconds,
}: Task): { version: string; runs: FitRun[] } | undefined {
  const [t, y, start] = [[...points.t], [...points.y], Object.values(curve.start)];
  const job = { curve: curve.name, t, y, start, reference, accuracy: ACCURACY, seconds };
  const output = runPython<{ version: string; runs: Omit<FitRun, 'solver'>[] }>('scipy-fit.py', job);
  return output && { version: output.version, runs: output.runs.map((run) => ({ ...run, solver: SCIPY })) };
}

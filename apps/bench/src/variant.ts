import { solve } from '@alm/solver';
import { measure } from './check/measure.js';
import { verdictOf, type Verdict } from './check/verdict.js';
import { duration, type Table } from './output/table.js';
import { readFile, type Entry } from './problems/folder.js';
import { flatMultipliers } from './problems/rows.js';
import { Child, deadline } from './process/child.js';
import { timed } from './timing.js';

/** Options of `solve` that make a variant of the method. */
export interface Variant {
  readonly phi?: string;
  readonly multipliers?: string;
  readonly penalty?: string;
  readonly textbook?: boolean;
}

/** One problem under one variant. If its process failed, the figures are NaN and the parts are missing. */
export interface VariantRun {
  readonly name: string;
  readonly phi?: readonly string[];
  readonly inner?: string;
  readonly status: string;
  readonly verdict: Verdict;
  readonly iterations: number;
  readonly innerIterations: number;
  readonly seconds: number;
}

type Options = Variant & { readonly timeLimit: number };

export const variantJob = {
  name: 'variant',
  run({ entry, options }: { entry: Entry; options: Options }): VariantRun {
    const file = readFile(entry.path);
    const [problem, building] = timed(() => file.build());
    const [result, solving] = timed(() => solve(problem, options));
    const { phi, inner, status, iterations, innerIterations } = result;
    const measures = measure(problem, result.x, flatMultipliers(problem, result));
    const verdict = verdictOf(status, measures, entry.reference, problem);
    return { name: entry.name, phi, inner, status, verdict, iterations, innerIterations, seconds: building + solving };
  },
};

/** Solves the problems in a process of their own, so that no variant finds the compiler warmed up by another. */
export async function runVariant(entries: readonly Entry[], options: Options): Promise<VariantRun[]> {
  const child = new Child();
  const runs: VariantRun[] = [];
  for (const entry of entries) {
    const outcome = await child.run(variantJob, { entry, options }, deadline(options.timeLimit));
    if ('output' in outcome) runs.push(outcome.output);
    else {
      const status = `${outcome.failure}: ${outcome.message}`;
      runs.push({ name: entry.name, status, verdict: 'unsolved', iterations: NaN, innerIterations: NaN, seconds: NaN });
    }
  }
  child.close();
  return runs;
}

/** Every run, for the CSV file. */
export function variantTable(title: string, variants: ReadonlyMap<string, readonly VariantRun[]>): Table {
  return {
    name: 'runs',
    csvOnly: true,
    header: [title, 'Problem', 'Verdict', 'Status', 'Iterations', 'Inner steps', 'Time'],
    rows: [...variants].flatMap(([variant, runs]) =>
      runs.map(({ name, verdict, status, iterations, innerIterations, seconds }) => [
        ...[variant, name, verdict, status],
        ...(Number.isNaN(seconds)
          ? [undefined, undefined, undefined]
          : [iterations, innerIterations, duration(seconds)]),
      ]),
    ),
  };
}

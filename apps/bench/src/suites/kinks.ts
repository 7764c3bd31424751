import type { Run } from '../contest.js';
import { compileAndSolve, firstSolve } from '../first-solve.js';
import { duration, memory, ratio, target, targets, type Cell } from '../output/table.js';
import { denoising, lasso, type Forms } from '../problems/kinks.js';
import { median, sum } from '../statistics.js';
import { choose, withPrefixes, type Settings, type Suite } from '../suite.js';

const MODELS = [
  { name: 'lasso', size: 2000, forms: lasso },
  { name: 'denoising', size: 100_000, forms: denoising },
];
const FORMS = ['natural', 'split', 'bound'] as const satisfies readonly (keyof Forms)[];

/** The natural form may take this many times as long as the faster restatement. */
const OVERHEAD = 1.3;
/** Single times vary by more than that, so each form is solved at least this often. */
const LEAST_TURNS = 5;
/** Objectives agree within this share: ten times the tolerance of each solve. */
const AGREEMENT = 1e-5;

interface Input {
  readonly name: string;
  readonly size: number;
  readonly form: keyof Forms;
  readonly timeLimit: number;
}

const job = {
  name: 'kinks',
  run({ name, size, form, timeLimit }: Input): Run {
    const [{ forms }] = choose('model', MODELS, [name]);
    return compileAndSolve(forms(size)[form], form === 'natural' ? { timeLimit } : { timeLimit, rewrites: [] });
  },
};

/** A run of each form, with its median time. The forms take turns, so that a busy spell slows all alike. */
async function runForms(name: string, size: number, { timeLimit, repeatFor, progress }: Settings): Promise<Run[]> {
  const runs = FORMS.map((): Run[] => []);
  const timesOf = (turns: Run[]): number[] => turns.map(({ seconds }) => seconds ?? NaN);
  do {
    for (const [k, form] of FORMS.entries()) {
      progress(`${name} ${size}, ${form}`);
      runs[k].push(await firstSolve(job, { name, size, form, timeLimit }));
    }
  } while (runs[0].length < LEAST_TURNS || sum(timesOf(runs[0])) < repeatFor);
  return runs.map((turns) => ({ ...turns[0], seconds: median(timesOf(turns)) }));
}

function agree({ measures: a }: Run, { measures: b }: Run): boolean {
  return a !== undefined && b !== undefined && Math.abs(a.objective - b.objective) <= AGREEMENT * Math.abs(b.objective);
}

/** At a kink no gradient vanishes, so the natural form is judged by the objectives of the restatements. */
function judged(natural: Run, solved: readonly Run[]): Run {
  if (natural.status !== 'optimal') return natural;
  return { ...natural, verdict: solved.some((run) => agree(natural, run)) ? 'solved' : 'unconfirmed' };
}

export const kinks: Suite = {
  name: 'kinks',
  summary: 'A lasso and total-variation denoising, written with abs, beside their restatements by hand',
  jobs: [job],
  async run(settings) {
    const [figures, rows]: Cell[][][] = [[], []];
    for (const { name, size: usual } of withPrefixes(MODELS, settings.prefixes)) {
      for (const size of settings.sizes ?? [usual]) {
        const [first, ...restated] = await runForms(name, size, settings);
        const solved = restated.filter(({ verdict }) => verdict === 'solved');
        const natural = judged(first, solved);
        const overhead = (natural.seconds ?? NaN) / Math.min(...solved.map(({ seconds }) => seconds ?? NaN));
        const what = `${name} ${size}: time over that of the faster restatement`;
        const figure = solved.length > 0 ? ratio(overhead) : undefined;
        figures.push(target(what, figure, 'at most', ratio(OVERHEAD), natural.verdict === 'solved'));
        for (const [k, { status, verdict, measures, seconds, peakMemory }] of [natural, ...restated].entries()) {
          rows.push([
            name,
            size,
            FORMS[k],
            status,
            verdict,
            measures?.objective,
            duration(seconds),
            memory(peakMemory),
          ]);
        }
      }
    }
    const header = ['Model', 'Size', 'Form', 'Status', 'Verdict', 'Objective', 'Time', 'Peak memory'];
    return {
      tables: [targets(...figures), { name: 'runs', header, rows }],
      notes: [
        'Each is the first solve of a new process, and its time includes compiling the formulas.',
        'The size of the lasso is its number of rows. It has a quarter as many columns.',
        'The restatements are solved without rewrites: split has two nonnegative parts, and bound has −t ≤ · ≤ t.',
      ],
    };
  },
};

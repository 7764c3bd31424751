import { ratio, type Cell } from '../output/table.js';
import { listProblems } from '../problems/folder.js';
import { geometricMean } from '../statistics.js';
import { choose, type Suite } from '../suite.js';
import { runVariant, variantJob, variantTable, type Variant, type VariantRun } from '../variant.js';

/** Each puts another rule in the place of a default one, or takes it away. */
const VARIANTS: readonly { name: string; options: Variant }[] = [
  { name: 'safeguarded', options: { multipliers: 'safeguarded' } },
  { name: 'frozen', options: { multipliers: 'frozen' } },
  { name: 'balanced', options: { penalty: 'balanced' } },
  { name: 'fixed', options: { penalty: 'fixed' } },
  { name: 'frozen+fixed', options: { multipliers: 'frozen', penalty: 'fixed' } },
  { name: 'textbook', options: { textbook: true } },
];

const isSolved = ({ verdict }: VariantRun): boolean => verdict === 'solved';

function summary(name: string, runs: readonly VariantRun[], defaults: readonly VariantRun[]): Cell[] {
  const pairs = runs.map((run, k) => [run, defaults[k]]);
  const both = pairs.filter((pair) => pair.every(isSolved));
  const [solved, solvedByDefaults] = [runs, defaults].map((all) => all.filter(isSolved).length);
  const relative = (figure: (run: VariantRun) => number): Cell =>
    ratio(geometricMean(both.map(([run, base]) => figure(run) / figure(base))));
  return [
    ...[name, runs.length, solved, solvedByDefaults - both.length, solved - both.length],
    // A problem may be solved without a step.
    relative((run) => Math.max(1, run.innerIterations)),
    relative((run) => run.seconds),
  ];
}

export const rules: Suite = {
  name: 'rules',
  summary: "The default rules for λ and c beside frozen λ, fixed c and the classic rules, on a folder's problems",
  needsFolder: true,
  jobs: [variantJob],
  async run(settings) {
    const { timeLimit } = settings;
    const variants = choose('variant', VARIANTS, settings.only);
    const entries = listProblems(settings);
    const defaults = await runVariant(entries, { timeLimit });
    const all = new Map([['defaults', defaults]]);
    for (const { name, options } of variants) {
      all.set(name, await runVariant(entries, { ...options, timeLimit }));
      settings.progress(`${name}: done`);
    }
    return {
      tables: [
        {
          name: 'summary',
          header: ['Variant', 'Problems', 'Solved', 'Lost', 'Won', 'Inner steps', 'Time'],
          rows: [...all].map(([name, runs]) => summary(name, runs, defaults)),
        },
        variantTable('Variant', all),
      ],
      notes: [
        'Lost and won are counted against the defaults.',
        `Inner steps and time are geometric means of the ratio to the defaults, where both solve. Limit: ${timeLimit} s for each.`,
      ],
    };
  },
};

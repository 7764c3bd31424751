import { builtins } from '@alm/solver';
import { duration, percentage, rough, type Cell } from '../output/table.js';
import { listProblems } from '../problems/folder.js';
import { median, sum } from '../statistics.js';
import { UsageError, type Suite } from '../suite.js';
import { runVariant, variantJob, variantTable, type VariantRun } from '../variant.js';

/** A choice may have options after a colon. */
const familyOf = (phi: string): string => phi.split(':')[0];

function summary(phi: string, runs: readonly VariantRun[]): Cell[] {
  const solved = runs.filter((run) => run.verdict === 'solved');
  const middle = (key: 'iterations' | 'innerIterations' | 'seconds'): number => median(solved.map((run) => run[key]));
  return [
    ...[
      phi,
      [...new Set(solved.map((run) => run.inner))].join(', '),
      runs.length,
      solved.length,
      percentage(solved.length / runs.length),
    ],
    runs.filter((run) => run.verdict === 'unconfirmed').length,
    ...[rough(middle('iterations')), rough(middle('innerIterations')), duration(middle('seconds'))],
    duration(sum(runs.map((run) => run.seconds || 0))),
  ];
}

export const phi: Suite = {
  name: 'phi',
  summary: "Problems solved, iterations and time of each Φ on a folder's problems",
  needsFolder: true,
  jobs: [variantJob],
  async run(settings) {
    const { timeLimit } = settings;
    const families = builtins().names('phi');
    const stray = settings.only?.find((choice) => !families.includes(familyOf(choice)));
    if (stray !== undefined) throw new UsageError(`There is no Φ '${stray}'. Choose from ${families.join(', ')}.`);
    const entries = listProblems(settings);
    const kept = new Map<string, VariantRun[]>();
    for (const choice of settings.only ?? families) {
      const all = await runVariant(entries, { phi: choice, textbook: true, timeLimit });
      const runs = all.filter((run) => run.phi?.includes(familyOf(choice)) ?? true);
      kept.set(choice, runs);
      settings.progress(`${choice}: ran on ${runs.length} of ${entries.length}`);
    }
    const totals = [...kept].map(([choice, runs]) => summary(choice, runs));
    const header = [
      'Φ',
      'Inner solver',
      'Problems',
      'Solved',
      'Share',
      'Unconfirmed',
      'Iterations',
      'Inner steps',
      'Time',
      'Time in all',
    ];
    return {
      tables: [{ name: 'summary', header, rows: totals }, variantTable('Φ', kept)],
      notes: [
        'Each runs the method as printed (`textbook`). A Φ with kinks cannot have Newton steps, and gets `nonsmooth`.',
        'A problem counts for a Φ that serves one of its constraints; `hpr` covers the others.',
        `Iterations, inner steps and time are medians over the problems solved. Limit: ${timeLimit} s for each.`,
      ],
    };
  },
};

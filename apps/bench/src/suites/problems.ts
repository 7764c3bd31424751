import { contest, entrantsOf, type Run } from '../contest.js';
import { profiles, profileSvg } from '../output/profile.js';
import { duration, memory, ratio, residual, type Cell, type Table } from '../output/table.js';
import { listProblems, type Entry } from '../problems/folder.js';
import { generateProblems } from '../problems/generated.js';
import type { Contender } from '../solvers/contender.js';
import { CONTENDERS } from '../solvers/index.js';
import { geometricMean } from '../statistics.js';
import { choose, UsageError, type Report, type Settings, type Suite } from '../suite.js';

const CLOCKS = [
  { key: 'seconds', suffix: '', caption: 'median of repeated solves' },
  { key: 'firstSeconds', suffix: '-first', caption: 'first solve in a new process' },
] as const;

const isSolved = (run: Run | undefined): boolean => run?.verdict === 'solved';

/** A solver's runs, each beside ALM's on the same problem. */
function pairsOf(contests: readonly Run[][], name: string): { own: Run; ours?: Run }[] {
  return contests.flatMap((runs) => {
    const [own, ours] = [name, 'alm'].map((wanted) => runs.find(({ solver }) => solver === wanted));
    return own ? [{ own, ours }] : [];
  });
}

function summary(contests: readonly Run[][], names: readonly string[]): Table {
  const rows = names.map((name): Cell[] => {
    const pairs = pairsOf(contests, name);
    const count = (verdict: string): number => pairs.filter(({ own }) => own.verdict === verdict).length;
    const peak = Math.max(0, ...pairs.map(({ own }) => own.peakMemory ?? 0));
    const alone = [name, pairs.length, count('solved'), count('unconfirmed'), memory(peak || undefined)];
    if (name === 'alm' || !names.includes('alm')) return alone;
    const both = pairs.filter(({ own, ours }) => isSolved(own) && isSolved(ours));
    const ratios = CLOCKS.map(({ key }) =>
      ratio(geometricMean(both.map(({ own, ours }) => (ours?.[key] ?? NaN) / (own[key] ?? NaN)))),
    );
    return [...alone, pairs.filter(({ ours }) => isSolved(ours)).length, both.length, ...ratios];
  });
  const header = [
    'Solver',
    'Takes',
    'Solves',
    'Unconfirmed',
    'Peak memory',
    'ALM solves',
    'Both solve',
    "ALM's time over its",
    'On the first solve',
  ];
  return { name: 'summary', header, rows };
}

/** One profile for each peer, on the problems that it takes: no two peers take the same ones. */
function profileFiles(contests: readonly Run[][], peer: string): [string, string][] {
  const pairs = pairsOf(contests, peer);
  if (peer === 'alm' || !pairs.some(({ ours }) => ours)) return [];
  return CLOCKS.map(({ key, suffix, caption }) => {
    const time = (run: Run | undefined): number => (isSolved(run) ? (run?.[key] ?? Infinity) : Infinity);
    const curves = profiles([
      { name: 'alm', seconds: pairs.map(({ ours }) => time(ours)) },
      { name: peer, seconds: pairs.map(({ own }) => time(own)) },
    ]);
    return [`profile-${peer}${suffix}.svg`, profileSvg(`${pairs.length} problems, ${caption}`, curves)];
  });
}

function row(name: string, { solver, status, verdict, measures, seconds, firstSeconds, peakMemory }: Run): Cell[] {
  const residuals = [measures?.violation, measures?.optimality].map(residual);
  return [
    name,
    solver,
    verdict,
    measures?.objective,
    ...residuals,
    duration(seconds),
    duration(firstSeconds),
    memory(peakMemory),
    status,
  ];
}

/** Each problem's times side by side. An answer that does not count as solved has its verdict in place of a time. */
function times(contests: ReadonlyMap<string, Run[]>, names: readonly string[]): Table {
  const rows = [...contests].map(([problem, runs]): Cell[] => {
    const cells = names
      .map((name) => runs.find(({ solver }) => solver === name))
      .map((run) => (isSolved(run) ? duration(run?.seconds) : run?.verdict));
    const fastest = CLOCKS.map(
      ({ key }) => runs.filter(isSolved).sort((a, b) => (a[key] ?? 0) - (b[key] ?? 0))[0]?.solver,
    );
    return [problem, ...cells, ...fastest];
  });
  return { name: 'times', header: ['Problem', ...names, 'Fastest', 'On the first solve'], rows };
}

/** Runs those of the contenders that are chosen and installed on each problem. */
export async function compare(
  entries: readonly Entry[],
  contenders: readonly Contender[],
  settings: Settings,
): Promise<Report> {
  const chosen = choose('solver', contenders, settings.only);
  const entrants = entrantsOf(chosen, settings.scratch);
  if (entrants.length === 0) throw new UsageError('None of these solvers is installed.');
  const byProblem = new Map<string, Run[]>();
  const rows: Cell[][] = [];
  let skipped = 0;
  for (const entry of entries) {
    try {
      const runs = await contest(entry, entrants, settings);
      byProblem.set(entry.name, runs);
      rows.push(...runs.map((run) => row(entry.name, run)));
      settings.progress(`${entry.name}: ${runs.map(({ solver, verdict }) => `${solver} ${verdict}`).join(', ')}`);
    } catch (error) {
      skipped++;
      rows.push(row(entry.name, { solver: 'all', verdict: 'unsolved', status: `error: ${(error as Error).message}` }));
      settings.progress(`${entry.name}: ${(error as Error).message}`);
    }
  }
  const contests = [...byProblem.values()];
  const names = entrants.map(({ name }) => name).filter((name) => pairsOf(contests, name).length > 0);
  const header = [
    'Problem',
    'Solver',
    'Verdict',
    'Objective',
    'Violation',
    'Optimality',
    'Time',
    'First solve',
    'Peak memory',
    'Status',
  ];
  return {
    tables: [{ name: 'runs', header, rows }, times(byProblem, names), summary(contests, names)],
    notes: [
      `Limit: ${settings.timeLimit} s for each solve. Ratios are geometric means over the problems that both solve.`,
      ...(skipped > 0 ? [`Files that could not be read or checked, and are not in the summary: ${skipped}.`] : []),
      ...chosen.map(
        ({ name }) => `${name}: ${entrants.find((entrant) => entrant.name === name)?.version ?? 'not installed'}.`,
      ),
    ],
    files: Object.fromEntries(names.flatMap((name) => profileFiles(contests, name))),
  };
}

export const problems: Suite = {
  name: 'problems',
  summary: "A folder's problems, or generated ones, with ALM and every peer that is installed",
  jobs: CONTENDERS.flatMap(({ job }) => job ?? []),
  run: async (settings) =>
    compare(settings.folder ? listProblems(settings) : generateProblems(settings), CONTENDERS, settings),
};

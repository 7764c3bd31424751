// Why a problem has no solution, in words for the terminal and the page.
import { entryName, type Conflict, type Runaway } from '@alm/core';
import { formatNumber } from './numbers.js';
import { own, type Answer } from './quantities.js';

export interface Cause {
  readonly title: string;
  /** Sentences that say how to read the rows. */
  readonly notes: readonly string[];
  readonly titles: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** How many rows were left out. */
  readonly more: number;
}

/** The conflict and the runaway variables, where the result has them, each with at most `most` rows. */
export function causes(result: Answer, most: number): Cause[] {
  const { conflict, runaway } = result;
  return [
    ...(conflict?.members.length ? [conflictTable(result, conflict, most)] : []),
    ...(runaway?.length ? [runawayTable(result, runaway, most)] : []),
  ];
}

function conflictTable({ labels }: Answer, { members, minimal }: Conflict, most: number): Cause {
  const amounts = members.some(({ shortfall }) => shortfall !== undefined);
  return {
    title: 'Conflict',
    notes: [
      members.length === 1 ? 'No point was found that meets this.' : 'No point was found that meets all of these.',
      members.length > 1 &&
        (minimal ? 'Without any one of them, the others can hold.' : 'Some of them may not be part of the conflict.'),
      amounts && 'Relaxing one alone by its shortfall lets this set hold. Other conflicts may remain.',
    ].filter((note) => note !== false),
    titles: ['name', 'kind', 'limit', ...(amounts ? ['shortfall'] : [])],
    rows: members.slice(0, most).map(({ kind, name, index, side, bound, shortfall }) => {
      const axes = own(kind === 'bound' ? labels?.variables : labels?.constraints, name);
      const limit = bound === undefined ? side : `${side === 'lower' ? '≥' : '≤'} ${formatNumber(bound)}`;
      const amount = shortfall === undefined ? 'unknown' : formatNumber(shortfall);
      return [entryName(name, index, axes), kind, limit ?? 'in its cone', ...(amounts ? [amount] : [])];
    }),
    more: Math.max(0, members.length - most),
  };
}

function runawayTable({ labels }: Answer, runaway: readonly Runaway[], most: number): Cause {
  return {
    title: 'Runaway variables',
    notes: ['These grow without limit as the objective improves, the fastest first. A bound may be missing.'],
    titles: ['name', 'towards'],
    rows: runaway
      .slice(0, most)
      .map(({ name, index, direction }) => [
        entryName(name, index, own(labels?.variables, name)),
        direction === 'up' ? '+∞' : '-∞',
      ]),
    more: Math.max(0, runaway.length - most),
  };
}

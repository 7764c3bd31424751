import type { Iteration } from '@alm/core';
import { element, type Markup } from './markup.js';
import { formatNumber } from './numbers.js';
import { lambdaNote } from './trace.js';

type Column = readonly [title: string, cell: (iteration: Iteration) => string];

/** A traced x or λ gets columns if it has at most this many entries. */
const MOST_COLUMNS = 4;
/** Of a longer run, the first and the last half of this many iterations are listed. */
const MOST_ROWS = 500;

/** A row for each iteration, with x and λ if they were traced and are short. `names` names their entries. */
export function iterationTable(
  history: readonly Iteration[],
  names: { readonly x?: readonly string[]; readonly lambda?: readonly string[] } = {},
): Markup {
  if (history.length === 0) return '';
  const traced = (key: 'x' | 'lambda', title: (name: string | undefined, i: number) => string): Column[] => {
    const entries = history[0][key] ?? [];
    if (entries.length > MOST_COLUMNS) return [];
    return entries.map((_, i) => [title(names[key]?.[i], i), (step) => formatNumber(step[key]?.[i] ?? NaN, 5)]);
  };
  const lambda = traced('lambda', (name, i) => (name === undefined ? `λ[${i}]` : `λ ${name}`));
  const columns: Column[] = [
    ...traced('x', (name, i) => name ?? `x[${i}]`),
    ...lambda,
    ['c', ({ c }) => formatNumber(c, 4)],
    ['objective', ({ objective }) => formatNumber(objective)],
    ['violation', ({ violation }) => formatNumber(violation, 2)],
    ['stationarity', ({ stationarity }) => formatNumber(stationarity, 2)],
    ['steps', ({ innerIterations, outcome }) => `${innerIterations}${outcome === 'converged' ? '' : ` (${outcome})`}`],
  ];
  const row = (tag: string, cells: string[]): Markup =>
    element(
      'tr',
      {},
      cells.map((text) => element(tag, {}, text)),
    );
  const rows = history.flatMap((step, n) => {
    if (n < MOST_ROWS / 2 || n >= history.length - MOST_ROWS / 2) {
      return row('td', [`${n}`, ...columns.map(([, cell]) => cell(step))]);
    }
    return n === MOST_ROWS / 2 ? row('td', ['…']) : [];
  });
  const head = element('thead', {}, row('th', ['n', ...columns.map(([title]) => title)]));
  const table = element(
    'div.scroll',
    { tabindex: 0, role: 'region', 'aria-label': 'Iterations' },
    element('table.figures', {}, head, element('tbody', {}, rows)),
  );
  return lambda.length > 0 ? element('div', {}, table, lambdaNote()) : table;
}

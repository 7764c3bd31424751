import type { Finding, Result, Value } from '@alm/core';
import { curves } from './curves.js';
import { element, type Markup } from './markup.js';
import { counted, formatBound, formatNumber } from './numbers.js';

/** How many entries of a vector, rows of a matrix, and names are shown. */
const SHOWN_ENTRIES = 8;
const SHOWN_NAMES = 40;

/** The status and diagnosis in words, the main figures, and the solution and multipliers by name. */
export function summary(result: Result, problem: { readonly maximize?: boolean } = {}): Markup {
  const { status, message, objective, bound, residuals, iterations, innerIterations, seconds, phi } = result;
  const { rewrites = [] } = result;
  const fact = (name: string, value: string): Markup =>
    element('div', {}, element('dt', {}, name), element('dd', {}, value));
  return element(
    'div.summary',
    {},
    element('p.status', {}, element(`strong.badge.${status === 'optimal' ? 'good' : 'bad'}`, {}, status), ' ', message),
    element(
      'dl.facts',
      {},
      fact('Objective', formatNumber(objective, 9)),
      bound !== undefined &&
        fact(result.certified ? 'Bound, certified' : 'Bound', formatBound(bound, problem.maximize ? 'upper' : 'lower')),
      fact('Violation', formatNumber(residuals.violation, 2)),
      fact('Iterations', `${iterations}`),
      fact('Inner steps', `${innerIterations}`),
      fact('Time', seconds < 1 ? `${formatNumber(1000 * seconds, 2)} ms` : `${formatNumber(seconds, 3)} s`),
      phi.length > 0 && fact('Φ', phi.join(', ')),
      rewrites.length > 0 && fact('Rewrites', rewrites.join(', ')),
    ),
    result.warnings.map((warning) => element('p.notice', {}, warning)),
    findingList(result.findings ?? []),
    element(
      'div.columns',
      {},
      named(status === 'optimal' ? 'Solution' : 'Best point found', result.values),
      named('Multipliers', result.multipliers),
    ),
    curves(result),
  );
}

/** What a run or an analysis shows, each with its advice and its standing. */
export function findingList(findings: readonly Finding[]): Markup {
  const items = findings.map(({ code, message, advice, theorem, certified }) =>
    element(
      code === 'saddle-point' ? 'li.notice.welcome' : 'li.notice',
      {},
      element('p', {}, message),
      element('p', {}, advice),
      element('p.quiet', {}, certified ? 'Certified' : 'Suggested by the evidence', theorem && ` · ${theorem}`),
    ),
  );
  return items.length > 0 ? element('ul.findings', {}, items) : '';
}

function named(title: string, values: Readonly<Record<string, Value>>): Markup | false {
  const entries = Object.entries(values);
  const rows = entries
    .slice(0, SHOWN_NAMES)
    .map(([name, value]) => element('tr', {}, element('th', { scope: 'row' }, name), element('td', {}, show(value))));
  const more = entries.length - SHOWN_NAMES;
  return (
    entries.length > 0 &&
    element(
      'div',
      {},
      element('table.named', {}, element('caption', {}, title), element('tbody', {}, rows)),
      more > 0 && element('p.quiet', {}, `… and ${counted(more, 'other')}`),
    )
  );
}

function show(value: Value): Markup[] {
  if (typeof value === 'number') return [formatNumber(value)];
  if (!Array.isArray(value[0])) return vector(value as number[]);
  const rows = (value as number[][]).slice(0, SHOWN_ENTRIES).map(vector);
  if (value.length > SHOWN_ENTRIES) rows.push([`… ${value.length} rows in all`]);
  return rows.map((row) => element('div', {}, row));
}

/** Lines break between entries only, and not at the minus of an exponent. */
function vector(entries: readonly number[]): Markup[] {
  const shown = entries.slice(0, SHOWN_ENTRIES).map((entry) => formatNumber(entry, 6));
  if (entries.length > SHOWN_ENTRIES) shown.push(`… ${entries.length} in all`);
  if (shown.length === 0) return ['[]'];
  return shown.flatMap((text, k) => {
    const last = k === shown.length - 1;
    return [element('span.entry', {}, `${k === 0 ? '[' : ''}${text}${last ? ']' : ','}`), last ? '' : ' '];
  });
}

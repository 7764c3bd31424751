import type { Finding, Result } from '@alm/core';
import { curves } from './curves.js';
import { causeTables, listings, staticBlocks, type Block } from './listings.js';
import { element, type Markup } from './markup.js';
import { formatBound, formatNumber } from './numbers.js';

/** The status and diagnosis in words, the main figures, and the solution and multipliers by name. */
export function summary(result: Result, problem: { readonly maximize?: boolean } = {}): Markup {
  return element('div.summary', {}, staticBlocks([...overview(result, problem), ...details(result)]));
}

/** The first part of a summary: the status, the main figures and the diagnosis. */
export function overview(result: Result, problem: { readonly maximize?: boolean } = {}): Markup[] {
  const { status, message, objective, bound, residuals, iterations, innerIterations, seconds, phi } = result;
  const { rewrites = [] } = result;
  const fact = (name: string, value: string): Markup =>
    element('div', {}, element('dt', {}, name), element('dd', {}, value));
  return [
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
    ...result.warnings.map((warning) => element('p.notice', {}, warning)),
    ...causeTables(result),
    findingList(result.findings ?? []),
  ];
}

/** The second part: all the numbers, and the curves of the long vectors. */
export const details = (result: Result): Block[] => [...listings(result), curves(result) || ''];

/** What a run or an analysis shows, each with its advice and its standing. */
export function findingList(findings: readonly Finding[]): Markup {
  const items = findings.map(({ code, message, advice, theorem, certified }) =>
    element(
      code === 'saddle-point' ? 'li.notice.welcome' : 'li.notice',
      {},
      element('p', {}, message),
      element('p', {}, advice),
      element('p.quiet', {}, certified ? 'Certified' : 'From numerical evidence', theorem && ` · ${theorem}`),
    ),
  );
  return items.length > 0 ? element('ul.findings', {}, items) : '';
}

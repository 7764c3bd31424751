import type { Finding } from '@alm/core';
import { formatBound } from '@alm/report';
import type { Figure, FixedPenaltyDual, RunCheck } from '@alm/solver';
import { columns } from '../help.js';
import { formatNumber, printable, withAdvice } from '../output.js';

const DIGITS = 10;
const SHOWN_SIDES = 6;

/** A figure as an interval if it is certified, and as an estimate unless that interval is narrow. */
export function showFigure({ lower, upper, estimate, certified, converged, note }: Omit<Figure, 'box'>): string {
  const ends =
    lower === upper
      ? formatNumber(lower, DIGITS)
      : `[${formatBound(lower, 'lower', DIGITS)}, ${formatBound(upper, 'upper', DIGITS)}]`;
  if (converged) return `${ends}, certified`;
  const guess = Number.isNaN(estimate) ? 'unknown' : `about ${formatNumber(estimate)} (estimate)`;
  return `${guess}${certified ? `, certified to lie in ${ends}` : ''}${note ? `. ${note}` : ''}`;
}

export function showBox({ lower, upper }: Figure['box']): string {
  const sides = lower.map((end, j) => `[${formatNumber(end)}, ${formatNumber(upper[j])}]`);
  if (sides.length > 1 && sides.every((side) => side === sides[0])) return `${sides[0]} for each variable`;
  return sides.slice(0, SHOWN_SIDES).join(' × ') + (sides.length > SHOWN_SIDES ? ' × …' : '');
}

export function showFindings(findings: readonly Finding[] = []): string {
  const entries = findings.map(({ code, message, advice, theorem, certified }) => {
    const basis = [certified ? 'certified' : 'numerical evidence', theorem].filter(Boolean).join('; ');
    return `  ${code} (${basis})\n    ${printable(message)}\n    ${printable(withAdvice(advice))}\n`;
  });
  return entries.length > 0 ? `\nFindings\n${entries.join('')}` : '';
}

export function showFixedPenalty(dual: FixedPenaltyDual): string {
  const { c, lambda, solved, gap, concave, converged, note } = dual;
  const entries = lambda.slice(0, SHOWN_SIDES).map((entry) => formatNumber(entry));
  const rows = [
    ['Value', showFigure(dual) + (converged && note ? `. ${note}` : '')],
    [solved ? 'Solution λ' : 'Best λ found', entries.join(', ') + (lambda.length > SHOWN_SIDES ? ', …' : '')],
    ['Short of f* by', formatNumber(gap)],
    ['Concave in λ', concave ? 'yes, by (A9)' : 'not shown'],
  ] as const;
  return `\nThe dual problem at c = ${formatNumber(c)}\n${columns(rows)}`;
}

/** Each theorem's verdict. It comes with its reason, unless the theorem applies and holds. */
export function showRunCheck({ result, epsilon, theorems }: RunCheck): string {
  const width = Math.max(...theorems.map(({ theorem }) => theorem.length));
  const entries = theorems.map(({ theorem, says, verdict, failed, message }, k) => {
    const plain = verdict === 'holds' && failed.length === 0;
    const reason = message === theorems[k - 1]?.message ? 'Likewise.' : printable(message);
    return `  ${theorem.padEnd(width)}  ${verdict}: ${says}\n${plain ? '' : `    ${reason}\n`}`;
  });
  const run = `${result.status} after ${result.iterations} iterations, with f = ${formatNumber(result.objective)}`;
  return `\nThe run: ${run}${Number.isNaN(epsilon) ? '' : ` and ε* = ${formatNumber(epsilon, 2)}`}\n${entries.join('')}`;
}

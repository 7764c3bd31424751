import type { FitResult } from '@alm/fit';
import { parameterRows } from '@alm/report';
import { formatNumber, printable } from '../output.js';

/** What `--json` prints. */
export function toRecord(file: string, formula: string, result: FitResult, everyRow: boolean): object {
  const { fitted, residuals, ...rest } = result;
  return { file, formula, ...rest, ...(everyRow && { fitted, residuals }) };
}

export function summary(file: string, formula: string, result: FitResult): string {
  const { status, message, rows, degreesOfFreedom, rSquared, residualStandardError, scale, seconds } = result;
  const shown = (value: number, digits: number): string => (Number.isNaN(value) ? 'none' : formatNumber(value, digits));
  // R² is often 0.9999…, and the digits after the nines are the ones that tell.
  const digits = Math.min(15, 4 + Math.max(0, Math.floor(-Math.log10(1 - rSquared)) || 0));
  const facts = [
    ['Status', `${status}: ${printable(message)}`],
    ['Rows', `${rows}, with ${degreesOfFreedom} degree${degreesOfFreedom === 1 ? '' : 's'} of freedom`],
    ['R²', shown(rSquared, digits)],
    ['Residuals', `standard error ${shown(residualStandardError, 4)}, sum of squares ${shown(result.sumOfSquares, 7)}`],
    ...(scale === undefined ? [] : [['Scale', formatNumber(scale, 4)]]),
    ['Time', `${formatNumber(seconds, 2)} s`],
  ];
  const lines = facts.map(([name, text]) => `${name.padEnd(11)}${text}\n`);
  return `${printable(`${file}: ${formula}`)}\n\n${table(parameterRows(result))}\n${lines.join('')}`;
}

function table(rows: readonly string[][]): string {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  const pad = (cell: string, k: number): string =>
    k === 1 || k === 2 ? cell.padStart(widths[k]) : cell.padEnd(widths[k]);
  return rows.map((row) => `${row.map(pad).join('   ').trimEnd()}\n`).join('');
}

import type { Iteration, Progress, Result } from '@alm/core';
import { formatBound } from '@alm/report';
import { showFindings } from '../duality/display.js';
import type { Host } from '../host.js';
import { formatNumber, printable } from '../output.js';
import { showListings, showVector } from './listings.js';
import type { Outline } from './record.js';

/** A solve that ends sooner shows no progress line. */
const QUIET_SECONDS = 1;

const TABLE: readonly (readonly [title: string, width: number, cell: (iteration: Iteration) => string])[] = [
  ['iter', 4, ({ index }) => `${index}`],
  ['objective', 15, ({ objective }) => objective.toExponential(7)],
  ['violation', 9, ({ violation }) => violation.toExponential(1)],
  ['stationarity', 12, ({ stationarity }) => stationarity.toExponential(1)],
  ['complement.', 11, ({ complementarity }) => complementarity.toExponential(1)],
  ['c', 7, ({ c }) => c.toExponential(1)],
  ['steps', 6, ({ innerIterations }) => `${innerIterations}`],
];

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** A square matrix counts as one constraint, since it is mostly a matrix inequality, whose entries are no rows to a user. */
export function heading(file: string, { start, blocks, maximize }: Outline): string {
  const others = blocks.filter(({ shape }) => shape.length !== 2 || shape[0] !== shape[1]);
  const rows = others.reduce((sum, { shape }) => sum + shape.reduce((a, b) => a * b, 1), 0);
  const matrices = blocks.length - others.length;
  const size = [
    counted(start.length, 'variable'),
    ...(rows > 0 || matrices === 0 ? [counted(rows, 'constraint row')] : []),
    ...(matrices > 0 ? [counted(matrices, 'matrix constraint')] : []),
  ].join(', ');
  return `${printable(file)}: ${maximize ? 'maximise' : 'minimise'} over ${size}\n\n`;
}

/** An iteration's row of the table, under the titles if it is the first, and over x and λ if they were kept. */
export function tableRow(iteration: Iteration): string {
  const { index, outcome, x, lambda } = iteration;
  const lines = [TABLE.map(([, width, cell]) => cell(iteration).padStart(width)).join('  ')];
  if (outcome !== 'converged') lines[0] += `  (${outcome})`;
  if (index === 0) lines.unshift(TABLE.map(([title, width]) => title.padStart(width)).join('  '));
  if (x) lines.push(`        x = ${showVector(x)}`);
  if (lambda) lines.push(`        λ = ${showVector(lambda)}`);
  return `${lines.join('\n')}\n`;
}

/** `all` is the flag of that name, with which nothing is cut short. It is undefined where there is no such flag. */
export function summary(result: Result, maximize = false, all?: boolean): string {
  const { status, message, objective, iterations, innerIterations, seconds, phi, rewrites = [] } = result;
  const { text, cut } = showListings(result, all ?? false);
  const work = `${counted(iterations, 'iteration')}, ${counted(innerIterations, 'inner step')}`;
  return [
    `\nStatus     ${status}: ${printable(message)}\n`,
    `Objective  ${formatNumber(objective, 10)}\n`,
    boundLine(result, maximize),
    `Work       ${work}, ${formatNumber(seconds, 2)} s${phi.length > 0 ? `, Φ ${phi.join(', ')}` : ''}\n`,
    rewrites.length > 0 ? `Rewrites   ${printable(rewrites.join(', '))}\n` : '',
    text,
    factorNotes(result),
    cut && all === false ? '\nSome entries are left out. --all prints them, and --csv FILE saves the solution.\n' : '',
    showFindings(result.findings),
  ].join('');
}

/** A multiplier that is too large to print is known by its factor alone. */
function factorNotes({ factors, multipliers }: Result): string {
  const listed = new Set(Object.keys(multipliers));
  const notes = Object.entries(factors?.multipliers ?? {}).map(([name, rows]) => {
    if (listed.has(name)) return '';
    const size = `${counted(rows.length, 'row')} and ${counted(rows[0].length, 'column')}`;
    return `\nThe multiplier of ${printable(name)} is −RRᵀ, where R has ${size}. --json prints R under 'factors'.\n`;
  });
  return notes.join('');
}

/** The rigorous bound, if the inner solver gave one. It is rounded away from the optimum. */
function boundLine({ bound, gap = Infinity, certified }: Result, maximize: boolean): string {
  if (bound === undefined) return '';
  const distance = gap < Infinity ? `, a gap of ${formatNumber(gap, 2)}${certified ? ', certified' : ''}` : '';
  return `Bound      ${formatBound(bound, maximize ? 'upper' : 'lower', 10)}${distance}\n`;
}

/** One line on a terminal that is written over as a long solve goes on. It must be cleared before other output. */
export function progressLine(host: Host): { show(progress: Progress): void; clear(): void } {
  const ERASE = '\r\u001b[K';
  let visible = false;
  return {
    show({ iterations, innerIterations, seconds }) {
      if (!host.terminal || seconds < QUIET_SECONDS) return;
      host.err(
        `${ERASE}solving: iteration ${iterations}, ${counted(innerIterations, 'inner step')}, ${seconds.toFixed(1)} s`,
      );
      visible = true;
    },
    clear() {
      if (visible) host.err(ERASE);
      visible = false;
    },
  };
}

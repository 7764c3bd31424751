import { PART_KINDS, rowCount, type PartKind, type Problem } from '@alm/core';
import { BLANK, type Setup } from '../setup.js';
import { readSetup, registryOf } from './compose.js';
import { tableOf } from './fit.js';

/** What the page needs to know of a problem. */
export interface Outline {
  readonly variables: number;
  readonly rows: number;
  readonly maximize: boolean;
}

export function outlineOf({ start, blocks, maximize = false }: Problem): Outline {
  return { variables: start.length, rows: blocks.reduce((sum, block) => sum + rowCount(block), 0), maximize };
}

/** What the page says of a model or a table that has no mistake. */
export interface Checked {
  readonly size: string;
  readonly warnings: readonly string[];
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Reads the model, and throws at its first mistake. */
export function check(setup: Setup): Checked {
  if (setup.fit) return checkTable(setup);
  const { problem, warnings } = readSetup(setup);
  const { variables, rows } = outlineOf(problem);
  return { size: `${counted(variables, 'variable')}, ${counted(rows, 'constraint row')}`, warnings };
}

/** So many columns are named below the editor. */
const MOST_COLUMNS = 30;

function checkTable(setup: Setup): Checked {
  const { data, warnings } = tableOf(setup);
  const names = Object.keys(data.columns);
  const listed = names.slice(0, MOST_COLUMNS).join(', ') + (names.length > MOST_COLUMNS ? ', …' : '');
  return { size: `${counted(data.lines.length, 'row')} of ${listed}`, warnings };
}

/** The registered names of each kind of part. */
export function partNames(): Record<PartKind, string[]> {
  const registry = registryOf(BLANK);
  return Object.fromEntries(PART_KINDS.map((part) => [part, registry.names(part)])) as Record<PartKind, string[]>;
}

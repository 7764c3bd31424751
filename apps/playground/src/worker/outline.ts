import { PART_KINDS, type PartKind, type Problem, type VariableGroup } from '@alm/core';
import { BLANK, type Setup } from '../setup.js';
import { readSetup, registryOf } from './compose.js';
import { tableOf } from './fit.js';

/** What the page needs to know of a problem. */
export interface Outline {
  readonly variables: number;
  readonly rows: number;
  readonly maximize: boolean;
  /** Of the first few entries of x and of λ. */
  readonly names: { readonly x: string[]; readonly lambda: string[] };
}

const MOST_NAMES = 50;

export function outlineOf({ start, variables, blocks, maximize = false }: Problem): Outline {
  const groups = variables ?? [{ name: 'x', shape: [start.length] }];
  const rows = blocks.map((block) => ({ ...block, symmetric: 'cone' in block && block.shape.length === 2 }));
  return {
    variables: start.length,
    rows: rows.reduce((sum, group) => sum + sizeOf(group), 0),
    maximize,
    names: { x: entryNames(groups), lambda: entryNames(rows) },
  };
}

function sizeOf({ shape, symmetric }: VariableGroup): number {
  return symmetric ? (shape[0] * (shape[0] + 1)) / 2 : shape.reduce((product, size) => product * size, 1);
}

function entryNames(groups: readonly VariableGroup[]): string[] {
  const namesOf = (group: VariableGroup): string[] =>
    Array.from({ length: Math.min(sizeOf(group), MOST_NAMES) }, (_, i) =>
      group.shape.length === 0 ? group.name : `${group.name}[${i}]`,
    );
  return groups.slice(0, MOST_NAMES).flatMap(namesOf).slice(0, MOST_NAMES);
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

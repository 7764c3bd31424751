// Which entries of two labelled dimensions belong together.
import { AlmError } from '@alm/core';
import { rowAt, type Picked } from './column.js';
import { Dimension } from './dimension.js';
import { shownKey } from './key-index.js';

export interface Pairing {
  /** For each entry of the first dimension, its partner in the second. Missing if that has the same position. */
  readonly order?: Int32Array;
  /** What labels the pairs. */
  readonly dimension: Dimension;
}

const pairings = new WeakMap<Dimension, WeakMap<Dimension, Pairing | undefined>>();

/**
 * Entries pair by their labels. Slices of one table pair by position, since `x[1:] - x[:-1]` means just that, and the
 * later slice labels the pairs. Dimensions with different labels do not pair.
 */
export function pair(a: Dimension, b: Dimension): Pairing | undefined {
  if (a === b) return { dimension: a };
  if (a.length !== b.length) return undefined;
  const known = pairings.get(a) ?? new WeakMap<Dimension, Pairing | undefined>();
  pairings.set(a, known);
  if (!known.has(b)) known.set(b, a.hasSameRows(b) ? { dimension: a } : (byPosition(a, b) ?? byLabels(a, b)));
  return known.get(b);
}

function byPosition(a: Dimension, b: Dimension): Pairing | undefined {
  if (a.choice === 'labels' || b.choice === 'labels' || !(a.rows ?? b.rows)) return undefined;
  if (a.table !== b.table) {
    if (a.choice !== 'slice' || b.choice !== 'slice' || a.table.length !== b.table.length) return undefined;
    const whole = byLabels(new Dimension(a.table), new Dimension(b.table));
    if (!whole || whole.order) return undefined;
  }
  return { dimension: !b.rows || (a.rows && b.rows[0] > a.rows[0]) ? b : a };
}

function byLabels(a: Dimension, b: Dimension): Pairing | undefined {
  const query = keysFor(a, b);
  // Rows that have only their numbers for labels say nothing of what they stand for.
  if (!query || [a, b].some(({ table }) => !table.columns.includes(table.key[0]))) return undefined;
  const index = b.index();
  if (index.duplicate || a.index().duplicate) return undefined;
  const order = new Int32Array(a.length);
  let i = 0;
  const at = (): number => i;
  for (; i < order.length; i++) if ((order[i] = index.find(query, at)) < 0) return undefined;
  return { dimension: a, order: order.every((partner, k) => partner === k) ? undefined : order };
}

/** The key of `a` in the order of that of `b`: by the columns' names if both have the same, and otherwise as it is. */
function keysFor(a: Dimension, b: Dimension): Picked[] | undefined {
  const { keys } = a;
  if (keys.length !== b.table.key.length) return undefined;
  const named = b.table.key.flatMap(({ name }) => keys.find(({ column }) => column.name === name) ?? []);
  return named.length === keys.length ? named : keys;
}

/** Whether some label is in both, so that they may have been meant as one dimension. */
export function overlap(a: Dimension, b: Dimension): boolean {
  return a.table.key.some(({ coding: { keys } }) =>
    b.table.key.some(({ coding: { byKey } }) => keys.some((key) => byKey.has(key))),
  );
}

/** The error for dimensions that do not pair. A repeated or empty key that is to blame is thrown instead. */
export function mismatch(a: Dimension, b: Dimension): AlmError {
  if (a.table !== b.table && overlap(a, b)) {
    const size = Math.min(a.table.key.length, b.table.key.length);
    for (const [own, other] of [
      [a, b],
      [b, a],
    ]) {
      // A table that is one repeated row away from the other has only seemed to need a longer key.
      const [first] = own.table.columns;
      const seeming = size === 1 && first.coding.keys.length === other.length && own.length < 2 * other.length;
      if (seeming && own.table.key.length > 1 && own.table.key[1].isNumeric) own.index([first]).checked();
      own.table.checkKey();
    }
  }
  const over = (of: Dimension): string => `${of.length} ${of.rows ? 'chosen from' : 'over'} ${of.table.origin.title}`;
  const advice =
    'Look one up by the keys of the other, as in price[orders.product]; add up with sumBy; ' +
    'write a[:, newaxis] for every combination; or use unlabelled(a) to pair them by position';
  const reason = `the labels do not match: ${over(a)} and ${over(b)}${stray(a, b) ?? stray(b, a) ?? ''}. ${advice}`;
  return new AlmError('size-mismatch', reason);
}

/** Names the first entry of `a` that `b` lacks. */
function stray(a: Dimension, b: Dimension): string | undefined {
  const query = keysFor(a, b);
  const index = b.index();
  if (!query || index.duplicate) return undefined;
  for (let i = 0; i < a.length; i++) {
    if (index.find(query, () => i) >= 0) continue;
    const row = a.table.origin.row(rowAt(a, i));
    return `. The key ${shownKey(query, () => i)} in ${row} of '${a.name}' is missing from '${b.name}'`;
  }
  return undefined;
}

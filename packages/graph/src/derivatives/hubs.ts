import type { Tape } from './tape.js';

/** A hub is a base that has at least this many users, and about as many variables or more. */
const HUB_SIZE = 16;
/** The most pieces that a gradient is split into. A term turns into half their square. */
const MOST_PIECES = 8;

/**
 * Finds the bases that add a little to a hub, as s − xᵢ does to a mean s. The outer products of their gradients would
 * each repeat ∇s∇sᵀ, so their terms are better split, which lets all those on (s, s) merge. Returns, by slot, the number
 * of pieces in its gradient or 0 if it is to be left whole; or nothing if there is no hub.
 */
export function findSplits(tape: Tape, base: Int32Array): Uint8Array | undefined {
  const { arena, variables, objective, start, source, active } = tape;
  if (variables < HUB_SIZE) return undefined;
  const users = arena.bytes(objective);
  // Counts the paths to variables, which is at least the length of the gradient.
  const width = arena.bytes(objective).fill(1, 0, variables);
  let found = false;
  for (let k = variables + 1; k < objective; k++) {
    if (base[k] !== k || active[k] === 0) continue;
    let paths = 0;
    for (let e = start[k]; e < start[k + 1]; e++) {
      const from = base[source[e]];
      paths += width[from];
      if (width[from] === HUB_SIZE && users[from] < HUB_SIZE && ++users[from] === HUB_SIZE) found = true;
    }
    width[k] = Math.min(paths, HUB_SIZE);
  }
  if (!found) return undefined;

  const pieces = arena.bytes(objective);
  for (let k = variables + 1; k < objective; k++) {
    if (base[k] !== k || active[k] === 0 || users[k] === HUB_SIZE) continue;
    let count = 0;
    let nearHub = false;
    for (let e = start[k]; e < start[k + 1]; e++) {
      const from = base[source[e]];
      count += pieces[from] || active[from];
      nearHub ||= pieces[from] > 0 || users[from] === HUB_SIZE;
    }
    if (nearHub && count <= MOST_PIECES) pieces[k] = count;
  }
  return pieces;
}

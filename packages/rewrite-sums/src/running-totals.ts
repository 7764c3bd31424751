// Rows that bound the running totals of n variables have n²/2 entries. A variable for some of the totals leaves a few in each.
import { isBinary, isLeaf, isList, Op, type Expressions, type Graph } from '@alm/graph';
import { CURVED, findUses, GUARDED } from './uses.js';

/** The dense triangle of a shorter run costs less than the added rows would. */
const SHORTEST_RUN = 40;
/** One total in this many gets a variable. Fewer make the rows longer, and more make the problem larger. */
const STRIDE = 8;

/** The total that a node continues by one more term, or −1. `lengths` counts the totals that lead up to each node. */
function previous({ ops, first, second, terms, weights }: Graph, node: number, lengths: Int32Array): number {
  const t = first[node];
  if (ops[node] !== Op.Sum || second[node] - t > 2) return -1;
  const longer = second[node] - t === 2 && lengths[terms[t + 1]] > lengths[terms[t]] ? t + 1 : t;
  return weights[longer] === 1 ? terms[longer] : -1;
}

/** The linear running totals that are better replaced by variables. */
export function findRunningTotals(source: Expressions): number[] {
  const { graph, size } = source;
  const lengths = new Int32Array(size);
  const before = new Int32Array(size);
  let longest = 0;
  for (let node = 0; node < size; node++) {
    before[node] = previous(graph, node, lengths);
    if (before[node] >= 0) longest = Math.max(longest, (lengths[node] = lengths[before[node]] + 1));
  }
  if (longest < SHORTEST_RUN) return [];

  const { counts, flags } = findUses(source);
  const [degrees, inRows] = [degreesOf(source), usedByRows(source)];
  // From here on only the totals with a second user count, since the others are just parts of one long sum.
  for (let node = 0; node < size; node++) {
    const matters = (inRows[node] || flags[node] & CURVED) && !(flags[node] & GUARDED) && degrees[node] === 1;
    if (!matters) before[node] = -1;
    lengths[node] = before[node] < 0 ? 0 : lengths[before[node]] + +(counts[node] > 1);
  }
  const runs = lengths.slice();
  const chosen: number[] = [];
  for (let node = size - 1; node >= 0; node--) {
    if (before[node] < 0) continue;
    runs[before[node]] = Math.max(runs[before[node]], runs[node]);
    if (runs[node] >= SHORTEST_RUN && counts[node] > 1 && lengths[node] % STRIDE === 0) chosen.push(node);
  }
  return chosen;
}

/** By node: 0 for data, 1 if it is linear, and 2 otherwise. */
function degreesOf({ graph: { ops, first, second, terms }, size }: Expressions): Uint8Array {
  const degrees = new Uint8Array(size);
  for (let node = 0; node < size; node++) {
    const op: Op = ops[node];
    let degree = +(op === Op.Variable);
    if (isList(op)) for (let t = first[node]; t < second[node]; t++) degree = Math.max(degree, degrees[terms[t]]);
    else if (!isLeaf(op)) {
      const [a, b] = [degrees[first[node]], isBinary(op) ? degrees[second[node]] : 0];
      degree = op === Op.Multiply || (op === Op.Divide && b === 0) ? a + b : 2 * (a + b);
    }
    degrees[node] = Math.min(degree, 2);
  }
  return degrees;
}

function usedByRows({ graph: { ops, first, second, terms }, size, rows }: Expressions): Uint8Array {
  const used = new Uint8Array(size);
  for (let i = 0; i < rows.length; i++) used[rows[i]] = 1;
  for (let node = size - 1; node >= 0; node--) {
    const op: Op = ops[node];
    if (!used[node] || isLeaf(op)) continue;
    if (isList(op)) for (let t = first[node]; t < second[node]; t++) used[terms[t]] = 1;
    else used[first[node]] = used[isBinary(op) ? second[node] : first[node]] = 1;
  }
  return used;
}

// A curved function of a sum over w variables puts a dense block of order w in the Hessian, and a sum that many rows
// share makes each of them dense. A variable in place of the sum leaves one dense row instead.
import { isBinary, isLeaf, isList, Op, type Expressions } from '@alm/graph';
import { ofLogSumExp, ofSum, type Exponentials } from './exponentials.js';
import { CURVED, findUses, GUARDED, NONNEGATIVE, WHOLE, type Uses } from './uses.js';

/** Below this many variables a dense block costs less than a millisecond, which is not worth a constraint. */
export const LONG = 200;
/** Sums that overlap pay only if their variables outnumber them by this factor. A regression has more sums than that. */
const FEW = 2;
/** The search for the sums' variables gives up after this many visits for each node and term, as in long recurrences. */
const EFFORT = 4;

/** A sum or a log-sum-exp that gets a variable. */
export interface Cut {
  /** Its user is defined only from 0 up. */
  readonly nonnegative: boolean;
  /** What it is the logarithm of, if that is a sum of exponentials. */
  readonly exponentials?: Exponentials;
}

/** The nodes that are better replaced by variables. */
export function findCuts(source: Expressions): Map<number, Cut> {
  const { graph, size, variables } = source;
  const { ops, first, second, terms } = graph;
  if (!mayHaveCuts(source)) return new Map();
  const uses = findUses(source);
  const { counts, flags } = uses;
  const supports = new Supports(source);
  // The number of terms, with those of the sums among them.
  const lengths = new Float64Array(size).fill(1);
  for (let node = 0; node < size; node++) {
    const op: Op = ops[node];
    if (counts[node] === 0 || (op !== Op.Sum && op !== Op.LogAddExp)) continue;
    const lengthOf = (term: number): number => (ops[term] === op ? lengths[term] : 1);
    let length = op === Op.Sum ? 0 : lengthOf(first[node]) + lengthOf(second[node]);
    if (op === Op.Sum) for (let t = first[node]; t < second[node]; t++) length += lengthOf(terms[t]);
    const dense = op === Op.LogAddExp || (flags[node] & CURVED) !== 0 || counts[node] >= LONG;
    const eligible = length >= LONG && dense && (flags[node] & (WHOLE | GUARDED)) === WHOLE;
    lengths[node] = eligible && supports.add(node) ? 1 : length;
  }

  const overlaps = new Int32Array(variables);
  for (const support of supports.found.values()) for (const j of support) overlaps[j]++;
  const chosen = new Set<number>();
  for (const [node, support] of supports.found) {
    if (FEW * support.reduce((sum, j) => sum + overlaps[j], 0) <= support.length ** 2) chosen.add(node);
  }
  return describe(source, chosen, uses);
}

/** One quick pass that most problems fail, since their long sums are only added up, and each only once. */
function mayHaveCuts({ graph, size, rows }: Expressions): boolean {
  const { ops, first, second, terms } = graph;
  // The number of terms, up to LONG, and one more once such a sum has a user.
  const lengths = new Uint16Array(size).fill(1);
  for (let node = 0; node < size; node++) {
    const op: Op = ops[node];
    if (op === Op.Sum) {
      let length = 0;
      for (let t = first[node], end = second[node]; t < end; t++) {
        length += lengths[terms[t]];
        if (lengths[terms[t]] >= LONG && lengths[terms[t]]++ > LONG) return true;
      }
      lengths[node] = Math.min(length, LONG);
    } else if (op === Op.LogAddExp) return true;
    else if (!isLeaf(op) && !isList(op)) {
      if (lengths[first[node]] >= LONG || (isBinary(op) && lengths[second[node]] >= LONG)) return true;
    }
  }
  for (let i = 0; i < rows.length; i++) if (lengths[rows[i]] >= LONG && lengths[rows[i]]++ > LONG) return true;
  return false;
}

/** The variable for log Σ exp stands for the logarithm. The sum itself spans too many magnitudes for Newton's steps. */
function describe(
  { graph, size }: Expressions,
  chosen: ReadonlySet<number>,
  { counts, flags }: Uses,
): Map<number, Cut> {
  const { ops, first } = graph;
  const cuts = new Map<number, Cut>();
  for (let node = 0; chosen.size > 0 && node < size; node++) {
    const sum = first[node];
    const isLogarithm = ops[node] === Op.Log && counts[node] > 0 && chosen.has(sum) && counts[sum] === 1;
    let exponentials = isLogarithm ? ofSum(graph, sum) : undefined;
    if (exponentials) cuts.delete(sum);
    else if (!chosen.has(node)) continue;
    if (ops[node] === Op.LogAddExp) exponentials = ofLogSumExp(graph, node, (part) => chosen.has(part));
    cuts.set(node, { nonnegative: (flags[node] & NONNEGATIVE) !== 0, exponentials });
  }
  return cuts;
}

/** The variables that each long sum depends on, apart from those within the long sums inside it. */
class Supports {
  readonly found = new Map<number, Int32Array>();
  /** By node: the latest sum in which it was met. */
  private readonly seen: Int32Array;
  private readonly isFound: Uint8Array;
  private readonly list: Int32Array;
  private effort: number;

  constructor(private readonly source: Expressions) {
    this.seen = new Int32Array(source.size);
    this.isFound = new Uint8Array(source.size);
    this.list = new Int32Array(source.variables);
    this.effort = EFFORT * (source.size + source.graph.termCount);
  }

  /** Keeps the sum if it has many variables, and tells whether it does. */
  add(root: number): boolean {
    const { seen, isFound, list } = this;
    const { ops, first, second, terms } = this.source.graph;
    const pending = [root];
    let count = 0;
    function meet(node: number): void {
      if (seen[node] === root || isFound[node]) return;
      seen[node] = root;
      if (ops[node] === Op.Variable) list[count++] = first[node];
      else if (!isLeaf(ops[node])) pending.push(node);
    }
    while (pending.length > 0) {
      const node = pending.pop() as number;
      const op: Op = ops[node];
      if ((this.effort -= isList(op) ? second[node] - first[node] : 1) < 0) return false;
      if (isList(op)) for (let t = first[node]; t < second[node]; t++) meet(terms[t]);
      else meet(first[node]);
      if (isBinary(op)) meet(second[node]);
    }
    if (count < LONG) return false;
    isFound[root] = 1;
    this.found.set(root, list.slice(0, count));
    return true;
  }
}

import { isBinary, isLeaf, isStep, KnownValues, Op, type Expressions } from '@alm/graph';

// What is known of a node's users, as bits.
/** Some function above it has a second derivative in it. */
export const CURVED = 1;
/** It lies under a condition or a rounding, where it need not be defined and so cannot be moved into a row. */
export const GUARDED = 2;
/** It is the operand of a function that is defined only from 0 up. */
export const NONNEGATIVE = 4;
/** It is no mere part of a longer sum, or of a longer log-sum-exp. */
export const WHOLE = 8;

export interface Uses {
  /** By node: how many users it has, and their bits. */
  readonly counts: Int32Array;
  readonly flags: Uint8Array;
}

/** Follows the objective and the rows down to all that they use. */
export function findUses({ graph, size, objective, rows, parameters }: Expressions): Uses {
  const { ops, first, second, terms, constants } = graph;
  const counts = new Int32Array(size);
  const flags = new Uint8Array(size);
  const known = new KnownValues(graph, parameters);
  function use(node: number, bits: number): void {
    flags[node] |= counts[node]++ > 0 ? bits | WHOLE : bits;
  }
  use(objective, WHOLE);
  for (let i = 0; i < rows.length; i++) use(rows[i], WHOLE);
  for (let node = size - 1; node >= 0; node--) {
    const op: Op = ops[node];
    if (counts[node] === 0 || isLeaf(op)) continue;
    const [a, b] = [first[node], second[node]];
    const above = flags[node] & (CURVED | GUARDED);
    if (op === Op.Sum) for (let t = a; t < b; t++) use(terms[t], ops[terms[t]] === Op.Sum ? above : above | WHOLE);
    else if (op === Op.If) for (let t = a; t < b; t++) use(terms[t], GUARDED);
    else if (op === Op.LogAddExp) for (const k of [a, b]) use(k, above | CURVED | (ops[k] === op ? 0 : WHOLE));
    else {
      const scales = (op === Op.Multiply || op === Op.Divide) && !known.hasVariables(b);
      const flat = scales || (op === Op.Multiply && !known.hasVariables(a)) || PIECEWISE_LINEAR.includes(op);
      const bits = above | WHOLE | (isStep(op) ? GUARDED : flat ? 0 : CURVED);
      const fractional = op === Op.FixedPower && !Number.isInteger(constants[node]);
      use(a, fractional || FROM_ZERO.includes(op) ? bits | NONNEGATIVE : bits);
      if (isBinary(op)) use(b, bits);
    }
  }
  return { counts, flags };
}

const PIECEWISE_LINEAR: readonly Op[] = [Op.Abs, Op.Max, Op.Min];
const FROM_ZERO: readonly Op[] = [Op.Sqrt, Op.Log, Op.Log10, Op.XLogX];

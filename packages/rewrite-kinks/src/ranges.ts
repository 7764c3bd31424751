// Rough ranges of the nodes, of which only the signs matter. A variable that replaces a kink may exceed it (or fall
// short of a `min`), so the range of a kink is open on that side, and holds for the rewritten problem too.
import type { Problem } from '@alm/core';
import { Op, type Expressions, type KnownValues } from '@alm/graph';

export interface Ranges {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** Which operand of `min` or `max` is its value throughout, or for `abs`, whether its operand is (0) or minus that (1). */
export function settledBranch(op: Op, a: number, b: number, { low, high }: Ranges): 0 | 1 | undefined {
  if (op === Op.Abs) return low[a] >= 0 ? 0 : high[a] <= 0 ? 1 : undefined;
  if (low[a] >= high[b]) return op === Op.Max ? 0 : 1;
  return high[a] <= low[b] ? (op === Op.Max ? 1 : 0) : undefined;
}

export function findRanges({ graph, size }: Expressions, { lower, upper }: Problem, known: KnownValues): Ranges {
  const { ops, first, second, constants, terms, weights } = graph;
  const ranges = { low: new Float64Array(size), high: new Float64Array(size) };
  const { low, high } = ranges;
  function set(node: number, from: number, to: number): void {
    low[node] = Number.isNaN(from) ? -Infinity : from;
    high[node] = Number.isNaN(to) ? Infinity : to;
  }
  for (let node = 0; node < size; node++) {
    const op: Op = ops[node];
    const a = first[node];
    const b = second[node];
    if (!known.hasVariables(node)) set(node, known.value(node), known.value(node));
    else if (op === Op.Variable) set(node, lower?.[a] ?? -Infinity, upper?.[a] ?? Infinity);
    else if (op === Op.Sum) {
      let from = constants[node];
      let to = from;
      for (let t = a; t < b && (from > -Infinity || to < Infinity); t++) {
        from += weights[t] * (weights[t] > 0 ? low[terms[t]] : high[terms[t]]);
        to += weights[t] * (weights[t] > 0 ? high[terms[t]] : low[terms[t]]);
      }
      set(node, from, to);
    } else set(node, ...rangeOf(op, a, b, constants[node], ranges));
  }
  return ranges;
}

function rangeOf(op: Op, a: number, b: number, exponent: number, ranges: Ranges): [number, number] {
  const { low, high } = ranges;
  switch (op) {
    case Op.Abs:
    case Op.Max:
    case Op.Min: {
      const branch = settledBranch(op, a, b, ranges);
      if (branch === 0) return [low[a], high[a]];
      if (branch === 1) return op === Op.Abs ? [-high[a], -low[a]] : [low[b], high[b]];
      if (op === Op.Min) return [-Infinity, Math.min(high[a], high[b])];
      return [op === Op.Abs ? 0 : Math.max(low[a], low[b]), Infinity];
    }
    case Op.Multiply:
      return product(low[a], high[a], low[b], high[b]);
    case Op.Divide:
      if (low[b] >= 0) return product(low[a], high[a], 1 / high[b], 1 / Math.abs(low[b]));
      return high[b] <= 0 ? product(low[a], high[a], -1 / Math.abs(high[b]), 1 / low[b]) : [-Infinity, Infinity];
    case Op.FixedPower:
      return low[a] >= 0 || exponent % 2 === 0 || !Number.isInteger(exponent) ? [0, Infinity] : [-Infinity, Infinity];
    case Op.Power:
      return [low[a] >= 0 ? 0 : -Infinity, Infinity];
    case Op.Exp:
    case Op.Logistic:
      return [Number.MIN_VALUE, Infinity];
    case Op.Square:
    case Op.Sqrt:
    case Op.Huber:
    case Op.Cosh:
      return [0, Infinity];
    case Op.Log:
    case Op.Log10:
      return [low[a] >= 1 ? 0 : -Infinity, Infinity];
    case Op.LogAddExp:
      return [Math.max(low[a], low[b]), Infinity];
    default:
      return [-Infinity, Infinity];
  }
}

function product(aLow: number, aHigh: number, bLow: number, bHigh: number): [number, number] {
  // Zero times an infinite end is zero.
  const corners = [aLow * bLow || 0, aLow * bHigh || 0, aHigh * bLow || 0, aHigh * bHigh || 0];
  return [Math.min(...corners), Math.max(...corners)];
}

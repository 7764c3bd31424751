// Which way the model would like each value to move, followed down from the objective and the constraints.
import { rowCount, type Block, type Problem } from '@alm/core';
import { isStep, Op, type Expressions, type Graph } from '@alm/graph';
import type { Ranges } from './ranges.js';

/** What the model gains from, as bits. A node with both is one that it needs exactly. */
export const LOWER = 1;
export const HIGHER = 2;
export const EXACT = LOWER | HIGHER;
/** It lies under a condition or a rounding, where it need not be defined and so cannot be moved into a row. */
export const GUARDED = 4;

export const reversed = (want: number): number => (want & GUARDED) | ((want & LOWER) << 1) | ((want & HIGHER) >> 1);

/** By node: what the objective and the rows want of their own nodes. */
export function wantsOfOutputs({ size, objective, rows }: Expressions, { maximize, blocks }: Problem): Uint8Array {
  const wants = new Uint8Array(size);
  wants[objective] = maximize ? HIGHER : LOWER;
  let at = 0;
  for (const block of blocks) {
    for (let i = 0, count = rowCount(block); i < count; i++) wants[rows[at++]] |= wantOfRow(block, i);
  }
  return wants;
}

function wantOfRow(block: Block, i: number): number {
  // A cone's name is all that a formula says of it. Raising the bound of a norm keeps a point inside.
  if ('cone' in block) return block.cone === 'second-order' && i === 0 ? HIGHER : EXACT;
  const { lower = -Infinity, upper = Infinity } = block;
  const [low, high] = [typeof lower === 'number' ? lower : lower[i], typeof upper === 'number' ? upper : upper[i]];
  return (high < Infinity ? LOWER : 0) | (low > -Infinity ? HIGHER : 0);
}

/**
 * What a smooth operation, of which the model wants `want`, wants of its first operand or its second. It hands the want
 * on only where it is strictly monotone: where it is flat, a slack variable could hide a way down.
 */
export function wantOfOperand(graph: Graph, node: number, second: boolean, want: number, ranges: Ranges): number {
  const op: Op = graph.ops[node];
  if (isStep(op) || want & GUARDED) return GUARDED;
  const slope = slopeSign(graph, node, second, want, ranges);
  return slope > 0 ? want : slope < 0 ? reversed(want) : slope === 0 ? 0 : EXACT;
}

/** The sign of the derivative in that operand, or NaN if it has none throughout. */
function slopeSign(graph: Graph, node: number, second: boolean, want: number, { low, high }: Ranges): number {
  const [a, b] = [graph.first[node], graph.second[node]];
  const sign = (k: number): number => (low[k] > 0 ? 1 : high[k] < 0 ? -1 : low[k] === 0 && high[k] === 0 ? 0 : NaN);
  const side = (k: number): number => (low[k] >= 0 ? 1 : high[k] <= 0 ? -1 : NaN);
  // A variable above an operand could lead into the function's domain from where the model is not defined.
  const withinDomain = (): number => (low[a] >= 0 || want === HIGHER ? 1 : NaN);
  function ofPower(exponent: number): number {
    if (exponent > 0 && Number.isInteger(exponent)) return exponent % 2 ? 1 : side(a);
    return exponent > 0 ? withinDomain() : low[a] >= 0 ? Math.sign(exponent) : NaN;
  }
  switch (graph.ops[node] as Op) {
    case Op.Multiply:
      return sign(second ? a : b);
    case Op.Divide:
      return second ? -sign(a) * Math.abs(side(b)) : side(b);
    case Op.Square:
    case Op.Cosh:
      return side(a);
    case Op.Huber:
      return second || !(low[b] > 0) ? NaN : side(a);
    case Op.FixedPower:
      return ofPower(graph.constants[node]);
    case Op.Power:
      return second || low[b] < high[b] ? NaN : ofPower(low[b]);
    case Op.Sqrt:
    case Op.Log:
    case Op.Log10:
      return withinDomain();
    case Op.Exp:
    case Op.Atan:
    case Op.Sinh:
    case Op.Tanh:
    case Op.Asinh:
    case Op.Logistic:
    case Op.LogAddExp:
      return 1;
    default:
      return NaN;
  }
}

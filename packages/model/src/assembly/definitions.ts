import type { Value } from '@alm/core';
import { nodeValues, type Graph } from '@alm/graph';
import { nested, type Tensor } from '../language/tensor.js';

/** The values of a model's named sub-expressions, each in its own shape. */
export function evaluateDefinitions(
  graph: Graph,
  definitions: readonly [name: string, tensor: Tensor][],
  parameters: readonly number[],
  x: Float64Array,
): Record<string, Value> {
  let last = -1;
  for (const [, { nodes }] of definitions) for (const node of nodes) last = Math.max(last, node);
  const values = nodeValues({ graph, size: last + 1, parameters }, x);
  const shaped = ({ shape, nodes }: Tensor): Value =>
    nested(shape, (from, count) => nodes.slice(from, from + count).map((node) => values[node]));
  return Object.fromEntries(definitions.map(([name, tensor]) => [name, shaped(tensor)]));
}

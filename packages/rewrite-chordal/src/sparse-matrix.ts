import type { Cone, Factor } from '@alm/core';
import { complete, productEntry } from './completion.js';
import { decompose } from './decomposition.js';
import { addCliques, owned, type Part } from './part.js';
import type { Plan } from './plan.js';
import type { Statement } from './statement.js';

/**
 * A sparse matrix becomes a sum of matrices on its cliques. Each link gets a variable, which moves a share of an entry from
 * one clique to another. So the cliques' multipliers agree where they overlap, and can be completed.
 */
export function splitSparse(statement: Statement, plan: Plan, semidefinite: (order: number) => Cone): Part {
  const { tree, inequality } = plan;
  const { name, sign, first, places } = inequality;
  const { at, sources } = addCliques(statement, plan, semidefinite);
  const flows = statement.addVariables(tree.from.length);
  tree.from.forEach((from, link) => {
    statement.addTerm(at + from, flows + link, 1);
    statement.addTerm(at + tree.to[link], flows + link, -1);
  });
  const factorOf = (lambda: Float64Array): Factor =>
    complete(
      tree,
      lambda.subarray(at, at + tree.entries).map((value) => -value),
    );
  return {
    forwardPoint: (rows, out) => out.set(decompose(tree, owned(sources, sign, rows)), flows),
    forwardMultipliers: (lambda, out) => out.set(tree.copyAlongLinks(owned(sources, sign, lambda)), at),
    backwardMultipliers(lambda, out) {
      const factor = factorOf(lambda);
      places.rows.forEach((i, row) => (out[first + row] = 0 - sign * productEntry(factor, i, places.columns[row])));
    },
    factor: inequality.sparse ? (lambda) => [name, factorOf(lambda)] : undefined,
  };
}

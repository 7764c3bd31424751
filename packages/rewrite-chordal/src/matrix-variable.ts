import type { Cone, ProblemMatrices } from '@alm/core';
import { complete, productEntry } from './completion.js';
import { decompose } from './decomposition.js';
import { addCliques, owned, type Part } from './part.js';
import type { Plan } from './plan.js';
import type { Statement } from './statement.js';

/** Marks the entries of a matrix variable that lie in no clique. */
export function markDropped({ a }: ProblemMatrices, { inequality, placeOf }: Plan, dropped: Uint8Array): void {
  placeOf.forEach((place, row) => place < 0 && (dropped[a.columns[a.rowStart[inequality.first + row]]] = 1));
}

/**
 * A matrix variable becomes one for each clique, and the rest of it is completed afterwards. Each link gets a variable for
 * its first entry, and an equation which makes that agree with its second. The multiplier is the sum of the cliques'.
 */
export function splitVariable(statement: Statement, plan: Plan, semidefinite: (order: number) => Cone): Part {
  const { tree, placeOf } = plan;
  const { name, sign, first, places } = plan.inequality;
  const { from, to } = tree;
  const { a } = statement.stated;
  const { at, sources } = addCliques(statement, plan, semidefinite);
  const copies = statement.addVariables(from.length);
  const linkOf = new Int32Array(tree.entries);
  from.forEach((entry, link) => (linkOf[entry] = link));
  const equations = statement.rows;
  from.forEach((entry, link) => {
    const row = statement.addRow(sources[to[link]], -sign);
    if (sources[to[link]] < 0) statement.addTerm(row, copies + linkOf[to[link]], -1);
    statement.addTerm(row, copies + link, 1);
    statement.addTerm(at + entry, copies + link, 1);
  });
  if (from.length > 0) statement.blocks.push({ name, shape: [from.length], lower: 0, upper: 0 });

  return {
    forwardPoint(rows, out) {
      const entries = tree.copyAlongLinks(owned(sources, sign, rows));
      from.forEach((entry, link) => (out[copies + link] = entries[entry]));
    },
    backwardPoint(x) {
      const entryOf = (i: number): number => sign * a.values[a.rowStart[i]] * x[a.columns[a.rowStart[i]]];
      const factor = complete(
        tree,
        Float64Array.from(sources, (i) => (i < 0 ? 0 : entryOf(i))),
      );
      placeOf.forEach((place, row) => {
        if (place >= 0) return;
        const e = a.rowStart[first + row];
        x[a.columns[e]] = (sign * productEntry(factor, places.rows[row], places.columns[row])) / a.values[e];
      });
    },
    forwardMultipliers(lambda, out) {
      const entries = owned(sources, -sign, lambda);
      out.set(decompose(tree, entries), equations);
      entries.forEach((value, k) => (out[at + k] = -value));
    },
    backwardMultipliers(lambda, out) {
      const sums = lambda.slice(at, at + tree.entries);
      from.forEach((entry, link) => (sums[to[link]] += sums[entry]));
      placeOf.forEach((place, row) => place >= 0 && (out[first + row] = sign * sums[place]));
    },
  };
}

import { AlmError, fromMatrices, type Axis, type Problem, type ProblemMatrices } from '@alm/core';
import { OBJECTIVE } from '../conic/entries.js';
import type { NamedIntervals, Products, Program } from './program.js';
import { quadraticRows } from './quadratic-rows.js';

/** Checks a program that has been read in full, and returns what makes problems of it. */
export function finishProgram(program: Program, relax: boolean): { build(): Problem; warnings: string[] } {
  const { rows, columns, maximize, products, warnings, file } = program;
  if (columns.names.length === 0) throw new AlmError('invalid-file', 'the file has no variables', { file });
  const affine = program.entries.compress(rows.names.length, columns.names.length, file);
  const { c, c0, a, b } = affine;
  // Last of all, since relaxing is no use to a file that has some other fault.
  if (!relax) program.refuseDiscrete();
  const matrices = { p: lowerTriangle(products.get(OBJECTIVE)), q: c, constant: c0, a, b };
  const hasQuadraticRows = products.size > (products.has(OBJECTIVE) ? 1 : 0);
  const hasRows = b.length > 0;
  const build = (): Problem => ({
    start: new Float64Array(c.length),
    ...boundsOf(columns),
    maximize,
    convex: products.size === 0 || undefined,
    blocks: hasRows ? [{ name: 'constraints', shape: [b.length], ...boundsOf(rows) }] : [],
    labels: {
      variables: { x: [axisOf(columns)] },
      constraints: hasRows ? { constraints: [axisOf(rows)] } : {},
      defined: {},
    },
    ...(hasQuadraticRows ? quadraticRows(program, affine) : fromMatrices(matrices)),
  });
  return { build, warnings };
}

const axisOf = ({ kind, names }: NamedIntervals): Axis => ({ name: kind, keys: { [kind]: names } });

const boundsOf = ({ lower, upper }: NamedIntervals): { lower: Float64Array; upper: Float64Array } => ({
  lower: new Float64Array(lower),
  upper: new Float64Array(upper),
});

/** The P for which ½xᵀPx is this sum. */
function lowerTriangle(
  { first, second, values }: Products = { first: [], second: [], values: [] },
): ProblemMatrices['p'] {
  return {
    rows: new Int32Array(first).map((i, k) => Math.max(i, second[k])),
    columns: new Int32Array(first).map((i, k) => Math.min(i, second[k])),
    values: new Float64Array(values).map((value, k) => (first[k] === second[k] ? 2 * value : value)),
  };
}

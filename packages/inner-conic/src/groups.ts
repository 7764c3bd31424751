import type { ConeGroup } from './cone-group.js';
import { MatrixBlocks } from './matrix-blocks.js';
import { NonsymmetricCones } from './nonsymmetric.js';
import type { Plan } from './plan.js';
import type { Block, Program } from './program.js';
import { Equalities, Inequalities } from './scalars.js';
import { SecondOrderCones } from './second-order.js';
import { ThreeDimensionalCones } from './three-dimensional.js';

/** Sorts the rows into groups. The cheap cones come first, so that they shorten a step before a matrix has to try it. */
export function makeGroups(program: Program, plan: Plan): ConeGroup[] {
  const groups: ConeGroup[] = [];
  if (program.equalities.length) groups.push(new Equalities(program.equalities, plan.ofRow));
  if (program.inequalities.length) groups.push(new Inequalities(program, plan));
  const sorted = new Map<Sort, Block[]>();
  program.blocks.forEach((block) => {
    const sort = sortOf(block, plan);
    const list = sorted.get(sort);
    if (list) list.push(block);
    else sorted.set(sort, [block]);
  });
  const matrices: ConeGroup[] = [];
  sorted.forEach((blocks, sort) => {
    if (typeof sort === 'number') groups.push(new NonsymmetricCones(program, plan, blocks));
    else if (sort === 'three') groups.push(new ThreeDimensionalCones(program, plan, blocks));
    else if (sort === 'second-order') groups.push(new SecondOrderCones(program, plan, blocks));
    else matrices.push(new MatrixBlocks(program, plan, blocks, sort === 'matrix-variable'));
  });
  return groups.concat(matrices);
}

/** Which blocks go together. A number is the dimension of nonsymmetric cones. */
type Sort = 'second-order' | 'semidefinite' | 'matrix-variable' | 'three' | number;

function sortOf(block: Block, { ofRow, matrixVariables }: Plan): Sort {
  const { kind, start, end, barrier } = block;
  if (kind !== 'nonsymmetric') return matrixVariables.has(block) ? 'matrix-variable' : kind;
  return end - start === 3 && ofRow[start] < 0 && barrier?.third && barrier.conjugate ? 'three' : end - start;
}

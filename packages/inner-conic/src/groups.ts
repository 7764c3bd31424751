import type { ConeGroup } from './cone-group.js';
import { MatrixBlocks } from './matrix-blocks.js';
import { NonsymmetricCones } from './nonsymmetric.js';
import type { Plan } from './plan.js';
import type { Block, Program } from './program.js';
import { Equalities, Inequalities } from './scalars.js';
import { SecondOrderCones } from './second-order.js';

/** Sorts the rows into groups. The cheap cones come first, so that they shorten a step before a matrix has to try it. */
export function makeGroups(program: Program, plan: Plan): ConeGroup[] {
  const groups: ConeGroup[] = [];
  if (program.equalities.length) groups.push(new Equalities(program.equalities, plan.ofRow));
  if (program.inequalities.length) groups.push(new Inequalities(program, plan));
  const matrices: ConeGroup[] = [];
  for (let left = program.blocks; left.length;) {
    const first = left[0];
    const isVariable = plan.matrixVariables.has(first);
    const isAlike = (block: Block): boolean =>
      block.kind === first.kind &&
      (block.kind === 'nonsymmetric'
        ? block.end - block.start === first.end - first.start
        : block.kind === 'second-order' || plan.matrixVariables.has(block) === isVariable);
    const blocks = left.filter(isAlike);
    left = blocks.length < left.length ? left.filter((block) => !isAlike(block)) : [];
    if (first.kind === 'semidefinite') matrices.push(new MatrixBlocks(program, plan, blocks, isVariable));
    else if (first.kind === 'second-order') groups.push(new SecondOrderCones(program, plan, blocks));
    else groups.push(new NonsymmetricCones(program, plan, blocks));
  }
  return groups.concat(matrices);
}

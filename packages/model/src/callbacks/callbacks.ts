import { AlmError, rowCount, type Block, type Problem } from '@alm/core';
import { withOtherFunctions, type KnownValues } from '@alm/graph';
import type { Stated } from '../assembly/constraints.js';
import { checkConstant, within } from '../assembly/input.js';
import type { Scope } from '../language/scope.js';
import { describe, sameShape } from '../language/tensor.js';
import { Arguments, type Inputs } from './arguments.js';
import { groupCallbacks, problemOf, type Group, type GroupProblem, type Region } from './groups.js';
import type { Part } from './part.js';
import type { ConstraintCallback, ObjectiveCallback } from './read.js';
import { stack, type Methods } from './stack.js';

/**
 * The functions of a compiled model. Among its formulas each stands as 0, in the objective or in as many rows as it has
 * entries, and `joinedTo` puts the functions in those places. Each constraint is called once, for its size.
 */
export class Callbacks {
  private readonly groups: readonly Group[];
  private problems: readonly GroupProblem[];
  /** The constraints as their first values have shaped them. */
  private readonly blocks: ReadonlyMap<string, Block>;

  constructor(
    private readonly scope: Scope,
    private readonly names: Inputs,
    objective: ObjectiveCallback | undefined,
    constraints: readonly ConstraintCallback[],
    region: Region,
  ) {
    this.groups = groupCallbacks(scope, names, objective, constraints);
    this.problems = this.#problemsFor(scope.known, region);
    this.blocks = new Map(
      this.problems.flatMap(({ problem: { blocks } }) => blocks.map((block) => [block.name, block])),
    );
  }

  /** The rows that hold a constraint's place, with its demand. */
  state({ name, path, demand, cone, phi }: ConstraintCallback): Stated {
    const block = this.blocks.get(name) as Block;
    const { shape } = block;
    return within(path, () => {
      const rows = this.scope.fill([rowCount(block)], () => this.scope.graph.constant(0)).nodes;
      if (rows.length === 0) throw new AlmError('size-mismatch', 'the constraint has no entries');
      // A function's value has no labels, so it takes those of a bound that has its shape.
      const axes = Object.values(demand).find((tensor) => tensor.axes && sameShape(tensor.shape, shape))?.axes;
      const fitted: typeof demand = Object.fromEntries(
        Object.entries(demand).map(([key, tensor]) => [
          key,
          within(key, () => checkConstant(this.scope, tensor, { shape, axes })),
        ]),
      );
      const { equals, lower = equals, upper = equals, weights } = fitted;
      return { name, path, shape, axes, rows, cone, phi, lower, upper, weights };
    });
  }

  /** Takes on new values of the parameters. If that throws, nothing has changed. */
  update(known: KnownValues, region: Region): void {
    const problems = this.#problemsFor(known, region);
    for (const { name, shape } of problems.flatMap(({ problem: { blocks } }) => blocks)) {
      const before = (this.blocks.get(name) as Block).shape;
      if (sameShape(shape, before)) continue;
      const reason = `the constraint '${name}' would become ${describe(shape)}, and not stay ${describe(before)}`;
      throw new AlmError('size-mismatch', `${reason}: compile again`, { path: 'parameters' });
    }
    this.problems = problems;
  }

  /** The methods of the whole problem, from that of the formulas. */
  joinedTo(formulas: Problem): Methods {
    const { groups, problems } = this;
    const firstRows = new Map<string, number>();
    let count = 0;
    for (const block of formulas.blocks) {
      firstRows.set(block.name, count);
      count += rowCount(block);
    }
    const rowsOf = (block: Block): number[] =>
      Array.from({ length: rowCount(block) }, (_, i) => (firstRows.get(block.name) as number) + i);
    const parts = groups.map(({ columns, objective }, g): Part => {
      const rows = Int32Array.from(problems[g].problem.blocks.flatMap(rowsOf));
      return { ...problems[g], columns, rows, hasObjective: objective !== undefined };
    });
    // A rewrite puts its variables and rows after the model's, so the parts keep their places.
    const methodsWith = (own: readonly Part[]): Methods => withOtherFunctions(formulas, (rest) => stack(rest, own));
    const methods = methodsWith(parts);
    const composite: Problem['composite'] = {
      evaluate: methods.evaluate,
      parts: parts.map(({ problem }, g) => ({ key: groups[g], problem })),
      join: (joint) => methodsWith(parts.map((part, g) => ({ ...part, problem: joint[g] }))),
    };
    return { ...methods, composite };
  }

  #problemsFor(known: KnownValues, region: Region): GroupProblem[] {
    const args = new Arguments(this.scope, this.names, known);
    return this.groups.map((group) => problemOf(group, region, args));
  }
}

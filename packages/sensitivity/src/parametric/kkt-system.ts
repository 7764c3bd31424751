import type { Change, PrimalDual } from './contracts.js';
import { kktMatrix, type ActiveSet, type KktMatrix } from './kkt-matrix.js';
import { complete, noMove } from './products.js';
import type { Point, Program } from './program.js';
import { SingularSolver } from './singular-solver.js';
import { componentsOf } from './components.js';

/** How a point follows a change of the data. */
export interface Response extends PrimalDual {
  /** What no move could meet: of the Lagrangian's gradient for a variable, and of the target for a row. */
  readonly unmet: Float64Array;
  /** A direction without curvature along which that would be gained. */
  ray(): PrimalDual;
}

/** The optimality conditions on one active set, linearised at a point and factored. */
export class KktSystem {
  /** The units in which the matrix is equilibrated. */
  readonly units: Float64Array;
  readonly components: Int32Array;
  /** A random direction in which the solution or its multipliers are not determined, if there is one. */
  readonly freedom: PrimalDual | undefined;
  /** No direction that the constraints allow has negative curvature. */
  readonly isMinimum: boolean;
  private readonly matrix: KktMatrix;
  private readonly solver: SingularSolver;

  constructor(
    readonly program: Program,
    readonly point: Point,
    readonly active: ActiveSet,
    units: Float64Array,
  ) {
    const { places, scales } = (this.matrix = kktMatrix(program, point, active, units));
    program.check();
    this.solver = new SingularSolver(this.matrix, program.precision);
    this.units = units.map((unit, i) => (places[i] < 0 ? unit : scales[places[i]] ** (i < program.size ? 1 : -1)));
    this.components = componentsOf(program, point, (i) => this.solvesFor(i));
    this.isMinimum = this.solver.hasInertia;
    const { nullVector } = this.solver;
    this.freedom = nullVector && this.#expand(nullVector, noMove(program));
  }

  /** Whether a variable is free, or a row holds. */
  solvesFor(index: number): boolean {
    return this.matrix.places[index] >= 0;
  }

  /** `corrections` limits the work, where a rough answer will do. */
  respond({ terms, targets }: Change, corrections?: number): Response {
    const { program, point, solver } = this;
    const { places, twins, scales, size } = this.matrix;
    program.check();
    const move = noMove(program);
    for (let j = 0; j < program.size; j++) if (places[j] < 0) move.values[j] = targets[j];
    complete(program, point, move, terms);
    const rhs = new Float64Array(size);
    for (let i = 0; i < places.length; i++) {
      const [k, twin] = [places[i], twins[i]];
      if (k >= 0) rhs[k] = scales[k] * (i < program.size ? move.multipliers[i] : targets[i] - move.values[i]);
      if (twin >= 0) rhs[twin] = -scales[twin] * move.values[i];
    }
    const { solution, rest } = solver.solve(rhs, corrections);
    const unmet = new Float64Array(places.length);
    for (let i = 0; i < places.length; i++) if (places[i] >= 0) unmet[i] = rest[places[i]] / scales[places[i]];
    return {
      ...this.#expand(solution, move, terms),
      unmet,
      ray: () => this.#expand(solver.shifted(rest), noMove(program)),
    };
  }

  dispose(): void {
    this.solver.dispose();
  }

  #expand(solution: Float64Array, move: PrimalDual, terms?: Float64Array): PrimalDual {
    const { program } = this;
    const { places, twins, scales } = this.matrix;
    for (let i = 0; i < places.length; i++) {
      const [k, twin] = [places[i], twins[i]];
      if (k >= 0) (i < program.size ? move.values : move.multipliers)[i] = scales[k] * solution[k];
      if (twin >= 0) move.multipliers[i] += scales[twin] * solution[twin];
    }
    return complete(program, this.point, move, terms);
  }
}

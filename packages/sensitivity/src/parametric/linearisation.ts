// The systems from which derivatives are read. A regular solution has one. A weakly active constraint adds that in which it
// holds. Where a system is singular, or rests on differences, a second one checks that the answer is no accident of the point.
import { KktSystem } from './kkt-system.js';
import { NoDerivative, Unsettled } from './no-derivative.js';
import { checkStability } from './noise.js';
import type { Solution } from './prepare.js';
import { moved, noMove } from './products.js';
import type { Point } from './program.js';
import { refine } from './refine.js';
import { REFINEMENT, SYSTEM } from './settings.js';
import { componentsOf } from './components.js';
import { findWeak, type Weak } from './weak.js';

export interface View {
  readonly system: KktSystem;
  readonly point: Point;
}

export class Linearisation {
  readonly weak: Weak | undefined;
  /** With the weakly active constraints let go. It gives the derivatives. */
  readonly main: View;
  /** With them held. It shows all dependence among the active constraints. */
  readonly held: View | undefined;
  /** The same two at other solutions, or with other multipliers. */
  readonly otherMain: View | undefined;
  readonly otherHeld: View | undefined;
  /** The main one with longer steps in the differences of plain functions. */
  readonly coarser: View | undefined;
  /** What bears on what, through all constraints that are active at all. */
  readonly components: Int32Array;
  /** The parts of the problem that share no variable. */
  readonly parts: Int32Array;
  /** By variable and row: 1 if its value, or for a row its multiplier, is not unique. */
  readonly undetermined: Uint8Array;
  private readonly systems: KktSystem[];

  constructor(readonly solution: Solution) {
    const { program, point, frame } = solution;
    this.systems = [solution.system];
    try {
      const weak = (this.weak = findWeak(solution));
      const [main, held] = weak
        ? [weak.released, weak.held].map((set) => this.#keep(new KktSystem(program, point, set, frame.scale.units)))
        : [solution.system];
      if (!main.isMinimum) {
        throw new NoDerivative(
          'The solution is no strict local optimum: the curvature along some direction has the wrong sign.',
        );
      }
      checkStability(main, point);
      this.main = { system: main, point };
      this.held = held && { system: held, point };
      this.otherMain = this.#elsewhere(main);
      this.otherHeld = held && this.#elsewhere(held);
      this.coarser = this.#coarser(main);
      this.components = held
        ? componentsOf(program, point, (i) => main.solvesFor(i) || held.solvesFor(i))
        : main.components;
      const pattern = { hessian: point.hessian.map(() => 1), jacobian: point.jacobian.map(() => 1) };
      this.parts = componentsOf(program, pattern, () => true);
      this.undetermined = new Uint8Array(program.total).map((_, i) => {
        const { freedom, units } = i < program.size ? main : (held ?? main);
        const entry = freedom && (i < program.size ? freedom.values[i] / units[i] : freedom.multipliers[i] * units[i]);
        return +(Math.abs(entry ?? 0) > Math.max(SYSTEM.nullEntry, program.precision.zero));
      });
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  dispose(): void {
    for (const system of this.systems) system.dispose();
  }

  #keep(system: KktSystem): KktSystem {
    this.systems.push(system);
    return system;
  }

  #elsewhere({ freedom, active }: KktSystem): View | undefined {
    if (!freedom) return undefined;
    const { program, point, frame } = this.solution;
    const { units, value, multiplier } = frame.scale;
    const move = noMove(program);
    let speed = 0;
    units.forEach((unit, i) => {
      const isRow = i >= program.size;
      [move.values[i], move.multipliers[i]] = [freedom.values[i] || 0, isRow ? freedom.multipliers[i] : 0];
      speed = Math.max(
        speed,
        Math.abs(isRow ? (move.multipliers[i] * unit) / multiplier : move.values[i] / unit / value),
      );
    });
    const view = refine(program, moved(point, move, REFINEMENT.otherSolution / speed), active.sides, frame, true);
    if (this.#keep(view.system).freedom) return view;
    throw new Unsettled('The optimality conditions are singular at the solution, although they are not so nearby.');
  }

  #coarser({ active }: KktSystem): View | undefined {
    const { program, point, frame } = this.solution;
    if (!program.steps) return undefined;
    const view = refine(program.withOtherSteps, point, active.sides, frame, true);
    this.#keep(view.system);
    return view;
  }
}

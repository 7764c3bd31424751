import { addScaled, vectors } from '@alm/core';
import type { ConeGroup } from './cone-group.js';
import type { Equilibration } from './equilibrate.js';
import { MatrixBlocks } from './matrix-blocks.js';
import { NonsymmetricCones } from './nonsymmetric.js';
import { makePlan, type Plan } from './plan.js';
import { addPoint, newPoint, type Point, type Residuals } from './point.js';
import { blocksOf, type Program } from './program.js';
import { addQuadratic } from './quadratic.js';
import { ReducedMatrix } from './reduced-matrix.js';
import { Scalars } from './scalars.js';
import { SecondOrderCones } from './second-order.js';
import { settings } from './settings.js';
import { times } from './sparse.js';
import { padSupernodes } from './supernodes.js';

/** A correction to the step, with AΔx in place of Δs, and the part of the defect that it removes. */
interface Correction extends Point {
  readonly effect: Float64Array;
}

/** Newton's equations: PΔx − AᵀΔz = −d, AΔx − Δs + δΔz = −r and Δs + W²Δz = t. */
export class System {
  readonly groups: readonly ConeGroup[];
  readonly degree: number;
  private readonly plan: Plan;
  private readonly matrix: ReducedMatrix;
  private readonly kept: Int32Array;
  /** The rows of the matrix variables. */
  private readonly variableRows: Int32Array;
  /** The equilibration factor of each unknown's equation. */
  private readonly units: Float64Array;
  /** What the reduced equations still lack, and the solution of those equations. */
  private readonly defect: Float64Array;
  private readonly solution: Float64Array;
  private readonly corrections: Correction[] = [];
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  private readonly columns: Float64Array;

  constructor(
    private readonly program: Program,
    equilibration: Equilibration,
    private readonly interrupted: () => boolean,
  ) {
    const { n, m, a } = program;
    const plan = (this.plan = makePlan(program));
    const { ofRow, ofVariable } = plan;
    const matrix = (this.matrix = new ReducedMatrix(plan));
    this.groups = makeGroups(program, plan);
    this.degree = this.groups.reduce((sum, group) => sum + group.degree, 0);
    [this.units, this.defect, this.solution] = vectors(3, matrix.size);
    [this.input, this.output, this.columns] = [m, m, n].map((length) => new Float64Array(length));
    const [kept, variableRows]: number[][] = [[], []];
    for (let i = 0; i < m; i++) if (ofRow[i] >= 0) kept.push(i);
    for (const block of plan.matrixVariables) for (let i = block.start; i < block.end; i++) variableRows.push(i);
    [this.kept, this.variableRows] = [Int32Array.from(kept), Int32Array.from(variableRows)];
    for (let j = 0; j < n; j++) if (ofVariable[j] >= 0) this.units[ofVariable[j]] = equilibration.columns[j];
    for (const i of kept) {
      this.units[ofRow[i]] = equilibration.rows[i];
      for (let k = a.start[i]; k < a.start[i + 1]; k++) {
        if (ofVariable[a.index[k]] >= 0) matrix.add(ofRow[i], ofVariable[a.index[k]], a.values[k]);
      }
    }
    padSupernodes(program, plan, matrix);
    matrix.keepEntries();
  }

  /** Assembles and factorises at a point. False if the point is not inside K, or time is up. */
  factor(point: Point, delta: Float64Array): boolean {
    const { matrix, units, plan, program } = this;
    const { rows, columns, values } = program.quadratic;
    matrix.clear();
    for (const group of this.groups) {
      if (!group.updateScaling(point, delta)) return false;
      group.assemble(matrix);
    }
    for (let k = 0; k < values.length; k++)
      matrix.add(plan.ofVariable[rows[k]], plan.ofVariable[columns[k]], values[k]);
    const { regularisation, denseRegularisation } = settings.linearSystem;
    const shift = plan.corner === matrix.size ? denseRegularisation : regularisation;
    for (let u = 0; u < matrix.size; u++) {
      // An unknown whose curvature is lost in rounding would move at random. A proximal term holds it still.
      if (units[u] > 0) matrix.add(u, u, plan.signs[u] * (shift / (units[u] * units[u]) + matrix.roundingError[u]));
    }
    return !this.interrupted() && matrix.factor();
  }

  /**
   * Finds the step towards s∘z = τe that removes this `share` of the residuals. It may overwrite `predicted`, and is refined until no equilibrated equation is
   * out by more than `accuracy`.
   */
  solve(
    { primal, dual, delta }: Residuals,
    share: number,
    tau: number,
    predicted: Point | undefined,
    accuracy: number,
    step: Point,
  ): void {
    const { program, kept, variableRows, input, output, defect } = this;
    const { ofRow, ofVariable } = this.plan;
    const { a } = program;

    // The step when all unknowns are zero. Its `s` holds AΔx until the end.
    for (let i = 0; i < input.length; i++) input[i] = share * primal[i];
    for (const i of variableRows) input[i] = (share * dual[a.index[a.start[i]]]) / a.values[a.start[i]];
    for (const group of this.groups) group.rightHandSide(tau, predicted, input, output);
    step.x.fill(0);
    step.z.set(output);
    for (const i of kept) step.z[i] = 0;
    for (const i of variableRows) {
      step.z[i] = input[i];
      step.x[a.index[a.start[i]]] = (output[i] - share * primal[i] - delta[i] * input[i]) / a.values[a.start[i]];
    }
    if (variableRows.length) times(a, step.x, step.s);
    else step.s.fill(0);
    times(program.transposed, step.z, this.columns);
    defect.fill(0);
    for (let j = 0; j < program.n; j++)
      if (ofVariable[j] >= 0) defect[ofVariable[j]] = this.columns[j] - share * dual[j];
    for (const i of kept) defect[ofRow[i]] = output[i] - step.s[i];

    this.refine(delta, accuracy, step);
    for (let i = 0; i < program.m; i++) step.s[i] += share * primal[i] + delta[i] * step.z[i];
    for (const i of program.equalities) step.s[i] = 0;
  }

  /**
   * Removes the defect with the factorisation, and then what that leaves by conjugate residuals: each further correction is
   * made orthogonal in its effect to those before, which deals with the few directions that rounding has spoilt.
   */
  private refine(delta: Float64Array, accuracy: number, step: Point): void {
    const { defect, solution, units, corrections, program } = this;
    const { maxRefinements, refinementStall } = settings.linearSystem;
    const product = (u: Float64Array, v: Float64Array): number => {
      let sum = 0;
      for (let i = 0; i < u.length; i++) sum += u[i] * v[i] * units[i] * units[i];
      return sum;
    };
    for (let round = 0, last = Infinity, beforeLast = Infinity; round <= maxRefinements; round++) {
      const place = Math.max(0, round - 1);
      const correction = (corrections[place] ??= {
        ...newPoint(program.n, program.m),
        effect: new Float64Array(defect.length),
      });
      solution.set(defect);
      this.matrix.solve(solution);
      this.expand(delta, correction);
      for (let k = 0; k < place; k++) {
        const overlap =
          product(correction.effect, corrections[k].effect) / product(corrections[k].effect, corrections[k].effect);
        addPoint(correction, -overlap, corrections[k]);
        addScaled(correction.effect, -overlap, corrections[k].effect);
      }
      const share =
        round === 0 ? 1 : product(defect, correction.effect) / product(correction.effect, correction.effect);
      if (!Number.isFinite(share)) return;
      addPoint(step, share, correction);
      addScaled(defect, -share, correction.effect);
      let left = 0;
      for (let u = 0; u < defect.length; u++) left = Math.max(left, Math.abs(defect[u] * units[u]));
      if (left <= accuracy || !(left <= refinementStall * beforeLast)) return;
      [beforeLast, last] = [last, left];
    }
  }

  /** Works out a correction from a solution of the reduced system. */
  private expand(delta: Float64Array, correction: Correction): void {
    const { program, kept, variableRows, input, output, solution, columns } = this;
    const { effect } = correction;
    const { ofRow, ofVariable } = this.plan;
    const { n, m, a, transposed } = program;
    for (let j = 0; j < n; j++) correction.x[j] = ofVariable[j] < 0 ? 0 : solution[ofVariable[j]];
    times(a, correction.x, correction.s);
    input.set(correction.s);
    for (let e = 0; e < kept.length; e++) input[kept[e]] = -solution[ofRow[kept[e]]];
    // The equation of a matrix variable's entry gives Δz on its row, where `input` is still zero.
    if (variableRows.length) times(transposed, input, columns);
    for (const i of variableRows) input[i] = -columns[a.index[a.start[i]]] / a.values[a.start[i]];
    for (const group of this.groups) group.applyScaling(input, output);
    for (let i = 0; i < m; i++) correction.z[i] = ofRow[i] < 0 ? -output[i] : input[i];
    for (const i of variableRows) {
      correction.z[i] = input[i];
      correction.x[a.index[a.start[i]]] = -(output[i] + delta[i] * input[i]) / a.values[a.start[i]];
    }
    if (variableRows.length) times(a, correction.x, correction.s);
    times(transposed, correction.z, columns);
    addQuadratic(program.quadratic, -1, correction.x, columns);
    for (let j = 0; j < n; j++) if (ofVariable[j] >= 0) effect[ofVariable[j]] = -columns[j];
    for (let e = 0; e < kept.length; e++) effect[ofRow[kept[e]]] = correction.s[kept[e]] + output[kept[e]];
    for (let u = 0; u < effect.length; u++)
      effect[u] += this.plan.signs[u] * this.matrix.roundingError[u] * solution[u];
  }

  dispose(): void {
    this.matrix.dispose();
    for (const group of this.groups) group.dispose?.();
  }
}

/** The cheap cones come first, so that they shorten a step before a matrix has to try it. */
function makeGroups(program: Program, plan: Plan): ConeGroup[] {
  const groups: ConeGroup[] = [new Scalars(program, plan)];
  const secondOrder = blocksOf(program, 'second-order');
  if (secondOrder.length) groups.push(new SecondOrderCones(program, plan, secondOrder));
  const nonsymmetric = blocksOf(program, 'nonsymmetric');
  for (const d of new Set(nonsymmetric.map(({ start, end }) => end - start))) {
    groups.push(
      new NonsymmetricCones(
        program,
        plan,
        nonsymmetric.filter(({ start, end }) => end - start === d),
      ),
    );
  }
  const semidefinite = blocksOf(program, 'semidefinite');
  for (const areVariables of [false, true]) {
    const blocks = semidefinite.filter((block) => plan.matrixVariables.has(block) === areVariables);
    if (blocks.length) groups.push(new MatrixBlocks(program, plan, blocks, areVariables));
  }
  return groups;
}

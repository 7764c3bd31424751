import { addScaled, addSymmetricProduct, zeros } from '@alm/core';
import type { ConeGroup } from './cone-group.js';
import type { Equilibration } from './equilibrate.js';
import { makeGroups } from './groups.js';
import { MatrixVariables } from './matrix-variables.js';
import { makePlan, type Plan } from './plan.js';
import { addPoint, newPoint, type Point, type Residuals } from './point.js';
import type { Program } from './program.js';
import { ReducedMatrix } from './reduced-matrix.js';
import { refine, type Correction, type Equations, type SolveQuality } from './refinement.js';
import { settings } from './settings.js';
import { addRows, times, timesOnRows } from './sparse.js';
import { addBoth, addTransfer, clearAt, pairsOf, scale, transfer, type Pairs } from './vectors.js';

/** Newton's equations: PΔx − AᵀΔz = −d, AΔx − Δs + δΔz = −r and Δs + W²Δz = t. */
export class System implements Equations {
  readonly groups: readonly ConeGroup[];
  readonly degree: number;
  /** These three run over the unknowns. */
  readonly units: Float64Array;
  readonly defect: Float64Array;
  private readonly solution: Float64Array;
  private readonly plan: Plan;
  private readonly matrix: ReducedMatrix;
  /** The variables and the rows that have unknowns, with those. */
  private readonly variables: Pairs;
  private readonly kept: Pairs;
  private readonly condensed: Int32Array;
  private readonly matrixVariables: MatrixVariables | undefined;
  private readonly corrections: Correction[] = [];
  /** Scratch: two vectors over the rows, and one over the variables. */
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  private readonly columns: Float64Array;
  /** The δ of the last factorisation. Any excess over the subproblem's is a proximal term about the current z. */
  private delta!: Float64Array;
  private leastDelta = 0;

  constructor(
    private readonly program: Program,
    equilibration: Equilibration,
    private readonly interrupted: () => boolean,
  ) {
    const plan = (this.plan = makePlan(program));
    const { size } = (this.matrix = new ReducedMatrix(plan, program.a));
    this.groups = makeGroups(program, plan);
    this.degree = this.groups.reduce((sum, group) => sum + group.degree, 0);
    this.units = zeros(size);
    this.defect = zeros(size);
    this.solution = zeros(size);
    this.input = zeros(program.m);
    this.output = zeros(program.m);
    this.columns = zeros(program.n);
    const variables = (this.variables = pairsOf(plan.ofVariable));
    const kept = (this.kept = pairsOf(plan.ofRow));
    this.matrixVariables = plan.matrixVariables.size ? new MatrixVariables(program, plan) : undefined;
    this.condensed = condensedRows(plan);
    transfer(1, equilibration.columns, variables.from, this.units, variables.to);
    transfer(1, equilibration.rows, kept.from, this.units, kept.to);
  }

  /** Assembles and factorises at a point. False if the point is not inside K, or time is up. */
  factor(point: Point, given: Float64Array): boolean {
    const { matrix } = this;
    const { ofVariable } = this.plan;
    const { rows, columns, values } = this.program.quadratic;
    const delta = (this.delta = this.leastDelta
      ? given.map((value) => value && Math.max(value, this.leastDelta))
      : given);
    matrix.clear();
    for (const group of this.groups) {
      if (!group.updateScaling(point, delta)) return false;
      group.assemble(matrix);
    }
    for (let k = 0; k < values.length; k++) matrix.add(ofVariable[rows[k]], ofVariable[columns[k]], values[k]);
    return !this.interrupted() && matrix.factor(this.units);
  }

  /**
   * Finds the step towards s∘z = τe that removes this `share` of the residuals, which may overwrite `predicted`. It is
   * refined until no equilibrated equation is out by more than `accuracy`, and not checked if that is infinite.
   */
  solve(
    { primal, dual }: Residuals,
    share: number,
    tau: number,
    predicted: Point | undefined,
    accuracy: number,
    step: Point,
  ): SolveQuality {
    const { groups, variables, kept, matrixVariables, input, output, defect, columns, delta } = this;
    const { a, equalities } = this.program;
    scale(share, primal, input);
    matrixVariables?.balance(share, dual, input);
    for (let g = 0; g < groups.length; g++) groups[g].rightHandSide(tau, predicted, input, output);
    scale(-share, dual, columns);
    addRows(a, this.condensed, output, columns);
    defect.fill(0);
    transfer(1, columns, variables.from, defect, variables.to);
    transfer(1, output, kept.from, defect, kept.to);

    // The step when all unknowns are zero. Its `s` holds AΔx until the end.
    step.x.fill(0);
    step.s.fill(0);
    step.z.set(output);
    clearAt(step.z, kept.from);
    if (matrixVariables) {
      addScaled(output, -share, primal);
      matrixVariables.place(input, 1, output, delta, step);
      timesOnRows(a, kept.from, step.x, step.s);
      addTransfer(-1, step.s, kept.from, defect, kept.to);
    }

    let quality: SolveQuality = 'direct';
    if (accuracy < Infinity) quality = refine(this, accuracy, step);
    else addPoint(step, 1, this.correction(0).point);
    addBoth(step.s, share, primal, delta, step.z);
    clearAt(step.s, equalities);
    return quality;
  }

  /** It takes the factors' word for what it does to the kept rows, until its effect is measured. */
  correction(place: number): Correction {
    const { groups, variables, kept, condensed, matrixVariables, input, output, solution, columns, defect } = this;
    const { n, m, a } = this.program;
    const correction = (this.corrections[place] ??= { point: newPoint(n, m), effect: zeros(defect.length) });
    const { x, s, z } = correction.point;
    solution.set(defect);
    this.matrix.solve(solution);
    transfer(1, solution, variables.to, x, variables.from);
    timesOnRows(a, condensed, x, s);
    input.set(s);
    transfer(-1, solution, kept.to, input, kept.from);
    if (matrixVariables) {
      addRows(a, kept.from, input, columns.fill(0));
      matrixVariables.balance(-1, columns, input);
    }
    for (let g = 0; g < groups.length; g++) groups[g].applyScaling(input, output);
    scale(-1, output, z);
    transfer(1, input, kept.from, z, kept.from);
    transfer(1, defect, kept.to, s, kept.from);
    addTransfer(-1, output, kept.from, s, kept.from);
    matrixVariables?.place(input, -1, output, this.delta, correction.point);
    return correction;
  }

  measureEffect({ point: { x, s, z }, effect }: Correction): void {
    const { program, variables, kept, columns } = this;
    timesOnRows(program.a, kept.from, x, s);
    times(program.transposed, z, columns);
    addSymmetricProduct(program.quadratic, -1, x, columns);
    this.matrix.timesRoundingError(this.solution, effect);
    addTransfer(-1, columns, variables.from, effect, variables.to);
    addTransfer(1, s, kept.from, effect, kept.to);
    addTransfer(1, this.output, kept.from, effect, kept.to);
  }

  startPivoting(): boolean {
    return this.matrix.startPivoting();
  }

  /** Makes the next factorisations more stable, by pivoting and then by a larger δ. False if nothing is left to try. */
  stabilise(): boolean {
    const { firstDelta, deltaGrowth, maxDelta } = settings.linearSystem;
    if (this.startPivoting()) return true;
    // Matrices leave δ out while they can, since it makes their steps far dearer.
    if (this.leastDelta >= maxDelta || this.program.blocks.some(({ order }) => order > 0)) return false;
    this.leastDelta = Math.max(firstDelta, deltaGrowth * this.leastDelta);
    return true;
  }

  dispose(): void {
    this.matrix.dispose();
    for (const group of this.groups) group.dispose?.();
  }
}

function condensedRows({ ofRow, matrixVariables }: Plan): Int32Array {
  const marks = ofRow.slice();
  for (const { start, end } of matrixVariables) marks.fill(0, start, end);
  return placesOfNegatives(marks);
}

/** It overwrites `marks`. */
function placesOfNegatives(marks: Int32Array): Int32Array {
  let count = 0;
  for (let i = 0; i < marks.length; i++) if (marks[i] < 0) marks[count++] = i;
  return marks.subarray(0, count);
}

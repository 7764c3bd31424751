import { vectors, zeros } from '@alm/core';
import type { ConeGroup } from './cone-group.js';
import type { Equilibration } from './equilibrate.js';
import { MatrixBlocks } from './matrix-blocks.js';
import { NonsymmetricCones } from './nonsymmetric.js';
import { makePlan, type Plan } from './plan.js';
import { addPoint, newPoint, type Point, type Residuals } from './point.js';
import { blocksOf, type Program } from './program.js';
import { addQuadratic } from './quadratic.js';
import { ReducedMatrix } from './reduced-matrix.js';
import { refine, type Correction, type Equations, type SolveQuality } from './refinement.js';
import { Scalars } from './scalars.js';
import { SecondOrderCones } from './second-order.js';
import { addRows, times, timesOnRows } from './sparse.js';

/** Newton's equations: PΔx − AᵀΔz = −d, AΔx − Δs + δΔz = −r and Δs + W²Δz = t. */
export class System implements Equations {
  readonly groups: readonly ConeGroup[];
  readonly degree: number;
  private readonly plan: Plan;
  private readonly matrix: ReducedMatrix;
  private readonly kept: Int32Array;
  private readonly condensed: Int32Array;
  /** The rows of the matrix variables. */
  private readonly variableRows: Int32Array;
  /** These three run over the reduced equations. */
  readonly units: Float64Array;
  readonly defect: Float64Array;
  private readonly solution: Float64Array;
  private readonly corrections: Correction[] = [];
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  private readonly columns: Float64Array;
  private delta!: Float64Array;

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
    [this.input, this.output, this.columns] = [m, m, n].map(zeros);
    const [kept, condensed, variableRows]: number[][] = [[], [], []];
    for (const block of plan.matrixVariables) for (let i = block.start; i < block.end; i++) variableRows.push(i);
    for (let i = 0, next = 0; i < m; i++) {
      if (next < variableRows.length && variableRows[next] === i) next++;
      else (ofRow[i] < 0 ? condensed : kept).push(i);
    }
    [this.kept, this.condensed, this.variableRows] = [kept, condensed, variableRows].map(
      (rows) => new Int32Array(rows),
    );
    for (let j = 0; j < n; j++) if (ofVariable[j] >= 0) this.units[ofVariable[j]] = equilibration.columns[j];
    for (const i of kept) {
      this.units[ofRow[i]] = equilibration.rows[i];
      for (let k = a.start[i]; k < a.start[i + 1]; k++) {
        if (ofVariable[a.index[k]] >= 0) matrix.add(ofRow[i], ofVariable[a.index[k]], a.values[k]);
      }
    }
    matrix.keepEntries();
  }

  /** Assembles and factorises at a point. False if the point is not inside K, or time is up. */
  factor(point: Point, delta: Float64Array): boolean {
    const { matrix, plan, program } = this;
    const { rows, columns, values } = program.quadratic;
    this.delta = delta;
    matrix.clear();
    for (const group of this.groups) {
      if (!group.updateScaling(point, delta)) return false;
      group.assemble(matrix);
    }
    for (let k = 0; k < values.length; k++)
      matrix.add(plan.ofVariable[rows[k]], plan.ofVariable[columns[k]], values[k]);
    return !this.interrupted() && matrix.factor(this.units);
  }

  /**
   * Finds the step towards s∘z = τe that removes this `share` of the residuals, which may overwrite `predicted`. It is
   * refined until no equilibrated equation is out by more than `accuracy`, and not checked if that is infinite.
   */
  solve(
    { primal, dual, delta }: Residuals,
    share: number,
    tau: number,
    predicted: Point | undefined,
    accuracy: number,
    step: Point,
  ): SolveQuality {
    const { program, kept, variableRows, input, output, defect, columns } = this;
    const { ofRow, ofVariable } = this.plan;
    const { n, m, a, equalities } = program;

    // The step when all unknowns are zero. Its `s` holds AΔx until the end.
    for (let i = 0; i < m; i++) input[i] = share * primal[i];
    for (let e = 0; e < variableRows.length; e++) {
      const k = a.start[variableRows[e]];
      input[variableRows[e]] = (share * dual[a.index[k]]) / a.values[k];
    }
    for (const group of this.groups) group.rightHandSide(tau, predicted, input, output);
    step.x.fill(0);
    step.z.set(output);
    for (let e = 0; e < variableRows.length; e++) {
      const i = variableRows[e];
      step.z[i] = input[i];
      step.x[a.index[a.start[i]]] = (output[i] - share * primal[i] - delta[i] * input[i]) / a.values[a.start[i]];
    }
    if (variableRows.length) times(a, step.x, step.s);
    else step.s.fill(0);
    addRows(a, this.condensed, output, columns.fill(0));
    defect.fill(0);
    for (let j = 0; j < n; j++) if (ofVariable[j] >= 0) defect[ofVariable[j]] = columns[j] - share * dual[j];
    for (let e = 0; e < kept.length; e++) {
      const i = kept[e];
      defect[ofRow[i]] = output[i] - step.s[i];
      step.z[i] = 0;
    }

    const quality = accuracy < Infinity ? refine(this, accuracy, step) : 'direct';
    if (accuracy === Infinity) addPoint(step, 1, this.correction(0));
    const { s, z } = step;
    for (let i = 0; i < m; i++) s[i] += share * primal[i] + delta[i] * z[i];
    for (let e = 0; e < equalities.length; e++) s[equalities[e]] = 0;
    return quality;
  }

  /** It takes the factors' word for what it does to the kept rows, until its effect is measured. */
  correction(place: number): Correction {
    const { program, kept, condensed, variableRows, input, output, solution, columns, defect, delta } = this;
    const { ofRow, ofVariable } = this.plan;
    const { n, m, a } = program;
    const correction = (this.corrections[place] ??= { ...newPoint(n, m), effect: zeros(defect.length) });
    const { x, s, z } = correction;
    solution.set(defect);
    this.matrix.solve(solution);
    for (let j = 0; j < n; j++) x[j] = ofVariable[j] < 0 ? 0 : solution[ofVariable[j]];
    timesOnRows(a, condensed, x, s);
    input.set(s);
    for (let e = 0; e < kept.length; e++) z[kept[e]] = input[kept[e]] = -solution[ofRow[kept[e]]];
    // The equation of a matrix variable's entry gives Δz on its row.
    if (variableRows.length) addRows(a, kept, input, columns.fill(0));
    for (let e = 0; e < variableRows.length; e++) {
      const i = variableRows[e];
      z[i] = input[i] = -columns[a.index[a.start[i]]] / a.values[a.start[i]];
    }
    for (const group of this.groups) group.applyScaling(input, output);
    for (let e = 0; e < condensed.length; e++) z[condensed[e]] = -output[condensed[e]];
    for (let e = 0; e < kept.length; e++) s[kept[e]] = defect[ofRow[kept[e]]] - output[kept[e]];
    for (let e = 0; e < variableRows.length; e++) {
      const i = variableRows[e];
      s[i] = -(output[i] + delta[i] * input[i]);
      x[a.index[a.start[i]]] = s[i] / a.values[a.start[i]];
    }
    return correction;
  }

  measureEffect({ x, s, z, effect }: Correction): void {
    const { program, kept, output, solution, columns } = this;
    const { ofRow, ofVariable, signs } = this.plan;
    const { roundingError } = this.matrix;
    timesOnRows(program.a, kept, x, s);
    times(program.transposed, z, columns);
    addQuadratic(program.quadratic, -1, x, columns);
    for (let j = 0; j < program.n; j++) if (ofVariable[j] >= 0) effect[ofVariable[j]] = -columns[j];
    for (let e = 0; e < kept.length; e++) effect[ofRow[kept[e]]] = s[kept[e]] + output[kept[e]];
    for (let u = 0; u < effect.length; u++) effect[u] += signs[u] * roundingError[u] * solution[u];
  }

  startPivoting(): boolean {
    return this.matrix.startPivoting();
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

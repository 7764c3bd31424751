// Where the iterates run off, the problem's own data blur the ray that they follow. Two programs that always have a
// solution give accurate ones. The multipliers at the least squared violation are a ray that proves infeasibility, unless
// that violation is 0. The projection of −q on the cone of rays along which x stays feasible and Px is constant is a
// ray that proves unboundedness, unless it is 0.
import { zeros } from '@alm/core';
import { startCold } from './first-point.js';
import { Iterate } from './iterate.js';
import { InteriorMethod } from './method.js';
import type { Program } from './program.js';
import { infeasibilityError, unboundednessError } from './rays.js';
import { settings } from './settings.js';
import { System } from './system.js';

const { rays: RAYS } = settings;

/** What a step has found: nothing, a feasible point, one whose multipliers are a ray, or one whose x is. */
export interface Finding {
  readonly kind: 'nothing' | 'feasible' | 'dual-ray' | 'primal-ray';
  readonly iterate: Iterate;
}

/** Looks for a proof that there is no solution, and yields after each step. */
export function* diagnose({ program, units, tolerance }: Iterate, suspected: boolean): Generator<Finding, void, void> {
  const point = new Iterate(withoutObjective(program), units, tolerance);
  const slope = zeros(program.n);
  let feasible = false;
  for (const delta of suspected ? [1, 0] : [0, 1]) {
    point.equalityDelta.fill(delta);
    point.sideDelta.fill(delta, program.boxSides);
    const ended = (): boolean => (feasible = violationOf(point) <= tolerance);
    yield* search(point, 'dual-ray', () => infeasibilityError(point, slope), ended);
    if (feasible) break;
  }
  if (!feasible) return;
  yield { kind: 'feasible', iterate: point };
  const cone = recessionProgram(program);
  const ones = zeros(cone.n + cone.m).fill(1);
  const ray = new Iterate(cone, { values: ones, slopes: ones, objective: 0 }, RAYS.rounding);
  yield* search(
    ray,
    'primal-ray',
    () => unboundednessError(ray, false),
    () => ray.mu < RAYS.vanished,
  );
}

/** Solves an auxiliary program until it has `ended`, and proposes the rays on the way that are good enough. */
function* search(
  iterate: Iterate,
  kind: Finding['kind'],
  errorOf: () => number,
  ended: () => boolean,
): Generator<Finding, void, void> {
  const method = new InteriorMethod(iterate, new System(iterate.program));
  try {
    method.coupled = iterate.equalityDelta[0] > 0 || (iterate.sideDelta.at(-1) ?? 0) > 0;
    startCold(method);
    let wanted: number = RAYS.proposal;
    for (
      let step = 0, proposals = 0;
      step < RAYS.steps && proposals < RAYS.searchProposals && method.step() && !ended();
      step++
    ) {
      const error = errorOf();
      yield { kind: error <= wanted ? kind : 'nothing', iterate };
      if (error > wanted) continue;
      wanted = Math.max(RAYS.better * error, RAYS.rounding);
      proposals++;
    }
  } finally {
    method.system.dispose();
  }
}

/** The primal error without the term in δ. */
function violationOf({ v, weights, program }: Iterate): number {
  const { n, b, at, sign, bound, boxSides } = program;
  let most = 0;
  for (let i = 0; i < b.length; i++) most = Math.max(most, Math.abs(v[n + i] - b[i]) * weights[n + i]);
  for (let k = 0; k < at.length; k++)
    most = Math.max(most, sign[k] * (bound[k] - v[at[k]]) * (k < boxSides ? 1e4 : weights[at[k]]));
  return most;
}

const NONE = { rows: new Int32Array(0), columns: new Int32Array(0), values: new Float64Array(0) };

function withoutObjective(program: Program): Program {
  const nothing = zeros(program.n);
  return { ...program, q: nothing, diagonal: nothing, offDiagonal: NONE, linear: true, constant: 0 };
}

/** min qᵀd + ½‖d‖², with all bounds moved to 0, and the rows of P as further equalities. */
function recessionProgram(program: Program): Program {
  const { n, m, a, q, b, at } = program;
  const rows = rowsOfP(program);
  const added = rows.length;
  const entries = rows.flat();
  const start = new Int32Array(added + m + 1);
  rows.forEach((row, i) => (start[i + 1] = start[i] + row.length));
  start.set(
    a.start.map((k) => k + entries.length),
    added,
  );
  const index = new Int32Array(entries.length + a.index.length);
  const values = zeros(index.length);
  entries.forEach(([j, value], k) => ([index[k], values[k]] = [j, value]));
  index.set(a.index, entries.length);
  values.set(a.values, entries.length);
  const length = Math.sqrt(q.reduce((sum, value) => sum + value * value, 0)) || 1;
  return {
    ...withoutObjective(program),
    m: added + m,
    a: { start, index, values },
    b: zeros(added + b.length),
    diagonal: zeros(n).fill(1),
    linear: false,
    q: q.map((value) => value / length),
    at: at.map((i) => (i < n ? i : i + added)),
    bound: zeros(at.length),
  };
}

/** The rows of P that have entries, each divided by its diagonal entry. */
function rowsOfP({ diagonal, offDiagonal }: Program): [column: number, value: number][][] {
  const rows = Array.from(diagonal, (_, j) => new Map([[j, 1]]));
  offDiagonal.values.forEach((value, k) => {
    const [i, j] = [offDiagonal.rows[k], offDiagonal.columns[k]];
    rows[i].set(j, (rows[i].get(j) ?? 0) + value / diagonal[i]);
    rows[j].set(i, (rows[j].get(i) ?? 0) + value / diagonal[j]);
  });
  return rows.filter((_, j) => diagonal[j] > 0).map((row) => [...row]);
}

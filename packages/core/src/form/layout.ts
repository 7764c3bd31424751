import type { Cone, ScalarCones } from '../contracts/cone.js';
import type { Term } from '../contracts/lagrangian.js';
import type { Phi } from '../contracts/phi.js';
import type { Block, BoundsBlock, ConeBlock, Problem } from '../contracts/problem.js';
import { AlmError } from '../errors.js';
import { checked, coneNamed, type FormParts } from '../parts.js';

/** How the problem's rows g become those of G: Gᵢ = g[source[i]] − shift[i], before scaling. */
export interface Layout {
  /** How many rows the problem has. */
  readonly sourceRows: number;
  /** A row with two bounds is the source of two, and one with none of no row. */
  readonly source: Int32Array;
  readonly shift: Float64Array;
  /** The quadrature weight of each row of G, if any has one. */
  readonly weights?: Float64Array;
  readonly terms: readonly Term[];
  readonly warnings: string[];
}

/** Rows that go into one term. */
interface Group {
  readonly block: Block;
  readonly rows: number[];
  readonly shifts: number[];
  readonly weights: number[];
  cone(size: number): Cone;
}

const SIDES = ['equals', 'upper', 'lower'] as const;

/** How many rows a block has. */
export function rowCount(block: Block): number {
  const { shape } = block;
  if (!('cone' in block)) return shape.reduce((a, b) => a * b, 1);
  if (typeof block.cone !== 'string') return block.cone.dimension;
  return shape.length === 2 ? (shape[0] * (shape[0] + 1)) / 2 : (shape[0] ?? 1);
}

/** Groups the rows by Φ and cone. All equalities with one Φ make one term, and so do all upper and all lower bounds. */
export function layOut(problem: Problem, parts: FormParts): Layout {
  problem.requireDense?.();
  const scalar = new Map<unknown, Group[]>();
  const conic: Group[] = [];
  let sourceRows = 0;
  for (const block of problem.blocks) {
    if ('cone' in block) addCone(conic, block, coneOf(block, parts), sourceRows);
    else addBounds(scalar, block, parts.cones, sourceRows);
    sourceRows += rowCount(block);
  }
  const groups = ([] as Group[]).concat(...scalar.values(), conic).filter((group) => group?.rows.length);
  const rows = groups.reduce((sum, group) => sum + group.rows.length, 0);
  const source = new Int32Array(rows);
  const shift = new Float64Array(rows);
  let weights: Float64Array | undefined;
  let end = 0;
  const terms = groups.map((group) => {
    const start = end;
    end += group.rows.length;
    source.set(group.rows, start);
    shift.set(group.shifts, start);
    let cone = group.cone(end - start);
    if (group.weights.length) cone = Object.create(cone, { weights: { value: Float64Array.from(group.weights) } });
    if (cone.weights) (weights ??= new Float64Array(rows).fill(1)).set(cone.weights, start);
    return { start, end, cone, ...bind(group.block, cone, parts) };
  });
  const [first] = parts.phi;
  const unused =
    terms.length > 0 && !terms.some((term) => term.family === first.name) && groups.some((g) => !g.block.phi);
  const warnings = [...(problem.warnings ?? [])];
  if (unused) warnings.push(`${first.name} was not used: it serves only ${first.supports}.`);
  return { sourceRows, source, shift, weights, terms, warnings };
}

function addBounds(all: Map<unknown, Group[]>, block: BoundsBlock, cones: ScalarCones, first: number): void {
  const groups = all.get(block.phi) ?? [];
  all.set(block.phi, groups);
  const { lower = -Infinity, upper = Infinity, weights } = block;
  const add = (side: number, i: number, bound: number): void => {
    const group = (groups[side + (weights ? SIDES.length : 0)] ??= emptyGroup(block, cones[SIDES[side]]));
    group.rows.push(first + i);
    group.shifts.push(bound);
    if (weights) group.weights.push(weights[i]);
  };
  for (let i = 0, count = rowCount(block); i < count; i++) {
    const low = typeof lower === 'number' ? lower : lower[i];
    const high = typeof upper === 'number' ? upper : upper[i];
    if (!admitsValue(low, high)) throw badBounds(low, high, `constraints.${block.name}${count > 1 ? `[${i}]` : ''}`);
    if (low === high) add(0, i, low);
    else {
      if (high < Infinity) add(1, i, high);
      if (low > -Infinity) add(2, i, low);
    }
  }
}

export function admitsValue(low: number, high: number): boolean {
  return low <= high && low < Infinity && high > -Infinity;
}

export function badBounds(low: number, high: number, path: string): AlmError {
  return new AlmError('invalid-problem', `no number lies between the lower bound ${low} and the upper bound ${high}`, {
    path,
  });
}

function addCone(groups: Group[], block: Block, cone: Cone, first: number): void {
  if (cone.factors) {
    for (const factor of cone.factors) {
      addCone(groups, block, factor, first);
      first += factor.dimension;
    }
    return;
  }
  const group = emptyGroup(block, () => cone);
  for (let i = 0; i < cone.dimension; i++) group.rows.push(first + i);
  groups.push(group);
}

function emptyGroup(block: Block, cone: Group['cone']): Group {
  return { block, cone, rows: [], shifts: [], weights: [] };
}

function coneOf(block: ConeBlock, { registry }: FormParts): Cone {
  if (typeof block.cone !== 'string') return block.cone;
  const place = { path: `constraints.${block.name}` };
  try {
    const cone = coneNamed(registry, block.cone, block.shape[0] ?? 1);
    if (cone.dimension === rowCount(block)) return cone;
    throw new AlmError('size-mismatch', `${cone.name} holds ${cone.order ? 'symmetric matrices' : 'vectors'}`);
  } catch (error) {
    throw error instanceof AlmError ? new AlmError(error.code, error.reason, place) : error;
  }
}

function bind(block: Block, cone: Cone, parts: FormParts): Pick<Term, 'phi' | 'family'> {
  const { registry } = parts;
  const path = (): string => `constraints.${block.name}`;
  const families: readonly Phi[] = block.phi
    ? [checked(`${path()}.phi`, registry.create('phi', block.phi), 'bind')]
    : parts.phi;
  for (const family of families) {
    const phi = family.bind(cone);
    if (phi) return { phi, family: family.name };
  }
  const reasons = families.map(({ name, supports }) => `${name} serves only ${supports}`).join('; ');
  const able = registry.names('phi').filter((name) => registry.create('phi', name).bind(cone));
  const hint = able.length ? `. These would work: ${able.join(', ')}` : '';
  throw new AlmError('incompatible-parts', `no Φ for the cone ${cone.name}: ${reasons}${hint}`, { path: path() });
}

/** P_K(y), as a new vector. */
export function projectRows({ terms }: Layout, y: Float64Array): Float64Array {
  const out = new Float64Array(y.length);
  for (const { cone, start, end } of terms) cone.project(y.subarray(start, end), out.subarray(start, end));
  return out;
}

// Files in standard form state a cone over expressions as a cone over new variables, with an equality to define each.
// Such a variable xⱼ stands only in the cone's row i, with the coefficient α, and in the equality e, with β. Minimising
// ℒ over it gives zₑ = (qⱼ − α·zᵢ)/β, and leaves the row i − (α/β)·e with δ = δᵢ + (α/β)²·δₑ, which is exact.
import { zeros } from '@alm/core';
import type { Point } from './point.js';
import type { Program } from './program.js';
import { settings } from './settings.js';
import { transpose, type Sparse } from './sparse.js';

/** One variable that is substituted. */
interface Link {
  readonly variable: number;
  readonly row: number;
  readonly equality: number;
  readonly alpha: number;
  readonly beta: number;
}

/** A program without the variables that only copy an entry of a nonsymmetric cone, and the ways to it and back. */
export class Substitution {
  readonly program: Program;
  private readonly links: Link[];
  /** The new place of each variable and of each row, or −1. */
  private readonly ofVariable: Int32Array;
  private readonly ofRow: Int32Array;
  /** The subproblem's δ and z₀ on the given rows. */
  readonly delta: Float64Array;
  readonly centre: Float64Array;

  constructor(private readonly given: Program) {
    const links = (this.links = findLinks(given));
    const ofVariable = (this.ofVariable = new Int32Array(given.n));
    const ofRow = (this.ofRow = new Int32Array(given.m));
    for (const { variable, equality } of links) ofVariable[variable] = ofRow[equality] = -1;
    for (let j = 0, n = 0; j < given.n; j++) if (ofVariable[j] === 0) ofVariable[j] = n++;
    for (let i = 0, m = 0; i < given.m; i++) if (ofRow[i] === 0) ofRow[i] = m++;
    this.delta = zeros(given.m);
    this.centre = zeros(given.m);
    this.program = links.length ? substituted(given, links, ofVariable, ofRow) : given;
  }

  /** Writes δ and z₀ for the new rows. */
  forwardSubproblem(delta: Float64Array, centre: Float64Array): void {
    gather(this.ofRow, this.delta, delta);
    gather(this.ofRow, this.centre, centre);
    for (const { variable, row, equality, alpha, beta } of this.links) {
      const i = this.ofRow[row];
      const added = (alpha / beta) ** 2 * this.delta[equality];
      const other = (this.given.q[variable] - beta * this.centre[equality]) / alpha;
      delta[i] += added;
      centre[i] += (added * (other - centre[i])) / delta[i];
    }
  }

  forward(x: Float64Array, z: Float64Array, point: Point): void {
    gather(this.ofVariable, x, point.x);
    gather(this.ofRow, z, point.z);
  }

  /** A substituted variable meets its equality, and leaves any residual to its cone. */
  backward(point: Point, x: Float64Array, z: Float64Array, { q, b }: Pick<Program, 'q' | 'b'>): void {
    const { links, delta, centre } = this;
    const { start, index, values } = this.given.a;
    scatter(this.ofVariable, point.x, x);
    scatter(this.ofRow, point.z, z);
    for (let k = 0; k < links.length; k++) {
      const { variable, row, equality: e, alpha, beta } = links[k];
      z[e] = (q[variable] - alpha * z[row]) / beta;
      x[variable] = 0;
      let sum = b[e] + delta[e] * (z[e] - centre[e]);
      for (let at = start[e]; at < start[e + 1]; at++) sum += values[at] * x[index[at]];
      x[variable] = -sum / beta;
    }
  }
}

function gather(places: Int32Array, from: Float64Array, to: Float64Array): void {
  for (let i = 0; i < places.length; i++) if (places[i] >= 0) to[places[i]] = from[i];
}

function scatter(places: Int32Array, from: Float64Array, to: Float64Array): void {
  for (let i = 0; i < places.length; i++) if (places[i] >= 0) to[i] = from[places[i]];
}

function findLinks({ n, m, a, transposed, quadratic, equalities, blocks }: Program): Link[] {
  const curved = new Uint8Array(n);
  for (let k = 0; k < quadratic.rows.length; k++) curved[quadratic.rows[k]] = curved[quadratic.columns[k]] = 1;
  const available = new Uint8Array(m);
  for (const e of equalities) available[e] = +(a.start[e + 1] - a.start[e] <= settings.cost.shortEquality);
  const links: Link[] = [];
  for (const { kind, start, end } of blocks) {
    for (let row = start; row < end && kind === 'nonsymmetric'; row++) {
      if (a.start[row + 1] !== a.start[row] + 1) continue;
      const variable = a.index[a.start[row]];
      const first = transposed.start[variable];
      if (curved[variable] || transposed.start[variable + 1] !== first + 2) continue;
      const other = transposed.index[first] === row ? first + 1 : first;
      const equality = transposed.index[other];
      if (!available[equality]) continue;
      available[equality] = 0;
      links.push({ variable, row, equality, alpha: a.values[a.start[row]], beta: transposed.values[other] });
    }
  }
  return links;
}

function substituted(given: Program, links: readonly Link[], ofVariable: Int32Array, ofRow: Int32Array): Program {
  const [n, m] = [given.n - links.length, given.m - links.length];
  const { start, index, values } = given.a;
  const [q, b] = [zeros(n), zeros(m)];
  gather(ofVariable, given.q, q);
  let { constant } = given;
  const a: Sparse = { start: new Int32Array(m + 1), index: new Int32Array(index.length), values: zeros(index.length) };
  for (let i = 0, count = 0, next = 0; i < given.m; i++) {
    if (ofRow[i] < 0) continue;
    const link = next < links.length && links[next].row === i ? links[next++] : undefined;
    const from = link ? link.equality : i;
    const factor = link ? -link.alpha / link.beta : 1;
    const cost = link ? -given.q[link.variable] / link.beta : 0;
    b[ofRow[i]] = link ? given.b[i] + factor * given.b[from] : given.b[i];
    constant += cost * given.b[from];
    for (let k = start[from]; k < start[from + 1]; k++) {
      const j = ofVariable[index[k]];
      if (j < 0) continue;
      q[j] += cost * values[k];
      a.index[count] = j;
      a.values[count++] = factor * values[k];
    }
    a.start[ofRow[i] + 1] = count;
  }
  const { rows, columns } = given.quadratic;
  return {
    n,
    m,
    firstBound: given.firstBound - links.length,
    a,
    transposed: transpose(a, n),
    b,
    quadratic: {
      rows: rows.map((j) => ofVariable[j]),
      columns: columns.map((j) => ofVariable[j]),
      values: given.quadratic.values,
    },
    q,
    constant,
    objectiveUnit: given.objectiveUnit,
    equalities: given.equalities.map((i) => ofRow[i]).filter((i) => i >= 0),
    inequalities: given.inequalities.map((i) => ofRow[i]),
    blocks: given.blocks.map(({ kind, start: first, end, order, barrier }) => ({
      kind,
      start: ofRow[first],
      end: ofRow[first] + end - first,
      order,
      barrier,
    })),
  };
}

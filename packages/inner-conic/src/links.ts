import { zeros } from '@alm/core';
import type { Program } from './program.js';
import { settings } from './settings.js';
import { transpose, type Sparse } from './sparse.js';
import { numberZeros } from './vectors.js';

/** The variables that stand only in a row α·xⱼ + b of a nonsymmetric cone, and with the coefficient β in an equality. */
export interface Links {
  count: number;
  /** For each, in the order of the cones' rows. */
  readonly variables: Int32Array;
  readonly rows: Int32Array;
  readonly equalities: Int32Array;
  readonly alphas: Float64Array;
  readonly betas: Float64Array;
  /** The place of each variable and of each row once these variables and equalities are gone, or −1. */
  readonly ofVariable: Int32Array;
  readonly ofRow: Int32Array;
}

export function findLinks(program: Program): Links {
  const { n, m, a, quadratic, equalities } = program;
  const room = equalities.length;
  const links: Links = {
    count: 0,
    variables: new Int32Array(room),
    rows: new Int32Array(room),
    equalities: new Int32Array(room),
    alphas: zeros(room),
    betas: zeros(room),
    ofVariable: new Int32Array(n),
    ofRow: new Int32Array(m),
  };
  const curved = new Uint8Array(n);
  for (let k = 0; k < quadratic.rows.length; k++) curved[quadratic.rows[k]] = curved[quadratic.columns[k]] = 1;
  listLinks(program, curved, markShortRows(a, equalities), links);
  numberZeros(links.ofVariable);
  numberZeros(links.ofRow);
  return links;
}

function markShortRows({ start }: Sparse, rows: Int32Array): Uint8Array {
  const marks = new Uint8Array(start.length);
  const most = settings.cost.shortEquality;
  for (let e = 0; e < rows.length; e++) marks[rows[e]] = start[rows[e] + 1] - start[rows[e]] <= most ? 1 : 0;
  return marks;
}

function listLinks({ a, transposed, blocks }: Program, curved: Uint8Array, available: Uint8Array, links: Links): void {
  for (let b = 0; b < blocks.length; b++) {
    const { kind, start, end } = blocks[b];
    for (let i = start; i < end && kind === 'nonsymmetric'; i++) {
      if (a.start[i + 1] !== a.start[i] + 1) continue;
      const j = a.index[a.start[i]];
      const first = transposed.start[j];
      if (curved[j] || transposed.start[j + 1] !== first + 2) continue;
      const other = first + (transposed.index[first] === i ? 1 : 0);
      const e = transposed.index[other];
      if (!available[e]) continue;
      const k = links.count++;
      available[e] = 0;
      links.ofVariable[(links.variables[k] = j)] = links.ofRow[(links.equalities[k] = e)] = -1;
      links.rows[k] = i;
      links.alphas[k] = a.values[a.start[i]];
      links.betas[k] = transposed.values[other];
    }
  }
}

/** The program in which each such variable is replaced by what its equality says. */
export function withoutLinks(given: Program, links: Links): Program {
  const { count, ofVariable, ofRow } = links;
  const n = given.n - count;
  const m = given.m - count;
  const room = given.a.index.length - 2 * count;
  const a = { start: new Int32Array(m + 1), index: new Int32Array(room), values: zeros(room) };
  const q = zeros(n);
  const b = zeros(m);
  const constant = given.constant + substituteRows(given, links, a, b, q);
  addCosts(given.q, ofVariable, q);
  const { rows, columns, values } = given.quadratic;
  return {
    n,
    m,
    firstBound: given.firstBound - count,
    a,
    transposed: transpose(a, n),
    b,
    quadratic: { rows: renumbered(rows, ofVariable), columns: renumbered(columns, ofVariable), values },
    q,
    constant,
    objectiveUnit: given.objectiveUnit,
    equalities: renumbered(given.equalities, ofRow),
    inequalities: renumbered(given.inequalities, ofRow),
    blocks: given.blocks.map(({ kind, start, end, order, barrier }) => ({
      kind,
      start: ofRow[start],
      end: ofRow[start] + end - start,
      order,
      barrier,
    })),
  };
}

/** Writes A and b, and what the substituted variables add to q. Returns what they add to the constant. */
function substituteRows(given: Program, links: Links, a: Sparse, b: Float64Array, q: Float64Array): number {
  const { count, variables, rows, equalities, alphas, betas, ofVariable, ofRow } = links;
  const { start, index, values } = given.a;
  const { b: givenB, q: givenQ } = given;
  let constant = 0;
  for (let i = 0, entries = 0, next = 0; i < ofRow.length; i++) {
    if (ofRow[i] < 0) continue;
    const k = next < count && rows[next] === i ? next++ : -1;
    const from = k < 0 ? i : equalities[k];
    const factor = k < 0 ? 1 : -alphas[k] / betas[k];
    const cost = k < 0 ? 0 : -givenQ[variables[k]] / betas[k];
    b[ofRow[i]] = (k < 0 ? 0 : givenB[i]) + factor * givenB[from];
    constant += cost * givenB[from];
    for (let at = start[from]; at < start[from + 1]; at++) {
      const j = ofVariable[index[at]];
      if (j < 0) continue;
      q[j] += cost * values[at];
      a.index[entries] = j;
      a.values[entries++] = factor * values[at];
    }
    a.start[ofRow[i] + 1] = entries;
  }
  return constant;
}

function addCosts(given: Float64Array, places: Int32Array, q: Float64Array): void {
  for (let j = 0; j < places.length; j++) if (places[j] >= 0) q[places[j]] += given[j];
}

/** The new places of those that have one. */
function renumbered(list: Int32Array, places: Int32Array): Int32Array {
  const out = new Int32Array(list.length);
  let count = 0;
  for (let e = 0; e < list.length; e++) if (places[list[e]] >= 0) out[count++] = places[list[e]];
  return out.subarray(0, count);
}

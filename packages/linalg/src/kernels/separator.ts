// A small set of vertices whose removal splits a graph into two sides of like weight. It is found on a coarsened graph
// and improved at each finer level, by moves in the manner of Fiduccia and Mattheyses.
import { spend } from './effort.js';
import { fillInts, I, most } from './memory.js';
import { resetScratch, scratchTop, takeFilled, takeInts } from './scratch.js';
import type { f64, i32 } from './types.js';

/** The side of a vertex is 0, 1 or this. */
export const BETWEEN = 2;
const COARSEST = 80;
/** Separators grown on the coarsest graph, of which the best is kept. */
const SEEDS = 6;
/** The greatest share of the weight that one side may have. */
const BALANCE: f64 = 0.62;
/** Moves without a gain before a pass gives up, and passes at one level. */
const PATIENCE = 300;
const MOST_PASSES = 10;

/** A binary heap of (gain, vertex) pairs, counted from 1. A pair is stale if the vertex's gain has since changed. */
let heap = 0;
let heapSize = 0;

function push(gain: i32, v: i32): void {
  let at = ++heapSize;
  for (; at > 1 && I[heap + (at & ~1)] <= gain; at >>= 1) {
    I[heap + 2 * at] = I[heap + (at & ~1)];
    I[heap + 2 * at + 1] = I[heap + (at | 1)];
  }
  I[heap + 2 * at] = gain;
  I[heap + 2 * at + 1] = v;
}

function dropTop(): void {
  const last = heap + 2 * heapSize--;
  let at = 1;
  for (let child = 2; child <= heapSize; child = 2 * at) {
    if (child < heapSize && I[heap + 2 * child + 2] > I[heap + 2 * child]) child++;
    if (I[heap + 2 * child] <= I[last]) break;
    I[heap + 2 * at] = I[heap + 2 * child];
    I[heap + 2 * at + 1] = I[heap + 2 * child + 1];
    at = child;
  }
  I[heap + 2 * at] = I[last];
  I[heap + 2 * at + 1] = I[last + 1];
}

/** Queues v by what the separator loses if v leaves it and v's neighbours on side `from` enter it. */
function rate(graph: i32, weight: i32, side: i32, from: i32, gains: i32, v: i32): void {
  let gain = I[weight + v];
  for (let at = I[graph + v]; at < I[graph + v + 1]; at++) if (I[side + I[at]] === from) gain -= I[weight + I[at]];
  I[gains + v] = gain;
  push(gain, v);
}

/** Moves separator vertices to side `to`, and keeps the best state on the way. Returns the weight saved. */
function shift(n: i32, graph: i32, weight: i32, side: i32, to: i32, room: f64, gains: i32, log: i32): i32 {
  const from = 1 - to;
  spend(I[graph + n] - I[graph]);
  heapSize = 0;
  for (let v = 0; v < n; v++) {
    if (I[side + v] === BETWEEN) rate(graph, weight, side, from, gains, v);
    else if (I[side + v] === to) room -= I[weight + v];
  }
  let saved = 0;
  let best = 0;
  let logged = 0;
  let kept = 0;
  for (let idle = 0; heapSize > 0 && idle < PATIENCE;) {
    const gain = I[heap + 2];
    const v = I[heap + 3];
    dropTop();
    if (I[side + v] !== BETWEEN || I[gains + v] !== gain || I[weight + v] > room) continue;
    room -= I[weight + v];
    I[side + v] = to;
    I[log + logged++] = v;
    for (let at = I[graph + v]; at < I[graph + v + 1]; at++) {
      const u = I[at];
      if (I[side + u] !== from) continue;
      for (let next = I[graph + u]; next < I[graph + u + 1]; next++) {
        if (I[side + I[next]] !== BETWEEN) continue;
        I[gains + I[next]] += I[weight + u];
        push(I[gains + I[next]], I[next]);
      }
      I[side + u] = BETWEEN;
      I[log + logged++] = u;
      rate(graph, weight, side, from, gains, u);
    }
    saved += gain;
    idle++;
    // Moves that change nothing are kept: they let a separator slide along a mesh.
    if (saved < best) continue;
    best = saved;
    kept = logged;
    idle = 0;
  }
  while (logged > kept) {
    const v = I[log + --logged];
    I[side + v] = I[side + v] === to ? BETWEEN : from;
  }
  return best;
}

function improve(n: i32, graph: i32, weight: i32, total: i32, side: i32): void {
  const top = scratchTop();
  const gains = takeInts(n);
  const log = takeInts(2 * n);
  heap = takeInts(2 * (n + 1 + I[graph + n] - I[graph]));
  let lean = 0;
  for (let v = 0; v < n; v++) if (I[side + v] !== BETWEEN) lean += (1 - 2 * I[side + v]) * I[weight + v];
  for (let pass = 0, to = lean > 0 ? 1 : 0; pass < MOST_PASSES; pass++, to = 1 - to) {
    if (shift(n, graph, weight, side, to, BALANCE * total, gains, log) === 0 && pass > 0) break;
  }
  resetScratch(top);
}

/** Grows side 0 breadth first from several seeds; its frontier is the separator. */
function seed(n: i32, graph: i32, weight: i32, total: i32, side: i32): void {
  const trial = takeInts(n);
  const queue = takeInts(n);
  for (let attempt = 0, best = total + 1; attempt < SEEDS; attempt++) {
    fillInts(trial, n, 1);
    let root = (attempt * 7919) % n;
    for (let head = 0, tail = 0, grown = 0; 5 * grown < 2 * total; head++) {
      if (head === tail) {
        while (I[trial + root] !== 1) root = (root + 1) % n;
        I[queue + tail++] = root;
      }
      const v = I[queue + head];
      I[trial + v] = 0;
      grown += I[weight + v];
      for (let at = I[graph + v]; at < I[graph + v + 1]; at++) {
        if (I[trial + I[at]] !== 1) continue;
        I[trial + I[at]] = BETWEEN;
        I[queue + tail++] = I[at];
      }
    }
    improve(n, graph, weight, total, trial);
    let size = 0;
    for (let v = 0; v < n; v++) if (I[trial + v] === BETWEEN) size += I[weight + v];
    if (size >= best) continue;
    best = size;
    for (let v = 0; v < n; v++) I[side + v] = I[trial + v];
  }
}

/** Pairs each vertex with its most strongly tied free neighbour, or itself, in a seeded random order. */
function match(n: i32, graph: i32, weight: i32, ties: i32, heaviest: i32, mate: i32): void {
  const order = takeInts(n);
  for (let k = 0, state = n; k < n; k++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    const place = (state & 0x7fffffff) % (k + 1);
    I[order + k] = I[order + place];
    I[order + place] = k;
  }
  for (let k = 0; k < n; k++) {
    const v = I[order + k];
    if (I[mate + v] >= 0) continue;
    let chosen = v;
    for (let at = I[graph + v], strongest = 0; at < I[graph + v + 1]; at++) {
      const u = I[at];
      if (I[mate + u] >= 0 || I[at + ties] <= strongest || I[weight + u] + I[weight + v] > heaviest) continue;
      chosen = u;
      strongest = I[at + ties];
    }
    I[mate + v] = chosen;
    I[mate + chosen] = v;
  }
}

/** The weight of the edge at address p is at p + ties. */
function split(n: i32, graph: i32, weight: i32, ties: i32, total: i32, side: i32): void {
  const mate = takeFilled(n, -1);
  const image = takeInts(n);
  if (n > COARSEST) match(n, graph, weight, ties, most(2, total >> 5), mate);
  let size = 0;
  for (let v = 0; v < n; v++) I[image + v] = I[mate + v] >= 0 && I[mate + v] < v ? I[image + I[mate + v]] : size++;
  if (10 * size > 9 * n) {
    seed(n, graph, weight, total, side);
    return;
  }
  const edges = I[graph + n] - I[graph];
  const coarse = takeInts(size + 1 + 2 * edges);
  const coarseWeight = takeFilled(size, 0);
  const latest = takeFilled(size, 0);
  let end = coarse + size + 1;
  for (let v = 0; v < n; v++) {
    if (I[mate + v] < v) continue;
    const own = I[image + v];
    I[coarse + own] = end;
    for (let member = v; ; member = I[mate + v]) {
      I[coarseWeight + own] += I[weight + member];
      for (let at = I[graph + member]; at < I[graph + member + 1]; at++) {
        const u = I[image + I[at]];
        if (u === own) continue;
        if (I[latest + u] < I[coarse + own]) {
          I[latest + u] = end;
          I[end + edges] = 0;
          I[end++] = u;
        }
        I[I[latest + u] + edges] += I[at + ties];
      }
      if (member === I[mate + v]) break;
    }
  }
  I[coarse + size] = end;
  const coarseSide = takeInts(size);
  split(size, coarse, coarseWeight, edges, total, coarseSide);
  for (let v = 0; v < n; v++) I[side + v] = I[coarseSide + I[image + v]];
  resetScratch(mate >> 1);
  improve(n, graph, weight, total, side);
}

/** Writes the side of each vertex. */
export function separate(n: i32, graph: i32, side: i32): void {
  const top = scratchTop();
  const ones = takeFilled(most(n, I[graph + n] - I[graph]), 1);
  split(n, graph, ones, ones - I[graph], n, side);
  resetScratch(top);
}

// Approximate minimum degree (Amestoy, Davis and Duff, 1996) on a quotient graph. An eliminated variable becomes an
// element: the clique of its neighbours. Variables with the same neighbours merge into one of greater weight.
import { spend } from './effort.js';
import { fillInts, I, least, most, reserve, truncate } from './memory.js';
import { resetScratch, scratchTop, takeFilled, takeInts } from './scratch.js';
import type { f64, i32 } from './types.js';

// Each vertex has a node of these fields, and is known by the node's address.
/** A variable lists its elements, then its neighbouring variables. An element lists its variables. */
const LIST = 0;
const LENGTH = 1;
const ELEMENTS = 2;
/** The vertices that a variable stands for: negated while it is in the new element, and 0 once it is gone. */
const WEIGHT = 3;
/** For a variable, a bound on the weight of its neighbours; for an element, the weight of its variables. */
const DEGREE = 4;
/** 0 for an absorbed element. At or above `stamp`, the excess is the element's weight outside the new one. */
const MARK = 5;
/** Links within a score's bucket. While in the new element, NEXT links a hash bucket and SCORE is the hash. */
const NEXT = 6;
const PREVIOUS = 7;
const SCORE = 8;
/** The ring of vertices merged into this one. */
const RING = 9;
const VERTEX = 10;
/** Variables of a later stage wait outside the buckets. */
const STAGE = 11;
const NODE = 12;

let buckets = 0;
let lowest = 0;
let stage = 0;
let stamp = 0;
/** Where the next vertex of the order, and the next element's list, go. */
let output = 0;
let free = 0;
/** The list entries read so far. */
let work: f64 = 0;

function enqueue(v: i32, score: i32): void {
  I[v + SCORE] = score;
  if (I[v + STAGE] > stage) return;
  const head = I[buckets + score];
  I[v + NEXT] = head;
  I[v + PREVIOUS] = 0;
  if (head !== 0) I[head + PREVIOUS] = v;
  I[buckets + score] = v;
  lowest = least(lowest, score);
}

function dequeue(v: i32): void {
  if (I[v + STAGE] > stage) return;
  const next = I[v + NEXT];
  const previous = I[v + PREVIOUS];
  if (next !== 0) I[next + PREVIOUS] = previous;
  I[previous !== 0 ? previous + NEXT : buckets + I[v + SCORE]] = next;
}

function emit(v: i32): void {
  let member = v;
  do {
    I[output++] = I[member + VERTEX];
    member = I[member + RING];
  } while (member !== v);
  I[v + WEIGHT] = 0;
}

/** Adds the live variables in a list to the new element. */
function collect(from: i32, to: i32): void {
  for (let at = from; at < to; at++) {
    const v = I[at];
    if (I[v + WEIGHT] <= 0) continue;
    I[v + WEIGHT] = -I[v + WEIGHT];
    I[free++] = v;
    dequeue(v);
  }
}

/** Turns the pivot into an element, which absorbs those it belonged to, and marks the weights outside it. */
function formElement(pivot: i32): void {
  const list = I[pivot + LIST];
  const variables = list + I[pivot + ELEMENTS];
  I[pivot + LIST] = free;
  for (let at = list; at < variables; at++) {
    const element = I[at];
    if (I[element + MARK] === 0) continue;
    collect(I[element + LIST], I[element + LIST] + I[element + LENGTH]);
    I[element + MARK] = 0;
  }
  collect(variables, list + I[pivot + LENGTH]);
  for (let member = I[pivot + LIST]; member < free; member++) {
    const v = I[member];
    const end = I[v + LIST] + I[v + ELEMENTS];
    for (let at = I[v + LIST]; at < end; at++) {
      const element = I[at];
      const mark = I[element + MARK];
      if (mark !== 0) I[element + MARK] = (mark >= stamp ? mark : stamp + I[element + DEGREE]) + I[v + WEIGHT];
    }
  }
}

/** Drops from v's list what the pivot's element covers, and adds that element. Returns the weight outside it. */
function prune(v: i32, pivot: i32, hashMask: i32): i32 {
  const list = I[v + LIST];
  const variables = list + I[v + ELEMENTS];
  const end = list + I[v + LENGTH];
  work += end - list + NODE;
  let kept = list;
  let outside = 0;
  let hash = 0;
  for (let at = list; at < variables; at++) {
    const element = I[at];
    if (I[element + MARK] <= stamp) {
      I[element + MARK] = 0;
      continue;
    }
    outside = least(outside + I[element + MARK] - stamp, 1 << 30);
    hash = (hash + I[element + VERTEX]) & hashMask;
    I[kept++] = element;
  }
  const firstVariable = kept;
  for (let at = variables; at < end; at++) {
    const u = I[at];
    if (I[u + WEIGHT] <= 0) continue;
    outside += I[u + WEIGHT];
    hash = (hash + I[u + VERTEX]) & hashMask;
    I[kept++] = u;
  }
  // There is room, since the pivot or an element that it absorbed has left the list.
  I[kept] = I[firstVariable];
  I[firstVariable] = I[list];
  I[list] = pivot;
  I[v + ELEMENTS] = firstVariable - list + 1;
  I[v + LENGTH] = kept - list + 1;
  I[v + SCORE] = hash;
  return outside;
}

/** Merges the variables of one hash bucket that have equal lists. */
function mergeTwins(head: i32): void {
  for (let v = head; v !== 0 && I[v + NEXT] !== 0; v = I[v + NEXT]) {
    if (I[v + WEIGHT] === 0) continue;
    const length = I[v + LENGTH];
    for (let i = 1; i < length; i++) I[I[I[v + LIST] + i] + MARK] = stamp;
    for (let u = I[v + NEXT]; u !== 0; u = I[u + NEXT]) {
      if (I[u + WEIGHT] === 0 || I[u + LENGTH] !== length || I[u + STAGE] !== I[v + STAGE]) continue;
      let i = 1;
      while (i < length && I[I[I[u + LIST] + i] + MARK] === stamp) i++;
      if (i < length) continue;
      I[v + WEIGHT] += I[u + WEIGHT];
      I[u + WEIGHT] = 0;
      const ring = I[v + RING];
      I[v + RING] = I[u + RING];
      I[u + RING] = ring;
    }
    stamp++;
  }
}

/** Eliminates the pivot. `end` is where the order ends, so that `end − output` vertices remain. */
function eliminate(pivot: i32, hashes: i32, hashMask: i32, end: i32, heaviest: i32, byFill: boolean): void {
  emit(pivot);
  formElement(pivot);
  const list = I[pivot + LIST];
  let weight = 0;
  for (let member = list; member < free; member++) {
    const v = I[member];
    const outside = prune(v, pivot, hashMask);
    if (outside === 0 && I[v + STAGE] <= stage) {
      emit(v);
      continue;
    }
    weight -= I[v + WEIGHT];
    I[v + DEGREE] = least(I[v + DEGREE], outside);
    I[v + NEXT] = I[hashes + I[v + SCORE]];
    I[hashes + I[v + SCORE]] = v;
  }
  stamp += heaviest + 1;
  for (let member = list; member < free; member++) {
    const bucket = hashes + I[I[member] + SCORE];
    mergeTwins(I[bucket]);
    I[bucket] = 0;
  }
  let kept = list;
  for (let member = list; member < free; member++) {
    const v = I[member];
    const own = -I[v + WEIGHT];
    if (own === 0) continue;
    I[v + WEIGHT] = own;
    const degree = least(I[v + DEGREE] + weight, end - output) - own;
    I[v + DEGREE] = degree;
    // Of the degree²/2 edges that eliminating v needs, those within the new element are there already.
    const missing: f64 = degree - (weight - own);
    enqueue(v, byFill ? truncate(Math.sqrt((missing * (degree + weight - own)) / own)) : degree);
    I[kept++] = v;
  }
  free = kept;
  I[pivot + LENGTH] = kept - list;
  I[pivot + DEGREE] = weight;
  I[pivot + MARK] = 1;
}

/**
 * Writes an order of the graph's vertices that keeps the fill low: by least degree, or by least fill per vertex.
 * If `stages` is not 0 it gives each vertex a stage from 0 up, and earlier stages come first.
 * Returns its work, in list entries read.
 */
export function minimumDegree(n: i32, graph: i32, stages: i32, byFill: boolean, order: i32): f64 {
  const top = scratchTop();
  let hashMask = 1;
  while (2 * hashMask < n) hashMask = 2 * hashMask + 1;
  const hashes = takeFilled(hashMask + 1, 0);
  buckets = takeFilled(n + 1, 0);
  const nodes = takeInts(NODE * n);
  free = takeInts(I[graph + n] - I[graph]);
  work = 0;
  stage = 0;
  stamp = 2;
  lowest = n;
  output = order;
  for (let vertex = n - 1; vertex >= 0; vertex--) {
    const v = nodes + NODE * vertex;
    const degree = I[graph + vertex + 1] - I[graph + vertex];
    fillInts(v, NODE, 0);
    I[v + LIST] = free;
    for (let i = 0; i < degree; i++) I[free++] = nodes + NODE * I[I[graph + vertex] + i];
    I[v + LENGTH] = degree;
    I[v + DEGREE] = degree;
    I[v + WEIGHT] = 1;
    I[v + MARK] = 1;
    I[v + RING] = v;
    I[v + VERTEX] = vertex;
    if (stages !== 0) I[v + STAGE] = I[stages + vertex];
    enqueue(v, degree);
  }
  const last = nodes + NODE * n;
  for (let heaviest = 0; output < order + n;) {
    while (lowest < n && I[buckets + lowest] === 0) lowest++;
    if (lowest === n) {
      stage++;
      for (let v = nodes; v < last; v += NODE)
        if (I[v + STAGE] === stage && I[v + WEIGHT] > 0) enqueue(v, I[v + SCORE]);
      continue;
    }
    if (stamp > 1 << 30) {
      for (let v = nodes; v < last; v += NODE) I[v + MARK] = least(I[v + MARK], 1);
      stamp = 2;
    }
    const pivot = I[buckets + lowest];
    dequeue(pivot);
    reserve(((free + n) >> 1) + 1);
    eliminate(pivot, hashes, hashMask, order + n, heaviest, byFill);
    spend(NODE * (1 + I[pivot + LENGTH]));
    heaviest = most(heaviest, I[pivot + DEGREE]);
  }
  resetScratch(top);
  return work;
}

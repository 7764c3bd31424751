import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '@alm/core';
import { UsageError, type Settings } from '../suite.js';
import { writeCbf, writeSdpa, type Affine, type CbfProblem, type SdpaProblem } from '../writers/conic.js';
import { writeNl, type NlProblem, type Term } from '../writers/nl.js';
import { controlNl, stepsFor } from './control.js';
import type { Entry } from './folder.js';

export type Edge = readonly [number, number];

export const upTo = (count: number): number[] => [...Array(count).keys()];

/** The surface of least area that is 0 around the unit square and lies over a dome, on side × side inner nodes. */
export function obstacle(side: number): NlProblem {
  const h = 1 / (side + 1);
  const height = (i: number, j: number): Term =>
    Math.min(i, j) < 0 || Math.max(i, j) >= side ? 0 : { x: i * side + j };
  const rise = (to: Term, from: Term): Term => ['^', ['-', to, from], 2];
  const cell = (i: number, j: number): Term => [
    'sqrt',
    ['sum', h * h, rise(height(i + 1, j), height(i, j)), rise(height(i, j + 1), height(i, j))],
  ];
  const dome = (i: number, j: number): number => 0.25 - 3 * (((i + 1) * h - 0.5) ** 2 + ((j + 1) * h - 0.5) ** 2);
  const cells = upTo(side + 1).flatMap((i) => upTo(side + 1).map((j) => cell(i - 1, j - 1)));
  return {
    variables: upTo(side).flatMap((i) =>
      upTo(side).map((j) => ({ lower: dome(i, j), start: Math.max(0, dome(i, j)) })),
    ),
    objective: { nonlinear: ['*', h, ['sum', ...cells]] },
    rows: [],
  };
}

/** Goemans and Williamson's bound on the largest cut: min Σ xᵢ with diag(x) − L/4 ⪰ 0, for the Laplacian L. */
export function maxCut(order: number, edges: readonly Edge[]): SdpaProblem {
  const degrees = upTo(order).map(() => 0);
  for (const end of edges.flat()) degrees[end]++;
  return {
    c: degrees.map(() => 1),
    order,
    entries: [
      ...edges.map(([i, j]) => [0, i, j, -0.25] as const),
      ...degrees.flatMap((degree, i) => (degree > 0 ? [[0, i, i, degree / 4] as const] : [])),
      ...upTo(order).map((i) => [i + 1, i, i, 1] as const),
    ],
  };
}

/** Lovász's number of a graph: min t with tI + Σ xₑEₑ − 11ᵀ ⪰ 0, where Eₑ has ones at edge e. */
export function theta(order: number, edges: readonly Edge[]): SdpaProblem {
  return {
    c: [1, ...edges.map(() => 0)],
    order,
    entries: [
      ...upTo(order).flatMap((j) => upTo(j + 1).map((i) => [0, i, j, 1] as const)),
      ...upTo(order).map((i) => [1, i, i, 1] as const),
      ...edges.map(([i, j], e) => [e + 2, i, j, 1] as const),
    ],
  };
}

/** A path in the plane drawn towards anchors: min Σ ‖pᵢ − aᵢ‖ + Σ ‖pᵢ − pᵢ₋₁‖, with a cone for each norm. */
export function path(anchors: readonly (readonly number[])[]): CbfProblem {
  const c = anchors.flatMap(() => [0, 0]);
  const norm = (entry: (axis: number) => Affine): CbfProblem['cones'][number] => ({
    kind: 'Q',
    rows: [{ linear: [[c.push(1) - 1, 1]] }, entry(0), entry(1)],
  });
  const cones = anchors.flatMap((anchor, i) => [
    norm((axis) => ({ constant: -anchor[axis], linear: [[2 * i + axis, 1]] })),
    ...(i > 0
      ? [
          norm((axis) => ({
            linear: [
              [2 * i + axis, 1],
              [2 * i - 2 + axis, -1],
            ],
          })),
        ]
      : []),
  ]);
  return { c, cones };
}

/** A random graph with about six edges at each vertex, whose matrix has about `size` entries in its triangle. */
function graph(size: number): [order: number, edges: Edge[]] {
  const [order, random] = [Math.max(3, Math.round(Math.sqrt(2 * size))), seededRandom(size)];
  return [order, upTo(order).flatMap((j) => upTo(j).flatMap((i): Edge[] => (random() * order < 6 ? [[i, j]] : [])))];
}

function noisySpiral(points: number): number[][] {
  const random = seededRandom(points);
  return upTo(points).map((i) => [Math.cos, Math.sin].map((wave) => (1 + i / points) * wave(i / 10) + random() - 0.5));
}

export type Family = readonly [name: string, extension: string, write: (size: number) => string];

/** Each makes a file with about `size` variables, or entries of a matrix. */
const FAMILIES: readonly Family[] = [
  ['control', 'nl', (size) => writeNl(controlNl(stepsFor(size)))],
  ['obstacle', 'nl', (size) => writeNl(obstacle(Math.max(2, Math.round(Math.sqrt(size)))))],
  ['max-cut', 'dat-s', (size) => writeSdpa(maxCut(...graph(size)))],
  ['theta', 'dat-s', (size) => writeSdpa(theta(...graph(size)))],
  ['path', 'cbf', (size) => writeCbf(path(noisySpiral(Math.ceil(size / 4))))],
];

/** Writes each family at each size into the scratch folder. */
export function generateProblems(
  { sizes = [100, 1000, 10_000], prefixes, scratch }: Pick<Settings, 'sizes' | 'prefixes' | 'scratch'>,
  families = FAMILIES,
): Entry[] {
  const entries = families.flatMap(([family, extension, write]) =>
    sizes.flatMap((size) => {
      const name = `${family}-${size}.${extension}`;
      if (!prefixes.some((prefix) => name.startsWith(prefix))) return [];
      writeFileSync(join(scratch, name), write(size));
      return [{ name, path: join(scratch, name), reference: {} }];
    }),
  );
  if (entries.length > 0) return entries;
  throw new UsageError(
    `No generated problem begins so. Their names begin with ${families.map(([name]) => name).join(', ')}.`,
  );
}

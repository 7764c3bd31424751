import { AlmError } from '@alm/core';
import { broadcast } from './broadcast.js';
import { concat, squared } from './matrices.js';
import type { Scope } from './scope.js';
import { describe, entriesOf, isSquare, spread, type Tensor } from './tensor.js';

export type Comparison = '<=' | '>=' | '==';

/** What a constraint says: two or three sides with one comparison between them, or that a point lies in a cone. */
export type Statement =
  | { readonly comparison: Comparison; readonly sides: readonly Tensor[] }
  | { readonly cone: string; readonly point: Tensor };

/** The short names of the second-order cones, their registered ones, and how many arguments lead as numbers. */
const SECOND_ORDER = [
  ['soc', 'second-order', 1],
  ['rsoc', 'rotated-second-order', 2],
] as const;

/** The cones of three entries, and whether an exponent follows those. */
const TRIPLES = new Map([
  ['exponential', false],
  ['dual-exponential', false],
  ['power', true],
  ['dual-power', true],
]);

/** The statement `name(args…)`. A lone square matrix is a point of a matrix cone; all else is joined into a vector. */
export function inCone(scope: Scope, name: string, args: readonly Tensor[]): Statement {
  if (TRIPLES.has(name.split(':alpha=')[0])) return inTriples(scope, name, args);
  const [first] = args;
  if (name === 'psd' || name === 'nsd') {
    if (args.length !== 1) throw new AlmError('syntax', `${name} takes 1 argument, not ${args.length}`);
    if (isSquare(first)) return { cone: name, point: squared(scope, first) };
    if (first.shape.length === 0) return { cone: name, point: { shape: [1, 1], nodes: first.nodes } };
    throw new AlmError('size-mismatch', `${name} needs a square matrix, not ${describe(first.shape)}`);
  }
  const [, cone, leading] = SECOND_ORDER.find(([short, long]) => name === short || name === long) ?? [name, name, 0];
  if (leading === 0 && args.length === 1 && isSquare(first)) return { cone, point: squared(scope, first) };
  const point = concat(scope, args);
  if (point.nodes.length < Math.max(1, leading)) {
    throw new AlmError('size-mismatch', `${name} needs at least ${leading === 2 ? 'two entries' : 'one entry'}`);
  }
  const wide = args.length > 1 ? args.slice(0, leading).findIndex((arg) => arg.nodes.length !== 1) : -1;
  if (wide < 0) return { cone, point };
  const reason = `argument ${wide + 1} of ${name} must be a number, not ${describe(args[wide].shape)}`;
  throw new AlmError('size-mismatch', reason);
}

/** One cone for each entry of the first three arguments. The rows are x, y and z of the first cone, then of the next. */
function inTriples(scope: Scope, name: string, args: readonly Tensor[]): Statement {
  const hasExponent = TRIPLES.get(name);
  const count = hasExponent ? 4 : 3;
  if (args.length !== count) {
    const form = `${name}(x, y, z${hasExponent ? ', alpha' : ''})`;
    throw new AlmError('syntax', `${form} takes ${count} arguments, not ${args.length}`);
  }
  const { frame, parts } = broadcast(scope, args.slice(0, 3));
  const point = scope.fill([3 * entriesOf(frame.shape)], (i) => spread(parts[i % 3], Math.floor(i / 3)));
  return { cone: hasExponent ? `${name}:alpha=${exponentOf(scope, name, args[3])}` : name, point };
}

function exponentOf(scope: Scope, name: string, { shape, nodes }: Tensor): number {
  const what = `the exponent of ${name}`;
  if (shape.length > 0) throw new AlmError('size-mismatch', `${what} must be one number, not ${describe(shape)}`);
  const alpha = scope.fixed(nodes[0], what);
  if (alpha > 0 && alpha < 1) return alpha;
  throw new AlmError('invalid-problem', `${what} must lie strictly between 0 and 1, not ${alpha}`);
}

/** The name under which a cone is registered, for one that formulas have a short name for. */
export const registeredCone = (name: string): string => SECOND_ORDER.find(([short]) => short === name)?.[1] ?? name;

export const isConeName = (name: string): boolean => ['soc', 'rsoc', 'psd', 'nsd'].includes(name);

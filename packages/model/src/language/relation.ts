import { AlmError } from '@alm/core';
import { concat, squared } from './matrices.js';
import type { Scope } from './scope.js';
import { describe, isSquare, type Tensor } from './tensor.js';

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

/** The statement `name(args…)`. A lone square matrix is a point of a matrix cone; all else is joined into a vector. */
export function inCone(scope: Scope, name: string, args: readonly Tensor[]): Statement {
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

/** The name under which a cone is registered, for one that formulas have a short name for. */
export const registeredCone = (name: string): string => SECOND_ORDER.find(([short]) => short === name)?.[1] ?? name;

export const isConeName = (name: string): boolean => ['soc', 'rsoc', 'psd', 'nsd'].includes(name);

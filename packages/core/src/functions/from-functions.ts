import type { Block, BoundsBlock, ConeBlock, Problem } from '../contracts/problem.js';
import type { Domain } from '../derivatives/differences.js';
import type { Parts } from '../parts.js';
import { registeredCone } from '../registry.js';
import { assemble } from './assemble.js';
import { layOut, type Layout } from './layout.js';
import { FUNCTION_KEYS, readPiece, type Piece } from './piece.js';
import { checkFunction, checkKeys, copy, invalid, mismatch } from './read.js';
import { readBounds, readEach, readPositive, shapeOf } from './read.js';
import { sumOfRows } from './residuals.js';
import type { Differentiable, FunctionConstraint, FunctionProblem, ResidualObjective } from './types.js';

export type { FunctionMultipliers, FunctionProblem } from './types.js';

/** A problem's data, and its functions with the objective, or its residuals or terms, first. */
export interface Functions extends Omit<Problem, 'evaluate'> {
  readonly pieces: Piece[];
}

/** Plain functions in flat form, with the least code: each is differenced alone, one variable at a time. */
export function separateFunctions(spec: FunctionProblem): Problem {
  const { pieces, ...frame } = readFunctions(spec);
  if (pieces[0].name !== 'value') pieces[0] = sumOfRows(pieces[0], frame);
  const size = frame.start.length;
  function withSteps(steps: Float64Array, start: Float64Array): Problem {
    const domain = { ...frame, start, steps };
    const stepped = pieces.map((piece) => piece.within(domain));
    return { ...frame, ...assemble(stepped, size) };
  }
  return { ...frame, ...assemble(pieces, size), withSteps };
}

/** Checks a problem stated as plain functions. Each constraint is called once, for its size. */
export function readFunctions(spec: FunctionProblem, layoutOf = readLayout): Functions {
  if ((spec as { variables?: unknown } | undefined)?.variables)
    throw invalid('', 'formulas need compile of @alm/model');
  checkKeys(spec, 'start lower upper typical set metric convex minimize maximize constraints', '');
  const domain = readDomain(spec);
  const maximize = spec.maximize !== undefined;
  const goal = maximize ? 'maximize' : 'minimize';
  const stated = spec[goal];
  if (stated === undefined || (maximize && spec.minimize !== undefined)) {
    throw invalid('', 'a problem needs either minimize or maximize');
  }

  const first = nearest(domain, domain.start);
  const pieces = [readObjective(stated, domain, first, goal)];
  const constraints = spec.constraints ?? [];
  if (typeof constraints !== 'object') throw invalid('constraints', 'expected an object or an array');
  const blocks = Object.entries<FunctionConstraint>(constraints as Record<string, FunctionConstraint>).map(
    ([name, constraint]): Block => {
      const path = Array.isArray(constraints) ? `constraints[${name}]` : `constraints.${name}`;
      checkKeys(constraint, `${FUNCTION_KEYS} equals lower upper weights in phi`, path);
      checkFunction(constraint.value, `${path}.value`);
      const layout = layoutOf(shapeOf(constraint.value(copy(first))), constraint.in, `${path}.value`);
      pieces.push(readPiece(constraint, layout, domain, path));
      return { name, shape: layout.shape, phi: constraint.phi, ...readDemand(constraint, layout.rows, path) };
    },
  );

  if (spec.metric !== undefined) checkKeys(spec.metric, 'weights riesz', 'metric');
  const weights = readPositive(spec.metric?.weights, first.length, 'metric.weights');
  const metric = spec.metric && { ...spec.metric, weights };
  const typical = readPositive(spec.typical, first.length, 'typical');
  return { ...domain, typical, maximize, convex: spec.convex, metric, blocks, pieces };
}

function readObjective(
  stated: NonNullable<FunctionProblem['minimize']>,
  domain: Domain,
  first: Float64Array,
  goal: string,
): Piece {
  for (const key of ['residuals', 'terms'] as const) {
    const sum = stated as Record<typeof key, ResidualObjective['residuals']> & Pick<ResidualObjective, 'jacobian'>;
    if (sum?.[key] === undefined) continue;
    const path = `${goal}.${key}`;
    if (path === 'maximize.residuals') throw invalid(path, 'a sum of squares can only be minimised');
    checkKeys(sum, `${key} jacobian`, goal);
    checkFunction(sum[key], path);
    const shape = shapeOf(sum[key](copy(first)));
    if (shape.length !== 1 || !shape[0])
      throw invalid(path, `must return an array with a number for each ${key.slice(0, -1)}`);
    return readPiece({ value: (x) => sum[key](x), jacobian: sum.jacobian }, layOut(shape), domain, goal, key);
  }
  if (typeof stated !== 'object') checkFunction(stated, goal);
  const objective = typeof stated === 'function' ? { value: stated } : (stated as Differentiable);
  checkKeys(objective, `${FUNCTION_KEYS} residuals terms`, goal);
  checkFunction(objective.value, `${goal}.value`);
  return readPiece(objective, layOut([]), domain, goal);
}

/** A point of Q nearest to `x`. */
export function nearest({ lower, upper, set }: Domain, x: Float64Array): Float64Array {
  const point = x.map((entry, j) => Math.min(upper?.[j] ?? Infinity, Math.max(lower?.[j] ?? -Infinity, entry)));
  set?.project(x, point);
  return point;
}

function readDomain(spec: FunctionProblem): Domain {
  const shape = shapeOf(spec.start);
  if (shape.length !== 1 || !shape[0]) throw invalid('start', 'expected an array with a number for each variable');
  const start = readEach(spec.start, shape[0], 'start', 'finite', Number.isFinite);
  if (spec.set === undefined) return { start, ...readBounds(spec, start.length, '') };
  if ((spec.lower ?? spec.upper) !== undefined) throw invalid('set', 'cannot go with lower or upper');
  checkFunction((spec.set as Partial<typeof spec.set> | null)?.project, 'set.project');
  return { start, set: spec.set };
}

function readLayout(shape: number[], cone: FunctionConstraint['in'], path: string): Layout {
  if (shape.length > 2) throw invalid(path, 'expected a number, a vector or a matrix');
  if (cone === undefined) return layOut(shape);
  const [height = 1, width = 1] = shape;
  const square = shape.length === 2 && height === width;
  if (typeof cone === 'string') return square ? layOut(shape, height) : layOut([height * width]);
  checkFunction((cone as Partial<typeof cone> | null)?.project, path.replace(/value$/, 'in.project'));
  const { order, dimension, name } = cone;
  if (order ? square && height === order : height * width === dimension) {
    return order ? layOut(shape, order) : layOut([dimension]);
  }
  const wanted = order ? `a ${order} × ${order} matrix` : `${dimension} numbers`;
  throw mismatch(path, `the cone '${name}' needs ${wanted}, not ${shape.join(' × ') || 1}`);
}

/**
 * Like {@link readFunctions}, which takes a square value in a named cone for a symmetric matrix. The registry can tell that
 * the cone holds vectors, and the value is then read as a list, as one of any other shape is.
 */
export function readFunctionsWith(registry: Parts['registry'], spec: FunctionProblem): Functions {
  function holdsVectors(name: string, size: number): boolean {
    try {
      return registeredCone(registry, name, size)?.dimension === size;
    } catch {
      // The fault is reported, with its place, when the rows are laid out.
      return false;
    }
  }
  return readFunctions(spec, (shape, cone, path) => {
    const layout = readLayout(shape, cone, path);
    const { order } = layout;
    return order > 1 && typeof cone === 'string' && holdsVectors(cone, order) ? layOut([order * order]) : layout;
  });
}

/** What a constraint asks of its rows. */
function readDemand(
  constraint: FunctionConstraint,
  rows: number,
  path: string,
): Omit<BoundsBlock, 'name' | 'shape'> | Pick<ConeBlock, 'cone'> {
  const { equals, lower, upper, weights, in: cone } = constraint;
  if ([equals, lower ?? upper, cone].filter((demand) => demand !== undefined).length !== 1) {
    throw invalid(path, "needs exactly one of 'equals', bounds ('lower', 'upper') and 'in'");
  }
  if (cone !== undefined) {
    if (weights !== undefined) throw invalid(`${path}.weights`, "cannot go with 'in'");
    return { cone };
  }
  const target = equals === undefined ? undefined : readEach(equals, rows, `${path}.equals`, 'finite', Number.isFinite);
  const bounds = target ? { lower: target, upper: target } : readBounds(constraint, rows, path);
  return { ...bounds, weights: readPositive(weights, rows, `${path}.weights`) };
}

import { AlmError, type Block, type Choice, type Cone, type Phi } from '@alm/core';
import type { KnownValues } from '@alm/graph';
import { subtract } from '../language/arithmetic.js';
import { broadcast } from '../language/broadcast.js';
import { concat } from '../language/matrices.js';
import type { Comparison, Statement } from '../language/relation.js';
import type { Scope } from '../language/scope.js';
import { entriesOf, spread, subscript, type Frame, type Tensor } from '../language/tensor.js';
import { mustBe, readConstant } from './input.js';
import { checkRange, checkWeight } from './ranges.js';

/** A block of rows, with its bounds and weights as expressions in the parameters. */
export interface Stated extends Frame {
  readonly name: string;
  readonly path: string;
  readonly rows: readonly number[];
  readonly phi?: Choice<Phi>;
  readonly cone?: Cone | string;
  /** All entries of a matrix that has to be symmetric, of which the rows are the lower triangle. */
  readonly matrix?: Tensor;
  readonly lower?: Tensor;
  readonly upper?: Tensor;
  readonly weights?: Tensor;
}

type Rows = Omit<Stated, 'name' | 'path' | 'phi'>;

/** Turns a statement into rows of G. */
export function stateConstraint(
  scope: Scope,
  statement: Statement,
  { phi, weights }: { phi?: unknown; weights?: unknown },
): Omit<Stated, 'name' | 'path'> {
  const ownPhi = readPhi(phi);
  if ('cone' in statement && weights !== undefined) {
    throw new AlmError('unsupported', 'only a comparison can have weights', { path: 'weights' });
  }
  const rows =
    'cone' in statement
      ? coneRows(scope, statement.cone, statement.point)
      : comparisonRows(scope, statement.comparison, statement.sides, weights);
  if (rows.rows.length === 0) throw new AlmError('size-mismatch', 'the constraint has no entries');
  return { ...rows, phi: ownPhi };
}

export function readPhi(phi: unknown): Choice<Phi> | undefined {
  if (phi !== undefined && typeof phi !== 'string' && typeof (phi as Partial<Phi> | null)?.bind !== 'function') {
    throw mustBe('a Φ or the name of one', phi, 'phi');
  }
  return phi as Choice<Phi> | undefined;
}

/** A matrix is packed as its lower triangle, column by column, with the entries off the diagonal times √2. */
function coneRows({ graph }: Scope, cone: string, point: Tensor): Rows {
  const { shape, nodes, axes } = point;
  if (shape.length < 2) return { cone, shape, rows: nodes };
  const [order] = shape;
  const rows: number[] = [];
  for (let column = 0; column < order; column++) {
    rows.push(nodes[column * order + column]);
    for (let row = column + 1; row < order; row++) rows.push(graph.scale(Math.SQRT2, nodes[row * order + column]));
  }
  return { cone, shape, axes, rows, matrix: point };
}

function comparisonRows(scope: Scope, comparison: Comparison, stated: readonly Tensor[], given: unknown): Rows {
  const { frame, parts: sides } = broadcast(scope, stated);
  const { shape, axes } = frame;
  const weights = readConstant(scope, given, frame, 'weights');
  const full = (tensor: Tensor): Tensor =>
    tensor.shape.length === shape.length ? tensor : scope.fill(shape, (i) => spread(tensor, i));

  if (sides.length === 3) {
    const [lower, middle, upper] = comparison === '<=' ? sides : [sides[2], sides[1], sides[0]];
    if (scope.isConstant(lower) && scope.isConstant(upper)) {
      return { shape, axes, rows: full(middle).nodes, lower, upper, weights };
    }
    // Ends that move make two sets of rows: middle − lower ≥ 0, then middle − upper ≤ 0.
    const pair = (a: Tensor, b: Tensor): Tensor => concat(scope, [full(a), full(b)]);
    return {
      shape: axes || shape.length === 0 ? [2, ...shape] : [2, entriesOf(shape)],
      axes: axes && [null, ...axes],
      rows: pair(subtract(scope, middle, lower), subtract(scope, middle, upper)).nodes,
      lower: pair(scope.number(0), scope.number(-Infinity)),
      upper: pair(scope.number(Infinity), scope.number(0)),
      weights: weights && pair(weights, weights),
    };
  }

  const [left, right] = sides;
  const boundOnRight = scope.isConstant(right);
  const turned = !boundOnRight && scope.isConstant(left);
  const [body, bound] = boundOnRight ? sides : turned ? [right, left] : [subtract(scope, left, right), scope.number(0)];
  const lower = comparison === (turned ? '>=' : '<=') ? undefined : bound;
  const upper = comparison === (turned ? '<=' : '>=') ? undefined : bound;
  return { shape, axes, rows: full(body).nodes, lower, upper, weights };
}

/** The block for these values of the parameters. */
export function evaluateConstraint(stated: Stated, known: KnownValues): Block {
  const { name, path, shape, phi, cone, rows } = stated;
  if (cone !== undefined) return { name, shape, cone, phi };
  const entries = (tensor: Tensor): Float64Array => {
    const values = new Float64Array(rows.length);
    for (let i = 0; i < values.length; i++) values[i] = known.value(spread(tensor, i));
    return values;
  };
  const [lower, upper] = [stated.lower, stated.upper].map(
    (bound) => bound && (bound.shape.length === 0 ? known.value(bound.nodes[0]) : entries(bound)),
  );
  const weights = stated.weights && entries(stated.weights);
  for (let i = 0; i < rows.length; i++) {
    const low = typeof lower === 'object' ? lower[i] : (lower ?? -Infinity);
    const high = typeof upper === 'object' ? upper[i] : (upper ?? Infinity);
    const weight = weights?.[i] ?? 1;
    if ((low < high || (low === high && Number.isFinite(low))) && weight > 0 && weight < Infinity) continue;
    const entry = shape.length === 0 ? 'the constraint' : `entry ${subscript(stated, i)}`;
    checkRange(low, high, entry, path);
    checkWeight(weight, entry, `${path}.weights`);
  }
  return { name, shape, lower, upper, weights, phi };
}

import type { Result, SolveOptions } from '../contracts/result.js';
import type { Evaluator } from '../form/evaluator.js';
import type { Layout } from '../form/layout.js';
import type { Functions } from '../functions/from-functions.js';
import { scaled } from '../scaling/scale.js';
import { formulate, type Formulation } from '../transform/formulation.js';
import { arrangeRows } from '../transform/rows.js';
import type { Scales } from '../transform/units.js';
import { same } from '../vectors.js';
import { resembles, signatureOf } from '../warm/signature.js';
import type { Structure } from './structure.js';
import * as DIFFERENCES from './tuning.js';

/** Scales, with the point and the figures from which they were found. */
interface KeptScales {
  readonly scales: Scales;
  readonly steps?: Float64Array;
  readonly arrangement: readonly number[];
  readonly x: Float64Array;
  readonly signature: readonly Float64Array[];
}

const memories = /* @__PURE__ */ new WeakMap<object, Memory>();

/** What one solve of plain functions leaves for a warm one. All of it is a guess that is checked, and none an answer. */
export class Memory {
  structure?: Structure;
  private last?: KeptScales;
  private readonly kept = new Map<unknown, unknown>();

  private constructor(private readonly shape: readonly number[]) {}

  /**
   * The memory of the last solve that had the same object as its problem or its objective, or that made `warmStart`. A cold
   * solve takes none, and leaves one only where that is small and worth many calls.
   */
  static of(problem: object, { start, pieces }: Functions, warmStart: SolveOptions['warmStart']): Memory | undefined {
    if (!warmStart && (start.length > DIFFERENCES.denseVariables || !pieces.some(({ approximate }) => approximate)))
      return undefined;
    const shape = [start.length, ...pieces.flatMap(({ rows, approximate }) => [rows, Number(approximate)])];
    const { minimize, maximize } = problem as { minimize?: unknown; maximize?: unknown };
    const goal = (minimize ?? maximize) as Partial<Record<string, unknown>> | undefined;
    const objective = goal?.value ?? goal?.residuals ?? goal?.terms ?? goal;
    const keys = [problem, warmStart?.multipliers, warmStart?.values, objective].filter(
      (key): key is object => key === Object(key),
    );
    const last = warmStart && keys.map((key) => memories.get(key)).find((each) => each && same(each.shape, shape));
    const memory = last ?? new Memory(shape);
    for (const key of keys) memories.set(key, memory);
    return memory;
  }

  /** Lets a solve that starts from this result find the memory, though its problem is written anew. */
  followWith({ multipliers, values }: Result): void {
    memories.set(multipliers, this).set(values, this);
  }

  /** Like {@link scaled}, but with the last scales while the functions stay much as they were where those were found. */
  readonly scaled = (evaluator: Evaluator, layout: Layout, x: Float64Array, normalised: boolean): Formulation => {
    const { last, kept } = this;
    const arrangement = arrangementOf(evaluator, layout);
    if (
      last?.scales.normalised === normalised &&
      same(last.arrangement, arrangement) &&
      suits(last, evaluator, layout, x)
    ) {
      const stepped = last.steps ? evaluator.withSteps(last.steps, last.x) : evaluator;
      return { ...formulate(arrangeRows(stepped, layout), last.scales), kept };
    }
    const formulation = scaled(evaluator, layout, x, normalised);
    const { scales, stated } = formulation;
    const signature = signatureOf(evaluator, layout, x, scales.variables).map((part) => part.slice());
    this.last = { scales, steps: stated.evaluator.steps, arrangement, x: x.slice(), signature };
    return { ...formulation, kept };
  };
}

/** The order of the rows, and which rows and variables must share a unit. Scales for another would change the problem. */
function arrangementOf({ set, metric }: Evaluator, { source, terms }: Layout): number[] {
  const cones = terms.flatMap(({ cone, start, end }) => (cone.interval ? [] : [start, end]));
  return [Number(!set.box || metric !== undefined), source.length, ...source, ...cones];
}

/** The start of a shifted horizon changes at every solve, so the figures are taken at the old one. */
function suits(
  { scales, x: old, signature }: KeptScales,
  evaluator: Evaluator,
  layout: Layout,
  x: Float64Array,
): boolean {
  // A rewrite may have added other variables this time.
  if (x.length !== old.length) return false;
  if (x.some((value, j) => Math.abs(value - old[j]) > DIFFERENCES.keptReach * scales.variables[j])) return false;
  const inside = old.slice();
  evaluator.set.project(old, inside);
  const now = signatureOf(evaluator, layout, inside, scales.variables);
  return resembles(
    signature,
    now.map((part, p) => withoutOutliers(part, signature[p])),
  );
}

/** The figures, with the few that have fallen or risen most put back. The last may be that of f, and always counts. */
function withoutOutliers(now: Float64Array, before: Float64Array = now): Float64Array {
  const change = (k: number): number => Math.abs(Math.log(Math.abs(now[k] / before[k]))) || 0;
  const order = [...now.keys()].slice(0, -1).sort((a, b) => change(b) - change(a) || 0);
  const figures = now.slice();
  for (const k of order.slice(0, DIFFERENCES.outliers * order.length)) figures[k] = before[k];
  return figures;
}

import type { Problem, RewriteMap } from '@alm/core';
import { show, type Vector } from '../../vectors.js';
import type { Faults } from '../faults.js';
import { nearestPoint, rowsOf, valuesAt } from './values.js';

/** Ends the checks on a problem, after a fault that would make nonsense of the others. */
export class Unusable extends Error {}

/** The same map onto `target`, which checks at every call that it keeps its inputs and gives a new vector that fits. */
export function watchedMap(way: string, map: RewriteMap, target: Problem, faults: Faults): RewriteMap {
  function watched<Inputs extends Vector[]>(
    name: string,
    length: number,
    method: (...inputs: Inputs) => Vector,
  ): (...inputs: Inputs) => Vector {
    let previous: Vector[] = [];
    return (...inputs) => {
      // It gets copies, so that one which writes to them does not spoil the other checks.
      const copies = inputs.map((input) => input.slice()) as Inputs;
      let result = new Float64Array() as Vector;
      faults.keeping(copies, () => (result = method(...copies)));
      if (!(result instanceof Float64Array) || result.length !== length) {
        const got = result instanceof Float64Array ? `${result.length} numbers` : 'no Float64Array';
        faults.require('length', false, `${way}.${name} gives ${got}, where ${length} are wanted`);
        throw new Unusable();
      }
      const isNew = [...copies, ...previous].every((other) => other.buffer !== result.buffer);
      faults.require('aliasing', isNew, `${way}.${name} must return a new vector`);
      const finite = result.every(Number.isFinite) || name !== 'multipliers';
      faults.require('multipliers', finite, `${way}.multipliers gives ${show(result)}`);
      previous = [result];
      return result.slice();
    };
  }
  const size = target.start.length;
  return {
    point: watched('point', size, (x: Vector) => map.point(x)),
    multipliers: watched('multipliers', rowsOf(target), (lambda: Vector, x: Vector) => map.multipliers(lambda, x)),
    direction: map.direction && watched('direction', size, (d: Vector) => map.direction?.(d) as Vector),
    certificate:
      map.certificate &&
      watched('certificate', rowsOf(target), (lambda: Vector, x: Vector) => map.certificate?.(lambda, x) as Vector),
  };
}

/** Checks that the vectors of a new problem fit its start and its blocks. */
export function checkLengths(problem: Problem, faults: Faults): void {
  for (const key of ['lower', 'upper', 'typical', 'multipliers'] as const) {
    const wanted = key === 'multipliers' ? rowsOf(problem) : problem.start.length;
    const length = problem[key]?.length ?? wanted;
    faults.require('length', length === wanted, `problem.${key} has ${length} numbers, where ${wanted} are wanted`);
    if (length !== wanted) throw new Unusable();
  }
}

/** All that can be seen of a problem, as a flat list: its members, its blocks' members, and its values at the start. */
export function snapshot(problem: Problem): unknown[] {
  const members = (owner: object): unknown[] =>
    Object.entries(owner).flatMap(([key, value]) => [
      key,
      ...(Array.isArray(value) || value instanceof Float64Array ? value : [value]),
    ]);
  const values = valuesAt(problem, nearestPoint(problem, problem.start));
  return [problem, ...problem.blocks, values].flatMap(members);
}

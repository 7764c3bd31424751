import { ball } from '@alm/cones';
import type { FunctionProblem, Problem } from '@alm/core';
import { compile } from '@alm/model';

/** A small problem that is solved in closed form. */
export interface Exercise {
  readonly name: string;
  readonly problem: Problem | FunctionProblem;
  /** Missing if there is no minimum. */
  readonly solution?: readonly number[];
  /** It is to be solved with the sharp Lagrangian. */
  readonly kinked?: boolean;
}

/** Most come free and in a box, since some methods take no bounds and others need them. */
export function exercises(): Exercise[] {
  function inPlane(
    name: string,
    start: number[],
    minimize: string,
    constraints: string[],
    solution: number[],
  ): Exercise[] {
    return [{}, { lower: -5, upper: 5 }].map((bounds, boxed) => ({
      name: boxed ? `${name}, in a box` : name,
      problem: compile({ variables: { x: { size: 2, start, ...bounds } }, minimize, constraints }),
      solution,
    }));
  }
  const distance = '(x[0] - 3)^2 + (x[1] - 4)^2';
  const onLine = inPlane('the nearest point of a line', [0, 0], distance, ['x[0] + x[1] == 1'], [0, 1]);
  return [
    ...onLine,
    ...onLine.map((exercise) => ({ ...exercise, name: `${exercise.name}, with the sharp Lagrangian`, kinked: true })),
    ...inPlane('the nearest point of a disc', [2, -2], distance, ['sum(x^2) <= 1', 'x[0] - x[1] <= 2'], [0.6, 0.8]),
    ...inPlane('a second-order cone', [0, 0], distance, ['soc(x[0], x[1])'], [3.5, 3.5]),
    ...inPlane('a semidefinite matrix', [0, 0], distance, ['psd([[x[0], x[1]], [x[1], x[0]]])'], [3.5, 3.5]),
    ...inPlane("Rosenbrock's valley", [-1.2, 1], '100 * (x[1] - x[0]^2)^2 + (1 - x[0])^2', ['sum(x) <= 4'], [1, 1]),
    ...inPlane('steps that leave the domain', [4, 4], 'sum(10 * x - log(x))', ['sum(x) <= 9'], [0.1, 0.1]),
    {
      name: 'an active bound',
      problem: compile({
        variables: { x: { size: 2, lower: 0, upper: [1, 9], start: 0.5 } },
        minimize: distance,
        constraints: ['x[1] <= 2 * x[0]'],
      }),
      solution: [1, 2],
    },
    {
      name: 'a ball as Q',
      problem: { start: [0, 0], set: ball([0, 0], 1), minimize: ([a, b]) => (a - 3) ** 2 + (b - 4) ** 2 },
      solution: [0.6, 0.8],
    },
    {
      name: 'a problem without a minimum',
      problem: compile({ variables: { x: { size: 2 } }, minimize: 'x[1]^2 - x[0]', constraints: ['x[1] == 1'] }),
    },
  ];
}

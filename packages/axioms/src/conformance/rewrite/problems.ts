import type { FunctionProblem, Problem } from '@alm/core';
import { compile, type Model } from '@alm/model';
import { exercises } from '../exercises.js';

/** Long enough for a dense Hessian to be worth avoiding, and short enough to check entry by entry. */
const LONG = 250;

const plane = { x: { size: 2, start: [2, -1] } };
const box = { x: { size: 2, start: [2, 1], lower: 0.1, upper: 5 } };
const distance = '(x[0] - 3)^2 + (x[1] - 4)^2';

/** Most have an active constraint with a multiplier other than ±1, so that a wrong sign, size or order shows. */
const MODELS: Readonly<Record<string, Model>> = {
  'a lasso with a budget': {
    variables: { x: { size: 3, start: 1 } },
    minimize: 'sum((x - [3, 0.2, -2])^2) + sum(abs(x))',
    constraints: ['x[0] - x[2] <= 1.5', 'sum(x) >= -9'],
  },
  'a maximum of the least of two': {
    variables: box,
    maximize: 'min(x[0], 2 * x[1])',
    constraints: ['x[0] + x[1] == 3'],
  },
  'kinks in constraints': {
    variables: plane,
    minimize: distance,
    constraints: ['max(abs(x[0]), x[1] - 1) <= 2', 'norm(x) <= 3'],
  },
  'a sum of norms': {
    variables: plane,
    minimize: 'norm(x - [1, 0]) + 3 * norm(x - [4, 4])',
    constraints: ['x[1] <= 2'],
  },
  'a kink that is not convex': {
    variables: plane,
    minimize: '(x[0] - 0.2)^2 + 3 * abs(x[1]) - abs(x[1] - x[0] + 1)',
    constraints: ['abs(x[0]) >= 1'],
  },
  'logarithms and a product': { variables: box, maximize: 'sum(log(x))', constraints: ['x[0] * x[1] + x[0] <= 3'] },
  'a linear program with a fixed variable and a row that is a bound': {
    variables: { x: { size: 3, lower: [0, 0, 1], upper: [9, 9, 1], start: 1 } },
    maximize: '3 * x[0] + 2 * x[1] + x[2]',
    constraints: ['sum(x) <= 5', '2 * x[0] <= 3'],
  },
  'a semidefinite matrix': {
    variables: { X: { size: 2, symmetric: true } },
    minimize: 'X[0, 0] + 4 * X[1, 1]',
    constraints: ['psd(X)', 'X[0, 1] == 1'],
  },
  'functions of long sums': {
    parameters: { t: `linspace(0, 1, ${LONG})` },
    variables: { x: { size: LONG } },
    minimize: 'sum((x - t)^2) + sum(t * x)^2 / 100',
    constraints: ['log(sum(exp(x))) <= 5'],
  },
};

/** The problems on which a rewrite is tried if none are given, by name. */
export function builtInProblems(): [name: string, problem: Problem | FunctionProblem][] {
  const smooth = exercises().filter(({ kinked }) => !kinked);
  return [
    ...smooth.map(({ name, problem }): [string, Problem | FunctionProblem] => [name, problem]),
    ...Object.entries(MODELS).map(([name, model]): [string, Problem] => [name, compile(model)]),
  ];
}

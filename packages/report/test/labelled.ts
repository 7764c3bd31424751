import type { Axis, Result, Value } from '@alm/core';

export const list = (name: string, labels: readonly (string | number)[]): Axis => ({ name, keys: { [name]: labels } });
export const deep = (value: unknown): Value => value as Value;

export const EMPTY: Result = {
  status: 'optimal',
  message: 'done',
  objective: 0.1 + 0.2,
  x: [],
  values: {},
  multipliers: {},
  residuals: { violation: 0, stationarity: 0, complementarity: 0 },
  iterations: 1,
  innerIterations: 1,
  seconds: 0,
  phi: [],
  warnings: [],
  history: [],
};

const routes: Axis = { name: 'routes', keys: { plant: ['Malmö', 'Malmö', '東京'], market: ['Oslo', 'Rome', 'Oslo'] } };
const plants: Axis = { name: 'plants', keys: { name: ['Malmö', '東京'] } };

export const PLAN: Result = {
  ...EMPTY,
  values: { ship: [5, 0, 1 / 3], use: deep([[[1, 2]], [[3, 4]]]), t: 7 },
  boundMultipliers: { ship: [0, -2.5, 0], use: deep([[[0, 0]], [[0, 9]]]), t: 1.5 },
  multipliers: { supply: [0.25, 0], budget: 6 },
  constraintValues: { supply: [5, 0.5], budget: 100 },
  defined: { cost: [10, 20, 30] },
  labels: {
    variables: { ship: [routes], use: [plants, null, list('month', ['jan', 'feb'])] },
    constraints: { supply: [plants] },
    defined: { cost: [routes] },
  },
};

export const SENSITIVE: Result = {
  ...PLAN,
  sensitivities: {
    price: { objective: 11, values: { ship: [12, 13, 14], t: 15 }, multipliers: { budget: 16 } },
    w: {
      objective: [21, 22],
      multipliers: {
        supply: deep([
          [23, 24],
          [25, 26],
        ]),
      },
      reason: 'The values jump here.',
    },
  },
};

export const INFEASIBLE: Result = {
  ...PLAN,
  status: 'infeasible',
  conflict: {
    minimal: true,
    members: [
      { kind: 'constraint', name: 'supply', index: [1], side: 'upper', bound: 4, shortfall: 2 },
      { kind: 'bound', name: 'ship', index: [2], side: 'lower', bound: 6, shortfall: 2 },
      { kind: 'constraint', name: 'risk', index: [] },
    ],
  },
};

export const UNBOUNDED: Result = {
  ...PLAN,
  status: 'unbounded',
  runaway: [
    { name: 'use', index: [1, 0, 0], direction: 'up' },
    { name: 't', index: [], direction: 'down' },
  ],
};

/** One variable, `v`, over a list of these labels. */
export const over = (labels: readonly (string | number)[], value = (k: number): number => k + 1): Result => ({
  ...EMPTY,
  values: { v: labels.map((_, k) => value(k)) },
  labels: { variables: { v: [list('item', labels)] }, constraints: {}, defined: {} },
});

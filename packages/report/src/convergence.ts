import type { Iteration } from '@alm/core';
import type { Axis } from './axis.js';
import { element, type Markup } from './markup.js';
import { lambdaNote } from './trace.js';
import { plot, type Series } from './plot.js';

const RESIDUALS = ['violation', 'stationarity', 'complementarity'] as const;
/** There is a colour for each of this many multipliers. Beyond that only the largest is drawn. */
const MOST_MULTIPLIERS = 6;

/** Plots of the residuals, the objective, c and λ by iteration. `rows` names the entries of a traced λ. */
export function convergence(history: readonly Iteration[], rows: readonly string[] = []): Markup {
  return convergenceTo([], history, rows);
}

/** The same, with the result's `multipliers` as rings beside the last λ. They have the order and the units of λ. */
export function convergenceTo(
  multipliers: readonly number[],
  history: readonly Iteration[],
  rows: readonly string[],
): Markup {
  if (history.length === 0) return '';
  const path = (value: (iteration: Iteration) => number, colour: number, label?: string): Series => ({
    points: history.map((iteration, n) => [n, value(iteration)]),
    style: 'path',
    colour,
    label,
  });
  const figure = (title: string, scale: Axis['scale'], series: Series[]): Markup =>
    plot({ title, x: { label: 'iteration', scale: 'count' }, y: { scale }, series });
  const traced = history[0].lambda ?? [];
  const residuals = RESIDUALS.map((key, k) => path((iteration) => iteration[key], k, key));
  const isShort = traced.length <= MOST_MULTIPLIERS;
  const lambdas =
    traced.length === 0
      ? [path(({ lambdaNorm }) => lambdaNorm, 0, 'largest |λ|, scaled')]
      : isShort
        ? traced.map((_, i) => path(({ lambda }) => lambda?.[i] ?? NaN, i, rows[i] ?? `λ[${i}]`))
        : [path(({ lambda = [] }) => largest(lambda), 0, 'largest |λ|')];
  const ends = multipliers.length !== traced.length ? [] : isShort ? multipliers : [largest(multipliers)];
  const rings = ends.map((value, colour): Series => ({
    points: [[history.length - 1, value]],
    style: 'rings',
    colour,
  }));
  return element(
    'div.plots',
    {},
    figure('Residuals (▾ is zero)', 'log', residuals),
    element('div', {}, figure('λ of each subproblem', 'linear', [...rings, ...lambdas]), lambdaNote(rings.length > 0)),
    figure('Objective', 'linear', [path(({ objective }) => objective, 0)]),
    figure('Penalty parameter c', 'log', [path(({ c }) => c, 0)]),
  );
}

const largest = (numbers: readonly number[]): number =>
  numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

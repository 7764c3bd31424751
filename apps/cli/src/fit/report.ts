import type { FitResult } from '@alm/fit';
import type { ReportedFit } from '@alm/report';
import { parameterRows } from './display.js';

const DAY = 86_400_000;

/** What the page of a fit shows. With one column as predictor it has a curve. */
export function toReported(title: string, formula: string, result: FitResult): ReportedFit {
  const { response, observed, predictors } = result.observations;
  const page = { ...result, title, formula, response, observed, parameterRows: parameterRows(result) };
  if (predictors.length !== 1 || predictors[0].isCondition) return page;
  const [{ name, values, dates }] = predictors;
  const origin = dates ? Math.floor(values.reduce((least, value) => (value < least ? value : least), Infinity)) : 0;
  const label = dates ? `${name}, in days from ${new Date(origin * DAY).toISOString().slice(0, 10)}` : name;
  const predict = (at: readonly number[]): number[] => result.predict({ [name]: at.map((value) => value + origin) });
  return { ...page, predictor: { label, values: values.map((value) => value - origin), predict } };
}

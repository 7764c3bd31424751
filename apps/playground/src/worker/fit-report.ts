import type { FitResult } from '@alm/fit';
import { formatNumber, type ReportedFit } from '@alm/report';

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

/** A heading and a row for each parameter, as text. */
function parameterRows(result: FitResult): string[][] {
  const { parameters, values, standardErrors, confidenceIntervals, confidence, onBound, undetermined } = result;
  const rows = parameters.map((name) => {
    const [value, error] = [values[name], standardErrors[name]];
    // A timestamp needs more digits than most, if its interval is to have two different ends.
    const needed = error > 0 ? Math.ceil(Math.log10(Math.abs(value) / error)) + 2 : 0;
    const digits = Math.min(15, Math.max(7, needed));
    const interval = confidenceIntervals[name].map((end) => formatNumber(end, digits)).join(' to ');
    const lack = onBound.includes(name) ? 'on a bound' : undetermined.flat().includes(name) ? 'undetermined' : 'none';
    return [
      name,
      formatNumber(value, digits),
      ...(Number.isNaN(error) ? [lack, ''] : [formatNumber(error, 4), interval]),
    ];
  });
  return [['Parameter', 'Value', 'Standard error', `${formatNumber(100 * confidence)}% interval`], ...rows];
}

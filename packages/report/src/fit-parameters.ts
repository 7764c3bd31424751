import { formatNumber } from './numbers.js';

/** @internal The parameters of a result of `@alm/fit`, which this package does not depend on. */
export interface FitFigures {
  readonly parameters: readonly string[];
  readonly values: Readonly<Record<string, number>>;
  readonly standardErrors: Readonly<Record<string, number>>;
  readonly confidenceIntervals: Readonly<Record<string, readonly number[]>>;
  readonly confidence: number;
  readonly onBound: readonly string[];
  readonly undetermined: readonly (readonly string[])[];
}

/** @internal A heading and a row for each parameter, as text. */
export function parameterRows(result: FitFigures): string[][] {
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

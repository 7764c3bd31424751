import { element, type Markup } from './markup.js';
import { plot, type Series } from './plot.js';

/** @internal What is plotted of a result of `@alm/fit`. A row with a NaN is left out. */
export interface FittedData {
  readonly fitted: ArrayLike<number>;
  readonly residuals: ArrayLike<number>;
  readonly observations: {
    readonly response: string;
    readonly observed: ArrayLike<number>;
    readonly predictors: readonly { name: string; values: Float64Array; dates: boolean; isCondition: boolean }[];
  };
  predict(columns: Record<string, number[]>): number[];
}

/** The column on which the curve depends. */
interface Predictor {
  readonly label: string;
  readonly values: Float64Array;
  predict(at: readonly number[]): number[];
}

/** Of more rows than this, a sample is drawn. */
const MOST_DOTS = 1500;
/** The sample keeps the highest and the lowest residual in each of so many strips, so that no outlier is hidden. */
const STRIPS = 100;
const CURVE_POINTS = 800;
/** The axis is logarithmic if half of the rows would otherwise lie within this share of it. */
const CROWDED = 0.03;
const MILLISECONDS_A_DAY = 86_400_000;

/** The data with the curve, or else against the predictions, and the residuals below. */
export function fitPlots(fit: FittedData, width: number): Markup[] {
  const { fitted, residuals } = fit;
  const { response, observed } = fit.observations;
  const predictor = predictorOf(fit);
  const across = predictor?.values ?? fitted;
  const rows = Int32Array.from(observed, (_, i) => i).filter((i) => Number.isFinite(across[i] + residuals[i]));
  if (rows.length === 0) return [];
  const sorted = Float64Array.from(rows, (i) => across[i]).sort();
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  const isLog = predictor && low > 0 && sorted[sorted.length >> 1] - low < CROWDED * (high - low);
  const share = (value: number): number =>
    (isLog ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low)) || 0;
  const shown = thinned(rows, (i) => share(across[i]), residuals);
  const dots = (values: ArrayLike<number>): Series => ({
    style: 'dots',
    colour: 0,
    points: shown.map((i) => [across[i], values[i]]),
  });
  const level = (from: number, to: number): Series => ({
    style: 'dashed',
    points: [
      [low, from],
      [high, to],
    ],
  });

  const grid = Array.from({ length: CURVE_POINTS + 1 }, (_, k) =>
    isLog ? low * (high / low) ** (k / CURVE_POINTS) : low + ((high - low) * k) / CURVE_POINTS,
  );
  const heights = predictor?.predict(grid);
  const curve: Series = heights
    ? { label: 'fit', style: 'line', colour: 1, points: grid.map((at, k) => [at, heights[k]]) }
    : { label: 'perfect fit', ...level(low, high) };
  const x = { label: predictor?.label ?? `fitted ${response}`, scale: isLog ? 'log' : 'linear' } as const;
  const title = predictor ? 'Data and curve' : 'Observed against fitted';
  const note = `The plots show ${shown.length} of ${rows.length} rows: an even sample, and the most extreme residuals.`;
  return [
    plot({
      title,
      x,
      y: { label: response },
      series: [{ label: 'data', ...dots(observed) }, curve],
      width,
      height: Math.min(380, width),
    }),
    plot({
      title: 'Residuals',
      x,
      y: { label: 'observed − fitted' },
      series: [level(0, 0), dots(residuals)],
      width,
      height: 220,
    }),
    shown.length < rows.length ? element('p.quiet', {}, note) : '',
  ];
}

/** There is a curve to draw only if there is just one. Dates count from the first. */
function predictorOf(fit: FittedData): Predictor | undefined {
  const { predictors } = fit.observations;
  if (predictors.length !== 1 || predictors[0].isCondition) return undefined;
  const [{ name, values, dates }] = predictors;
  const origin = dates ? Math.floor(values.reduce((least, value) => (value < least ? value : least), Infinity)) : 0;
  const day = new Date(origin * MILLISECONDS_A_DAY).toISOString().slice(0, 10);
  return {
    label: dates ? `${name}, in days from ${day}` : name,
    values: values.map((value) => value - origin),
    predict: (at) => fit.predict({ [name]: at.map((value) => value + origin) }),
  };
}

function thinned(rows: Int32Array, shareOf: (row: number) => number, residuals: ArrayLike<number>): number[] {
  if (rows.length <= MOST_DOTS) return [...rows];
  const [highest, lowest] = [new Map<number, number>(), new Map<number, number>()];
  for (const i of rows) {
    const strip = Math.floor(STRIPS * shareOf(i));
    if (residuals[i] >= residuals[highest.get(strip) ?? i]) highest.set(strip, i);
    if (residuals[i] <= residuals[lowest.get(strip) ?? i]) lowest.set(strip, i);
  }
  // Multiples of the golden ratio are spread evenly, and keep step with no period of the data.
  const golden = (Math.sqrt(5) - 1) / 2;
  const sample = Array.from(
    { length: MOST_DOTS - 2 * STRIPS },
    (_, k) => rows[Math.floor(((k * golden) % 1) * rows.length)],
  );
  return [...new Set([...sample, ...highest.values(), ...lowest.values()])];
}

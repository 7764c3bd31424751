type Formula = (y: number, lambda: number, c: number) => number;

/** A formula is tried at these λ and c, and at c·y of these sizes. Further out, exponentials overflow. */
const PAIRS = [
  [1, 1],
  [3, 4],
  [0.3, 0.5],
];
const SIZES = Array.from({ length: 31 }, (_, k) => 2 ** (k / 2 - 10));
const HALVINGS = 60;
/** A value above this beside a change of sign is at a pole. */
const HUGE = 1e9;
/** Bisection finds the edge to at least so many digits. */
const DIGITS = 12;

/** The number t, if the formula ends at c·y = t for every λ and c: it has no value beyond, or a pole there. */
export function limitOf(formula: Formula): number | undefined {
  const [first, ...others] = PAIRS.map(([lambda, c]) => edgeOf((t) => formula(t / c, lambda, c)));
  return others.every((edge) => edge === first) ? first : undefined;
}

function edgeOf(value: (t: number) => number): number | undefined {
  const k = SIZES.findIndex((t) => !(value(t) >= 0));
  if (k <= 0) return undefined;
  let [inner, outer] = [SIZES[k - 1], SIZES[k]];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (inner + outer) / 2;
    if (value(middle) >= 0) inner = middle;
    else outer = middle;
  }
  return Number.isNaN(value(outer)) || value(inner) > HUGE ? Number(outer.toPrecision(DIGITS)) : undefined;
}

/** A point at which the formula has no value, if one is found. */
export function undefinedPoint(formula: Formula): { y: number; lambda: number; c: number } | undefined {
  const ys = [0, ...[1, 2, 4, 16].flatMap((size) => [size, -size])];
  const points = PAIRS.flatMap(([lambda, c]) => ys.map((y) => ({ y, lambda, c })));
  return points.find(({ y, lambda, c }) => Number.isNaN(formula(y, lambda, c)));
}

/** A multiplier below this, or below this share of the largest, is 0 but for the solver's errors. */
const NEGLIGIBLE = 1e-7;
/** The reach where every multiplier is 0. */
const DEFAULT_REACH = 5;

/** For each row, a round number that is at least twice its entry in any of the given λs. */
export function reachesOf(...lambdas: (readonly number[] | undefined)[]): number[] {
  const given = lambdas.filter((lambda) => lambda !== undefined);
  const sizes = given[0].map((_, i) => Math.max(...given.map((lambda) => Math.abs(lambda[i]) || 0)));
  const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
  return sizes.map((size) => {
    if (largest < NEGLIGIBLE) return DEFAULT_REACH;
    // Rounding keeps the solver's errors from taking 1 up to the next round number.
    const least = Number((2 * (size < NEGLIGIBLE * largest ? largest : size)).toPrecision(3));
    const exponent = Math.floor(Math.log10(least));
    return [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`)).find((round) => round >= least) ?? least;
  });
}

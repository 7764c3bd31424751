/** Why nothing can be given for a parameter. It never leaves this package. */
export class NoDerivative extends Error {}

/** The same, where another guess of the active set or other steps of differences may yet succeed. */
export class Unsettled extends NoDerivative {}

/** What `make` returns, or why it cannot. */
export function attempt<T>(make: () => T): T | NoDerivative {
  try {
    return make();
  } catch (error) {
    if (error instanceof NoDerivative) return error;
    throw error;
  }
}

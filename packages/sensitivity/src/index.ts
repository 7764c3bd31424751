// For ALM's own packages, which pin this one's version. The published declarations leave these out.
/** @internal */
export { withStandardErrors } from './standard-errors.js';
/** @internal */
export { sensitivitiesOf } from './parametric/sensitivities.js';

// For ALM's own packages, which pin this one's version. The published declarations leave these out.
/** @internal */
export { polish } from './polish.js';

import type { Plugin } from '@alm/core';
import { leastSquares } from './least-squares.js';

export { leastSquares, type LeastSquaresOptions } from './least-squares.js';

/** Registers the inner solver `least-squares`. */
const plugin: Plugin = { name: '@alm/inner-least-squares', contract: 1, inner: { 'least-squares': leastSquares } };
export default plugin;

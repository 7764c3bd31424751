import type { Plugin } from '@alm/core';
import { dualExponentialCone, exponentialCone } from './exponential.js';
import { powerFamily, triples } from './families.js';
import { dualPowerCone, powerCone } from './power.js';
import { rotatedSecondOrder } from './rotated-second-order.js';
import { nonnegative, nonpositive, zero } from './scalar.js';
import { secondOrder } from './second-order.js';
import { nsd, psd } from './semidefinite.js';

export { ball } from './ball.js';
export { box } from './box.js';
export { packSymmetric, unpackSymmetric, type MatrixLike } from './packing.js';
export { pointwise } from './pointwise.js';
export { product } from './product.js';
export { fromProjection } from './projection.js';
export { scalarCones } from './scalar.js';
export { simplex } from './simplex.js';
export { dualExponentialCone, dualPowerCone, exponentialCone, powerCone };
export { nonnegative, nonpositive, nsd, psd, rotatedSecondOrder, secondOrder, zero };

/** Registers the cones under the names that formulas and files use. */
const plugin: Plugin = {
  name: '@alm/cones',
  contract: 1,
  cones: {
    zero,
    nonpositive,
    nonnegative,
    'second-order': secondOrder,
    'rotated-second-order': rotatedSecondOrder,
    psd,
    nsd,
    exponential: (size) => triples(exponentialCone(), size),
    'dual-exponential': (size) => triples(dualExponentialCone(), size),
    power: /* @__PURE__ */ powerFamily(false),
    'dual-power': /* @__PURE__ */ powerFamily(true),
  },
};
export default plugin;

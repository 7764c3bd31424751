// When a ray is taken as a proof.

/** The sums of a ray must cancel to this share of their terms, which rounding alone can explain. */
export const cancellation = 1e-13;
/** On a curved cone a ray may exist only in the limit, and this will do. */
export const conicCancellation = 1e-8;
/** Only a proposal whose sums cancel to this share is worth sharpening. */
export const promising = 1e-3;
/** The shares of the largest entry below which entries are taken to vanish, tried in turn. */
export const cuts = [1e-13, 1e-9, 1e-5];
/** The steps of conjugate gradients that sharpen a ray. */
export const sharpeningSteps = 200;
/** They end once the sums, each beside its terms, have a length of so many rounding errors. */
export const sharp = 16;
/** An entry that is out of its cone by this share of its own terms is out, however small it is beside the others. */
export const stray = 0.1;
/** A ray that strays is taken apart into parts whose entries differ in size by this ratio. */
export const levelRatio = 0.1;
/** So far along a ray, the least of its entries outweighs the point from which it starts. */
export const farAlong = 1e60;

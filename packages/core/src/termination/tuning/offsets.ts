// When a solution of a linear, quadratic or conic program gets a closer look.

/** Smaller values are no offsets: the tolerance hides nothing beside them. */
export const least = 1e5;
/** A distance of this many tolerances is plain in the user's units. */
export const plain = 100;
/** One below this many tolerances of its terms cannot be told from the error of a variable. */
export const blurred = 10;
/** On cones, an f above this share of its size, or of 1 in the user's units, has its digits from the ordinary test. */
export const slight = 0.03;
/** One whose terms are within this multiple of its error may be 0. */
export const vanishing = 4;
/** Beside larger matrices than of this order, a look at such an f costs too much, and it is taken as 0. */
export const cheapOrder = 20;

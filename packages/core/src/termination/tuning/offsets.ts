// When a solution of a linear or quadratic program gets a closer look.

/** Smaller values are no offsets: the tolerance hides nothing beside them. */
export const least = 1e5;
/** A distance of this many tolerances is plain in the user's units. */
export const plain = 100;
/** One below this many tolerances of its terms cannot be told from the error of a variable. */
export const blurred = 10;

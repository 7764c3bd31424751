// The trial points that lead off a saddle or a plateau.

/** A stationary point may be a saddle, so points at these lengths are tried in so many directions. */
export const lengths = [0.01, 0.3];
export const directions = 6;
/** A variable is idle if it changes f by less than this share of f's size. */
export const flat = 1e-10;
/** The shares of its way from the start at which it is tried. */
export const shares = [0.5, 0.1, 0.01, 0];

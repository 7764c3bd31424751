// The constants of the search for the steps of finite differences, imported whole as `SEARCH`.

/** A step is too long if the second difference exceeds this share of the first. */
export const bend = 1e-3;
/** It is too short if no function changes by this share of its value, which leaves seven digits of the slope. */
export const signal = 1e-9;
/** The factor between trials, and their number. Together they span 24 orders of magnitude either way. */
export const factor = 1e3;
export const trials = 8;
/** A step that follows a variable's size stays within this factor of the one that the search has tested. */
export const trusted = 30;

/** A part, or the name of a registered one: `'on-progress'`, or with options, `'on-progress:tau=0.9,gamma=2'`. */
export type Choice<Part> = Part | string;

import type { Data } from './model.js';

/** An expression, data, a formula, or a vector or matrix of these. */
export type Operand = Expression | Data | readonly Operand[];

/** A comparison, or membership of a cone. It takes effect when it is given to the builder's `constrain`. */
export interface Relation {
  readonly kind: 'relation';
}

/** A number, vector, matrix or array in a model being built. It never changes. Arithmetic is elementwise, as in formulas. */
export interface Expression {
  /** `[]`, `[n]`, `[rows, columns]` and so on. */
  readonly shape: readonly number[];
  /** `this + other` */
  plus(other: Operand): Expression;
  /** `this - other` */
  minus(other: Operand): Expression;
  /** `this * other` */
  times(other: Operand): Expression;
  /** `this / other` */
  over(other: Operand): Expression;
  /** `this ^ exponent` */
  pow(exponent: Operand): Expression;
  /** `-this` */
  negate(): Expression;
  /** `this[index]` or `this[index, column]`. Negative positions count from the end. */
  at(index: number, column?: number): Expression;
  /** `this[…]` with any indices. Text is a label, a column or a set looks its labels up, and `null` is `:`. */
  at(...indices: (number | string | Date | Expression | readonly (number | string)[] | null)[]): Expression;
  /** `this[start:end:step]`: entries of a vector, or rows of a matrix. */
  slice(start?: number, end?: number, step?: number): Expression;
  /** `this <= other` */
  atMost(other: Operand): Relation;
  /** `this >= other` */
  atLeast(other: Operand): Relation;
  /** `this == other` */
  equals(other: Operand): Relation;
  /** `lower <= this <= upper` */
  between(lower: Operand, upper: Operand): Relation;
}

/** A variable or a parameter. `Shape` is the type of its value, in a function that uses it and in a result. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- A member would keep one expression from being assigned to another.
export interface Declared<Shape> extends Expression {}

/** A table in a model being built. A variable may range `over` it. */
export interface TableExpression<Header extends string = string> extends Expression {
  /** `table.header` */
  column(header: Header): Expression;
}

/** A simulation in a model being built. A function that `uses` it gets the same values, and then its outcome. */
export interface Simulation<Values, Outcome> {
  readonly kind: 'simulation';
  /** Never set. It carries the types. */
  readonly types?: { readonly values: Values; readonly outcome: Outcome };
}

/** What the entries along one dimension of a variable or a constraint stand for: a table's rows, or a list of labels. */
export interface Axis {
  /** The name of the table or the list. */
  readonly name: string;
  /** The columns that identify a row, each with one label for each entry. A list has one column, named like itself. */
  readonly keys: Readonly<Record<string, readonly (string | number)[]>>;
}

/** By name, the axis of each dimension, or null for one without labels. Whatever has no labels at all is left out. */
export interface Labels {
  /** For `values`, and all that is shaped like it. */
  readonly variables: Readonly<Record<string, readonly (Axis | null)[]>>;
  /** For `multipliers`, and all that is shaped like it. */
  readonly constraints: Readonly<Record<string, readonly (Axis | null)[]>>;
  /** For `defined`. */
  readonly defined: Readonly<Record<string, readonly (Axis | null)[]>>;
}

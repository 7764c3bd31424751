// The forms in which a model is given its tables.

/** One entry of a table. `null`, `undefined` and '' are an empty cell. */
export type Cell = number | string | boolean | Date | null | undefined;

/** A table by rows. */
export type Records = readonly Readonly<Record<string, Cell>>[];

/** A table by columns, all of one length. */
export type Columns = Readonly<Record<string, ArrayLike<Cell>>>;

/** A table with what is known about it. It has either `rows` or `columns`. */
export interface Table {
  readonly rows?: Records;
  readonly columns?: Columns;
  /** The column or columns that identify a row. By default, the fewest leading columns that do. */
  readonly key?: string | readonly string[];
  /** The name of the file that it was read from, for messages. */
  readonly source?: string;
  /** The line of that file on which each row begins. */
  readonly lines?: ArrayLike<number>;
  /** By column, why its text could not be read as numbers. It is an error only if a formula needs those numbers. */
  readonly unclear?: Readonly<Record<string, string>>;
}

/** A table in any of its forms. */
export type TableData = Records | Columns | Table;

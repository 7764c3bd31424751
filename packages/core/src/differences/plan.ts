import { colourColumns, type Dependencies } from './colouring.js';
import type { Sampler } from './sampler.js';

/** The variables that move in one call, the functions to call, and for each entry that it yields, its row and its index. */
export interface Group {
  readonly variables: readonly number[];
  readonly functions: readonly number[];
  readonly rows: readonly number[];
  readonly entries: Int32Array;
}

/** A Jacobian's pattern, and the calls that difference it: one for each colour, and for long rows one for each variable. */
export class Plan {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly groups: readonly Group[];
  readonly longRows: number[] = [];
  readonly longFunctions: readonly number[];
  /** The rows of differenced functions whose pattern may lack an entry. */
  readonly shortRows: number[] = [];
  readonly shortFunctions: readonly number[];

  constructor(sampler: Sampler, lists: Dependencies) {
    const { size, rows, functions, owner } = sampler;
    const rowStart = (this.rowStart = new Int32Array(rows + 1));
    lists.forEach((list, i) => {
      rowStart[i + 1] = rowStart[i] + (list?.length ?? size);
      if (functions[owner[i]].differenced) (list ? this.shortRows : this.longRows).push(i);
    });
    const columns = (this.columns = new Int32Array(rowStart[rows]));
    lists.forEach((list, i) => {
      if (list) columns.set(list, rowStart[i]);
      else for (let j = 0; j < size; j++) columns[rowStart[i] + j] = j;
    });
    this.longFunctions = sampler.ownersOf(this.longRows);
    this.shortFunctions = sampler.ownersOf(this.shortRows);
    this.groups = colourColumns(lists, size).map(({ columns: variables, rows: own, places }) => ({
      variables,
      functions: sampler.ownersOf(own),
      rows: own,
      entries: Int32Array.from(own, (i, k) => rowStart[i] + places[k]),
    }));
  }

  /** Writes, for each entry, how its row changes when its variable alone moves by its offset. An offset of 0 writes nothing. */
  sweep(sampler: Sampler, x: Float64Array, offsets: Float64Array, changes: Float64Array): void {
    const { rowStart, columns, longRows } = this;
    const centre = sampler.at(x);
    const point = x.slice();
    for (const { variables, functions, rows, entries } of this.groups) {
      if (variables.every((j) => offsets[j] === 0)) continue;
      for (const j of variables) point[j] += offsets[j];
      const values = sampler.call(point, functions);
      for (const j of variables) point[j] = x[j];
      for (let k = 0; k < rows.length; k++)
        if (offsets[columns[entries[k]]] !== 0) changes[entries[k]] = values[rows[k]] - centre[rows[k]];
    }
    for (let j = 0; longRows.length > 0 && j < x.length; j++) {
      if (offsets[j] === 0) continue;
      point[j] += offsets[j];
      const values = sampler.call(point, this.longFunctions);
      point[j] = x[j];
      for (const i of longRows) changes[rowStart[i] + j] = values[i] - centre[i];
    }
  }
}

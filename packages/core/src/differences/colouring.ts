import { checkpoint } from '../checkpoint.js';

/** The variables of each row, in order. A long row has no list, and is taken to depend on all. */
export type Dependencies = readonly (readonly number[] | undefined)[];

/** Columns of which no two meet in a row, so that one call differences them all (Curtis, Powell and Reid). */
export interface Colour {
  readonly columns: number[];
  /** The rows in which one of them stands, in order, and its place in each row's list. */
  readonly rows: number[];
  readonly places: number[];
}

/** Colours the columns that stand in a listed row, each in turn with the first colour that is free. */
export function colourColumns(lists: Dependencies, width: number): Colour[] {
  const rowsOf = Array.from({ length: width }, (): number[] => []);
  // A full row alone decides the colours.
  const full = lists.findIndex((list) => list?.length === width);
  lists.forEach((list, i) => (full < 0 || i === full) && list?.forEach((j) => rowsOf[j].push(i)));
  const colourOf = new Int32Array(width).fill(-1);
  const colours: Colour[] = [];
  /** The last column for which each colour was taken. */
  const takenFor: number[] = [];
  rowsOf.forEach((rows, j) => {
    if (rows.length === 0) return;
    checkpoint();
    for (const i of rows) for (const other of lists[i] ?? []) if (other < j) takenFor[colourOf[other]] = j;
    let free = 0;
    while (takenFor[free] === j) free++;
    colourOf[j] = free;
    (colours[free] ??= { columns: [], rows: [], places: [] }).columns.push(j);
  });
  lists.forEach((list, i) =>
    list?.forEach((j, place) => {
      colours[colourOf[j]].rows.push(i);
      colours[colourOf[j]].places.push(place);
    }),
  );
  return colours;
}

/** Each row's variables from both. */
export function unite(first: Dependencies, second: Dependencies): Dependencies {
  return first.map((list, i) => {
    const other = second[i];
    if (!list || !other) return undefined;
    return other.every((j) => list.includes(j)) ? list : [...new Set([...list, ...other])].sort((a, b) => a - b);
  });
}

import type { Axis } from '../contracts/labels.js';

type Axes = readonly (Axis | null)[];

/** An entry as a formula names it, such as `x[2, 0]` or `ship['Oslo', 'Rome']`. */
export function entryName(name: string, index: readonly number[], axes: Axes = []): string {
  const parts = index.flatMap((position, dimension) => {
    const axis = axes[dimension];
    return axis ? Object.values(axis.keys).map((column) => quoted(column[position] ?? position)) : [position];
  });
  return parts.length > 0 ? `${name}[${parts.join(', ')}]` : name;
}

const quoted = (label: string | number): string | number =>
  typeof label === 'number' ? label : `'${label.replaceAll("'", "''")}'`;

/** The axes of one of several names, if it has any. */
export function axesOf(labels: Readonly<Record<string, Axes>> | undefined, name: string): Axes | undefined {
  return labels && Object.hasOwn(labels, name) ? labels[name] : undefined;
}

/** The position in each dimension of the entry at `offset`, where entries are stored row by row. */
export function indexAt(shape: readonly number[], offset: number): number[] {
  const index = shape.map(() => 0);
  for (let d = shape.length - 1; d >= 0; offset = Math.floor(offset / shape[d--])) index[d] = offset % shape[d];
  return index;
}

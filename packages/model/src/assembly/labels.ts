import type { Labels } from '@alm/core';
import type { Axes } from '../labels/dimension.js';

type Named = readonly (readonly [name: string, frame: { readonly axes?: Axes }])[];

/** What a result should say of the keys of the tables that the variables range over. */
export function keyWarnings(variables: Named): string[] {
  const tables = new Set(variables.flatMap(([, { axes }]) => axes?.map((axis) => axis?.table) ?? []));
  return [...tables].flatMap((table) => table?.keyWarning ?? []);
}

/** The labels that a result gets, if anything has some. */
export function labelsOf(variables: Named, constraints: Named, defined: Named): { labels?: Labels } {
  if (![variables, constraints, defined].some((all) => all.some(([, { axes }]) => axes))) return {};
  const described = (all: Named): Labels['variables'] =>
    Object.fromEntries(all.flatMap(([name, { axes }]) => (axes ? [[name, axes.map((of) => of && of.axis)]] : [])));
  return {
    labels: { variables: described(variables), constraints: described(constraints), defined: described(defined) },
  };
}

// The parts of a saved result that are more than numbers by name.
import type { Axis, Conflict, ConflictMember, Factors, Labels, Runaway, Sensitivity } from '@alm/core';
import { array, flag, list, map, mustBe, named, number, oneOf, optional, record, text, type Field } from './fields.js';

const label: Field<string | number> = (value, path) => {
  if (typeof value === 'string' || typeof value === 'number') return value;
  throw mustBe('text or a number', value, path);
};

const axis = record<Axis>({ name: text, keys: map(list(label)) });
const axes = map(list((value, path) => (value === null ? null : axis(value, path))));

export const labels = record<Labels>({ variables: axes, constraints: axes, defined: axes });

const factor: Field<number[][]> = (value, path) => {
  const rows = list(list(number))(value, path);
  if (rows.every((row) => row.length === rows[0].length)) return rows;
  throw mustBe('rows of one length', value, path);
};

const byName = optional(map(factor));

export const factors = record<Factors>({ multipliers: byName, certificate: byName, values: byName });

export const sensitivities = map(
  record<Sensitivity>({
    objective: optional(array),
    values: optional(named),
    multipliers: optional(named),
    reason: optional(text),
  }),
);

const member = record<ConflictMember>({
  kind: oneOf('constraint', 'bound'),
  name: text,
  index: list(number),
  side: optional(oneOf('lower', 'upper')),
  bound: optional(number),
  shortfall: optional(number),
});

export const conflict = record<Conflict>({ members: list(member), minimal: flag });

export const runaway = list(record<Runaway>({ name: text, index: list(number), direction: oneOf('up', 'down') }));

import type { FunctionMultipliers, Numbers, Value } from '@alm/core';
import type { ConstraintRank, ValueOfRank } from './ranks.js';

/** The rank of the multipliers of a constraint that is a formula, or an object with one. */
type FormulaRank<Constraint, M extends { readonly variables: unknown }> = ConstraintRank<
  Constraint extends { formula: infer Text } ? Text : Constraint,
  M['variables'],
  'parameters' extends keyof M ? NonNullable<M['parameters']> : Record<never, 0>
>;

/**
 * A `Value` that is known to be a list, and can be used as one. The second member stands for no value. It lets code
 * that tells numbers from lists by `typeof` or `Array.isArray` compile in both of its branches, as for any `Value`.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- With it the member is assignable to a list, but is none.
type ListValue<Entry> = Entry[] | (number & Omit<Entry[], 'copyWithin'> & { copyWithin: any });

type KnownValue<Rank> = Rank extends 1 ? ListValue<number> : Rank extends 2 ? ListValue<number[]> : Value;

/** The multipliers of one constraint of the model `M`. */
export type FormulaMultiplier<Constraint, M extends { readonly variables: unknown }> = KnownValue<
  FormulaRank<Constraint, M>
>;

type MixedMultiplier<Constraint, M extends { readonly variables: unknown }> = Constraint extends {
  value: (...args: never) => infer Output extends Numbers;
}
  ? FunctionMultipliers<{ start: []; constraints: { only: { value: () => Output } } }>['only']
  : ValueOfRank<FormulaRank<Constraint, M>>;

/** The multipliers of a model that has functions. */
export type MixedMultipliers<M extends { readonly variables: unknown }> = M extends { constraints: infer Constraints }
  ? Constraints extends readonly (infer Constraint)[]
    ? Record<number, MixedMultiplier<Constraint, M>>
    : { -readonly [Name in keyof Constraints]: MixedMultiplier<Constraints[Name], M> }
  : Record<string, Value>;

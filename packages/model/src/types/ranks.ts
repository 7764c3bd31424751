// How many dimensions a formula has, worked out by the compiler from its text. It never guesses: whatever it cannot
// follow, such as a function that it has no rule for, makes the whole formula unknown.
import type { Value } from '@alm/core';
import type { FunctionName } from '../language/functions.js';
import type { DataValue, VariableValue } from './values.js';

/** A number, a vector, a matrix, or not known. */
type Rank = 0 | 1 | 2 | '?';

/** The rank of an elementwise operation on operands of these ranks. */
type Highest<Ranks> = '?' extends Ranks ? '?' : 2 extends Ranks ? 2 : 1 extends Ranks ? 1 : 0;

type RankOfValue<V> = [V] extends [number] ? 0 : [V] extends [number[]] ? 1 : [V] extends [number[][]] ? 2 : '?';

export type ValueOfRank<R> = R extends 0 ? number : R extends 1 ? number[] : R extends 2 ? number[][] : Value;

/** A parameter that is a formula is followed as far as the parameters that are none. */
export type ParameterRanks<Parameters> = {
  [Name in keyof Parameters]: Parameters[Name] extends string
    ? Scan<Parameters[Name], DataRanks<Parameters>>
    : DataRanks<Parameters>[Name];
};
type DataRanks<Parameters> = { [Name in keyof Parameters]: RankOfValue<DataValue<Parameters[Name]>> };
/** Labelled matrices can combine into more dimensions than either has. */
type VariableRanks<Variables> = {
  [Name in keyof Variables]: Variables[Name] extends
    { over: readonly [unknown, unknown] } | { over: unknown; symmetric: true }
    ? '?'
    : RankOfValue<VariableValue<Variables[Name]>>;
};

type Comparison = '<=' | '>=' | '==';

/** The rank of a constraint's multipliers. */
export type ConstraintRank<Text, Variables, Parameters> = RankOfRelation<
  Text,
  ParameterRanks<Parameters>,
  Merged<ParameterRanks<Parameters>, VariableRanks<Variables>>
>;
type Merged<A, B> = { [Name in keyof A | keyof B]: (Name extends keyof A ? A[Name] : never) | B[Name & keyof B] };

/** The ends of a chain are read with the parameters alone, since ends that have variables add a dimension. */
type RankOfRelation<Text, Constants, Names> = Text extends
  `${infer Low}<=${infer Middle}<=${infer High}` | `${infer Low}>=${infer Middle}>=${infer High}`
  ? Highest<Scan<Low, Constants> | Scan<Middle, Names> | Scan<High, Constants>>
  : Text extends `${string}${Comparison}${string}`
    ? Scan<Text, Names>
    : Text extends `${'soc' | 'rsoc' | `${'' | 'dual-'}${'exponential' | 'power'}`}(${string})`
      ? 1
      : Text extends `${'psd' | 'nsd'}(${string})`
        ? 2
        : '?';

type Reduction = 'prod' | 'dot' | 'norm' | 'norm1' | 'normInf' | 'logSumExp' | 'trace';
type ToVector = 'concat' | 'linspace';
type ToMatrix = 'outer' | 'vstack' | 'hstack' | 'eye';

/** Every function has a rule here, so that a new one cannot be forgotten. The items of a list have one rank. */
// prettier-ignore
interface Rules<Args extends readonly unknown[]>
  extends Record<Reduction, 0>, Record<ToVector, 1>, Record<ToMatrix, 2>,
    Record<
      | 'sqrt' | 'exp' | 'log' | 'log2' | 'log10' | 'sin' | 'cos' | 'tan' | 'asin' | 'acos' | 'atan' | 'sinh' | 'cosh'
      | 'tanh' | 'asinh' | 'acosh' | 'atanh' | 'abs' | 'sign' | 'floor' | 'ceil' | 'round' | 'pow' | 'atan2' | 'huber'
      | 'softplus' | 'sigmoid' | 'xlogx' | 'transpose' | 'where' | 'unlabelled',
      Highest<Args[number]>
    >,
    Record<'min' | 'max', Args extends [unknown] ? 0 : Highest<Args[number]>>,
    Record<'zeros' | 'ones', Args extends [unknown] ? 1 : Args extends [unknown, unknown] ? 2 : '?'>,
    Record<'sum' | 'mean', Args extends [unknown] ? 0 : Args extends [2, 0] ? 1 : '?'>,
    Record<'diff' | 'cumsum' | 'interp', Args[0]>,
    Record<'sumBy' | 'lookup' | 'ifEmpty', '?'> {
  diag: Args extends [2] ? 1 : 2;
  reshape: Args extends [unknown, unknown] ? 1 : Args extends [unknown, unknown, unknown] ? 2 : '?';
  matmul: Args extends [1, 1] ? 0 : Args extends [2, 2] ? 2 : Args extends [unknown, unknown] ? 1 : '?';
}

/** A single position drops a dimension. A slice counts as a list of positions. */
type Indexed<Base, Args> = Base extends 1 | 2
  ? Args extends [0, 0]
    ? 0
    : Args extends [0] | [0, 1] | [1, 0]
      ? [0, 0, 1][Base]
      : Base
  : '?';

/** The rank of what stands in brackets. `Opener` is a function's name, `''`, `'['`, or the rank of what is indexed. */
type Closed<Opener, Args extends readonly unknown[]> = '?' extends Args[number]
  ? '?'
  : Opener extends FunctionName
    ? Rules<Args>[Opener]
    : Opener extends ''
      ? Args[0]
      : Opener extends '['
        ? [1, 2, '?'][Args[0] & (0 | 1 | 2)]
        : Indexed<Opener, Args>;

/** A word is a name or a piece of a number, whose exponent's sign is read as an operator. */
type RankOfAtom<Atom, Names> = Atom extends Rank
  ? Atom
  : Atom extends '' | `${number}` | `${number}e`
    ? 0
    : Atom extends keyof Names
      ? Names[Atom]
      : Atom extends 'pi' | 'inf'
        ? 0
        : '?';

/** An open bracket: what opened it, the ranks of its finished items, and the ranks seen before it. */
type Bracket = [opener: unknown, items: unknown[], before: unknown];

/** The compiler allows 1,000 steps, and each costs it time. */
type LongestFormula = 400;

/**
 * Reads one character at a time. `Atom` is the word being read, or the rank of the bracket that has just closed, and
 * `Seen` holds the ranks of the operands before it within the innermost `Open` bracket. An empty last item is not followed.
 */
// prettier-ignore
type Scan<Text, Names, Atom = '', Seen = 0, Open extends Bracket[] = [], Steps extends 0[] = []> =
  Steps['length'] extends LongestFormula ? '?'
  : Text extends '' ? (Open extends [] ? Highest<Seen | RankOfAtom<Atom, Names>> : '?')
  : Text extends `${infer Next}${infer Rest}`
    ? Next extends ' ' | '\n' | '\t'
      ? Scan<Rest, Names, Atom, Seen, Open, [0, ...Steps]>
    : Next extends '+' | '-' | '*' | '/' | '^' | '<' | '>' | '=' | ':'
      ? Scan<Rest, Names, '', Seen | RankOfAtom<Atom, Names> | (Next extends ':' ? 1 : 0), Open, [0, ...Steps]>
    : Next extends '('
      ? Scan<Rest, Names, '', 0, [[Atom, [], Seen], ...Open], [0, ...Steps]>
    : Next extends '['
      ? Scan<Rest, Names, '', 0, [[Atom extends '' ? '[' : RankOfAtom<Atom, Names>, [], Seen], ...Open], [0, ...Steps]>
    : Next extends ',' | ')' | ']'
      ? Open extends [[infer Opener, infer Items extends unknown[], infer Before], ...infer Outer extends Bracket[]]
        ? [...Items, Highest<Seen | RankOfAtom<Atom, Names>>] extends infer All extends unknown[]
          ? Next extends ','
            ? Scan<Rest, Names, '', 0, [[Opener, All, Before], ...Outer], [0, ...Steps]>
            : Scan<Rest, Names, Closed<Opener, [Atom, Seen] extends ['', 0] ? ['?'] : All>, Before, Outer, [0, ...Steps]>
          : never
        : '?'
    : Atom extends string ? Scan<Rest, Names, `${Atom}${Next}`, Seen, Open, [0, ...Steps]> : '?'
  : '?';

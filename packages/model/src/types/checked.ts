/**
 * The type of an argument from which `Given` is inferred, but which is checked against `Allowed`. The compiler looks
 * for unknown keys in a literal only if its type is no type parameter.
 */
export type Checked<Given, Allowed> = Given[] extends never[] ? Given : Allowed;

/** Refuses the British spellings in an object that is no literal too. */
export interface Spelling {
  readonly minimise?: 'this key is spelt minimize';
  readonly maximise?: 'this key is spelt maximize';
}

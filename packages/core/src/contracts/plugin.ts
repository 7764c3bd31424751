import type { ConeFamily } from './cone.js';
import type { InnerSolver } from './inner.js';
import type { Phi } from './phi.js';
import type { Rewrite } from './rewrite.js';
import type { MultiplierRule, PenaltyRule, Schedule } from './rules.js';

/** The version of the contracts that this release implements. A plugin states its own as a literal number. */
export const CONTRACT_VERSION = 1;

/** Makes a part from its options, which it checks itself (see `readOptions`). */
export type Factory<Part> = (options: never) => Part;

export type { Choice } from './choice.js';

/** What is registered under each kind of name. */
export interface PluginEntries {
  readonly phi: Factory<Phi>;
  readonly inner: Factory<InnerSolver>;
  readonly multipliers: Factory<MultiplierRule>;
  readonly penalty: Factory<PenaltyRule>;
  readonly schedule: Factory<Schedule>;
  readonly cones: ConeFamily;
  readonly rewrites: Factory<Rewrite>;
}

/** The default export of a plugin package: its parts by kind and name. */
export type Plugin = {
  /** The package's name, for messages. */
  readonly name: string;
  /** The {@link CONTRACT_VERSION} that it was written for. */
  readonly contract: number;
} & { readonly [Kind in keyof PluginEntries]?: Readonly<Record<string, PluginEntries[Kind]>> };

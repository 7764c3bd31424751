import type { Phi, Problem, Result } from '@alm/core';
import { solve } from '@alm/solver';
import type { Setup } from '../setup.js';
import { optionsOf, problemOf, registryOf } from './compose.js';

/** One Φ's run in a comparison, or why it has none. */
export interface Contender {
  readonly phi: string;
  readonly result?: Result;
  /** It was refused, or there is no constraint that it applies to. */
  readonly excuse?: { readonly status: 'refused' | 'not used'; readonly reason: string };
  /** The other Φs, which covered the constraints that it does not. */
  readonly others?: string[];
}

/** The seconds that each Φ gets. */
const TIME_LIMIT = 10;

/** Solves with each Φ in turn. The defaults would run another algorithm for `hpr`, so all get the method as printed. */
export function compare(input: { setup: Setup; phis: string[] }, tell: (sofar: Contender[]) => void): Contender[] {
  const problem = problemOf(input.setup);
  const options = { ...optionsOf(input.setup, problem), textbook: true, trace: false, timeLimit: TIME_LIMIT };
  const registry = registryOf(input.setup);
  const contenders: Contender[] = [];
  for (const phi of input.phis) {
    try {
      contenders.push(contender(phi, registry.create('phi', phi), problem, solve(problem, { ...options, phi })));
    } catch (error) {
      contenders.push({ phi, excuse: { status: 'refused', reason: (error as Error).message } });
    }
    tell(contenders);
  }
  return contenders;
}

/** A run in which the Φ had no part says nothing about it. */
function contender(phi: string, { name, supports }: Phi, { blocks }: Problem, result: Result): Contender {
  const others = result.phi.filter((other) => other !== name);
  if (result.phi.includes(name)) return { phi, result, others };
  const why =
    others.length === 0
      ? 'the problem has no constraints'
      : blocks.every((block) => block.phi)
        ? 'each constraint names a Φ of its own'
        : `it serves only ${supports}`;
  return { phi, excuse: { status: 'not used', reason: `${phi} was not used: ${why}.` } };
}

import type { Result } from '@alm/core';
import { solve } from '@alm/solver';
import type { Setup } from '../setup.js';
import { optionsOf, problemOf } from './compose.js';

/** One Φ's run in a comparison, or why it was refused. */
export interface Contender {
  readonly phi: string;
  readonly result?: Result;
  readonly refusal?: string;
}

/** The seconds that each Φ gets. */
const TIME_LIMIT = 10;

/** Solves with each Φ in turn. The defaults would run another algorithm for `hpr`, so all get the method as printed. */
export function compare(input: { setup: Setup; phis: string[] }, tell: (sofar: Contender[]) => void): Contender[] {
  const problem = problemOf(input.setup);
  const options = { ...optionsOf(input.setup, problem), textbook: true, trace: false, timeLimit: TIME_LIMIT };
  const contenders: Contender[] = [];
  for (const phi of input.phis) {
    try {
      contenders.push({ phi, result: solve(problem, { ...options, phi }) });
    } catch (error) {
      contenders.push({ phi, refusal: (error as Error).message });
    }
    tell(contenders);
  }
  return contenders;
}

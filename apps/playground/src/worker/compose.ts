import { AlmError, lagrangianOf, PART_KINDS, type Problem, type Registry, type UnscaledLagrangian } from '@alm/core';
import { readProblem } from '@alm/formats';
import { builtins, type Options } from '@alm/solver';
import { allowsRewrites, type Setup } from '../setup.js';
import { namesOf, tablesOf } from './attachments.js';
import { readNumbers, readNumber } from './numbers.js';
import { typedPhi } from './typed-phi.js';

/** The built-in plugins, and one of the app's own. */
export function registryOf(setup: Setup): Registry {
  return builtins().use({ name: 'playground', contract: 1, phi: { typed: () => typedPhi(setup) } });
}

export const problemOf = (setup: Setup): Problem => readSetup(setup).problem;

/** The problem, and what is doubtful in its files. */
export function readSetup(setup: Setup): { problem: Problem; warnings: readonly string[] } {
  const { model, bytes, file, relax } = setup;
  const parsed = readProblem(bytes ?? model, {
    file,
    relax: relax !== '',
    tables: tablesOf(setup),
    names: namesOf(setup),
  });
  const problem = parsed.build();
  try {
    // The names of cones and Φs are looked up only when ℒ is formed, and the file knows on which line they stand.
    const registry = registryOf(setup);
    checkPhis(problem, registry);
    lagrangianOf(problem, { phi: 'hpr', registry });
  } catch (error) {
    throw error instanceof AlmError ? parsed.locate(error) : error;
  }
  return { problem, warnings: parsed.warnings };
}

/** The registry does not know which constraint asked for a Φ, so its errors get their place here. */
function checkPhis({ blocks }: Problem, registry: Registry): void {
  for (const { name, phi } of blocks) {
    try {
      if (phi) registry.create('phi', phi);
    } catch (error) {
      if (!(error instanceof AlmError)) throw error;
      throw new AlmError(error.code, error.message, { path: `constraints.${name}.phi` });
    }
  }
}

/** A trace of a larger problem would cost more than it shows. */
const MOST_TRACED = 2000;

/** Those of `solve`. They are asked for by name, since it would leave them out with a first c. */
const REWRITES = ['kinks', 'sums', 'presolve', 'chordal'];

export function optionsOf(setup: Setup, problem: Problem): Options {
  const lambda = readNumbers(setup.lambda, 'First λ');
  const registry = registryOf(setup);
  const isGlobal = setup.inner !== '' && registry.create('inner', setup.inner).global;
  return {
    ...Object.fromEntries(PART_KINDS.map((part) => [part, setup[part] || undefined])),
    registry,
    textbook: setup.textbook !== '',
    rewrites: allowsRewrites(setup) && !isGlobal ? REWRITES : [],
    lambda: lambda?.length === 1 ? lambda[0] : lambda,
    c: readNumber(setup.c, 'First c'),
    tolerance: readNumber(setup.tolerance, 'Tolerance'),
    maxIterations: readNumber(setup.maxIterations, 'Most iterations'),
    scaling: !setup.unscaled,
    trace: problem.start.length <= MOST_TRACED,
  };
}

/** ℒ with the chosen Φ, and `hpr` wherever that does not serve, as in `solve`. */
export function lagrangianFor(setup: Setup, problem: Problem): UnscaledLagrangian {
  return lagrangianOf(problem, { phi: setup.phi ? [setup.phi, 'hpr'] : 'hpr', registry: registryOf(setup) });
}

import { AlmError, type Plugin, type Problem, type Progress, type Registry } from '@alm/core';
import { builtins, solve } from '@alm/solver';
import type { Failure, Outcome } from '../contract.js';
import type { Task } from '../protocol.js';
import { adjusted } from './adjust.js';
import { createProblems, exported, type Load } from './problems.js';

/** What a thread does with its tasks, one at a time, on any platform. It never rejects. */
export function createRunner(
  load: (specifier: string, base: string) => ReturnType<Load>,
): (task: Task, onProgress: (progress: Progress) => void) => Promise<Outcome> {
  const problemOf = createProblems();
  // A thread serves one executor, so its tasks all name the same plugins.
  let loaded: Promise<Registry> | undefined;

  return async ({ index, job, plugins, base }, onProgress) => {
    onProgress({ iterations: 0, innerIterations: 0, seconds: 0 });
    try {
      const loadHere: Load = (specifier) => load(specifier, base);
      const registry = await (loaded ??= loadRegistry(plugins, loadHere));
      const { build, locate, format, warnings = [] } = await problemOf(job, loadHere);
      const began = performance.now();
      const built = build();
      try {
        const problem = adjusted(built, job);
        checkOwnPhi(problem, registry);
        const solved = solve(problem, { ...job.options, registry, onProgress, began });
        const result = { ...solved, warnings: [...warnings, ...solved.warnings] };
        return { index, result, maximize: problem.maximize === true, ...(format && { format }) };
      } catch (error) {
        throw locate && error instanceof AlmError ? locate(error) : error;
      }
    } catch (error) {
      return { index, error: toFailure(error) };
    }
  };
}

async function loadRegistry(plugins: readonly string[], load: Load): Promise<Registry> {
  const registry = builtins();
  for (const specifier of plugins)
    registry.use((await exported(load, specifier, 'default', 'invalid-plugin')) as Plugin);
  return registry;
}

/** Refuses a constraint's own Φ under that constraint's path, from which its line can be found. */
function checkOwnPhi({ blocks }: Problem, registry: Registry): void {
  for (const { name, phi } of blocks.filter((block) => typeof block.phi === 'string')) {
    try {
      registry.create('phi', phi as string);
    } catch (error) {
      if (!(error instanceof AlmError)) throw error;
      throw new AlmError(error.code, error.message, { path: `constraints.${name}.phi` });
    }
  }
}

/** A plugin may bring its own copy of `AlmError`, so one is known by its name. */
function toFailure(error: unknown): Failure {
  if (!(error instanceof Error)) return { code: 'exception', message: String(error) };
  const { name, message, code, place } = error as AlmError;
  return name === 'AlmError' ? { code, message, place } : { code: 'exception', message };
}

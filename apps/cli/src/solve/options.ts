import { PART_KINDS, unknownName, type PartKind, type Registry, type SolveOptions } from '@alm/core';
import { flagError, type Arguments, type Flags } from '../arguments.js';
import type { Host } from '../host.js';
import { loadRegistry, PLUGIN_FLAGS } from '../registry.js';

export const SOLVER_FLAGS: Flags = {
  phi: { value: 'PART', help: 'The function Φ. A PART is NAME or NAME:key=value,…; see alm plugins' },
  inner: { value: 'PART', help: 'The solver of the subproblems' },
  multipliers: { value: 'PART', help: 'The rule for the multipliers λ' },
  penalty: { value: 'PART', help: 'The rule for the penalty parameter c' },
  schedule: { value: 'PART', help: "The rule for the subproblems' accuracy ε" },
  rewrites: {
    value: 'A,B',
    help: 'The rewrites that may run, in order, or none (default kinks,sums,presolve,chordal)',
  },
  textbook: { help: 'Run the method as the paper prints it, which is slower' },
  ...PLUGIN_FLAGS,
  tolerance: { value: 'NUMBER', help: 'The bound on the residuals at an optimum (default 1e-6)' },
  'time-limit': { value: 'SECONDS', help: 'The time allowed for each file' },
  'max-iterations': { value: 'COUNT', help: 'The most outer iterations (default 500)' },
  lambda: { value: 'NUMBERS', help: 'The first λ: one number for each row, or one for all' },
  c: { value: 'NUMBER', help: 'The first c' },
  'no-scaling': { help: 'Do not scale the variables, the objective and the constraints' },
  'no-polish': { help: 'Do not move the solution exactly onto its active bounds' },
  'no-conflict': { help: 'Do not search an infeasible problem for the constraints that conflict' },
};

export type SolverOptions = SolveOptions & { [Kind in PartKind]?: string } & {
  rewrites?: string[];
  readonly textbook?: boolean;
  readonly standardErrors?: boolean;
  readonly sensitivities?: readonly string[];
  readonly polish?: boolean;
  readonly conflict?: boolean;
  readonly registry: Registry;
};

/** The options that the flags ask for. Names are checked here, so that a slip is reported once and not for each file. */
export async function solverOptions(given: Arguments, host: Host): Promise<SolverOptions> {
  const nameOf = (part: PartKind): string | undefined => given.text(part)?.split(':')[0].trim();
  const lambda = given.numbers('lambda');
  const options: SolverOptions = {
    tolerance: given.positive('tolerance'),
    timeLimit: given.positive('time-limit'),
    maxIterations: given.count('max-iterations'),
    lambda: lambda?.length === 1 ? lambda[0] : lambda,
    c: given.positive('c'),
    scaling: given.has('no-scaling') ? false : undefined,
    polish: given.has('no-polish') ? false : undefined,
    conflict: given.has('no-conflict') ? false : undefined,
    sensitivities: given.names('sensitivity'),
    textbook: given.has('textbook') || undefined,
    registry: await loadRegistry(given, host, nameOf('inner') === 'numeric'),
  };
  for (const part of PART_KINDS) {
    const name = nameOf(part);
    if (name === undefined) continue;
    const names = [...options.registry.names(part), ...(part === 'inner' ? ['numeric'] : [])];
    if (!names.includes(name)) throw unknownName('name', name, names, { path: `--${part}` });
    options[part] = given.text(part);
  }
  const rewrites = given.text('rewrites');
  if (rewrites !== undefined) options.rewrites = readRewrites(rewrites, options.registry);
  return options;
}

/** A comma begins the next rewrite, unless `key=value` follows it, which belongs to the one before. */
function readRewrites(text: string, registry: Registry): string[] {
  if (text.trim() === 'none') return [];
  const names = registry.names('rewrites');
  return text.split(/,(?![^,:]*=)/).map((choice) => {
    const name = choice.split(':')[0].trim();
    if (name === 'none') throw flagError('rewrites', "'none' must stand alone");
    if (!names.includes(name)) throw unknownName('name', name, [...names, 'none'], { path: '--rewrites' });
    return choice;
  });
}

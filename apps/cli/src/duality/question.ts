import { AlmError, lagrangianOf, unknownName, type Problem } from '@alm/core';
import { duality, type Duality } from '@alm/solver';
import { flagError, type Arguments, type Flags } from '../arguments.js';
import type { Host } from '../host.js';
import { printable } from '../output.js';
import { PROBLEM_FLAGS, problemReader } from '../problem.js';
import { loadRegistry, PLUGIN_FLAGS } from '../registry.js';

export const DUALITY_FLAGS: Flags = {
  json: { help: 'Print the answer as one line of JSON' },
  phi: { value: 'PART', help: 'The function Φ, as NAME or NAME:key=value,… (default hpr)' },
  ...PROBLEM_FLAGS,
  ...PLUGIN_FLAGS,
  tolerance: { value: 'NUMBER', help: 'The width at which an interval is narrow enough (default 1e-7)' },
  'time-limit': { value: 'SECONDS', help: 'When to stop and give the bounds found so far (default 20)' },
  'no-scaling': { help: 'Changes nothing: an analysis never scales' },
};

export const LAMBDA_FLAG: Flags = { lambda: { value: 'NUMBERS', help: 'λ: one number for each row, or one for all' } };

export function required<Value>(flag: string, value: Value | undefined): Value {
  if (value === undefined) throw flagError(flag, 'is needed');
  return value;
}

/** Reads the command's one file, and puts a question to its problem. */
export async function ask<Answer>(
  given: Arguments,
  host: Host,
  question: (duality: Duality, problem: Problem) => Answer,
): Promise<Answer & { file: string }> {
  if (given.operands.length !== 1) throw new AlmError('invalid-option', 'name one file');
  const [file] = given.operands;
  const read = problemReader(given, host);
  const registry = await loadRegistry(given, host, false);
  const phi = given.text('phi');
  const name = phi?.split(':')[0].trim() ?? 'hpr';
  if (!registry.names('phi').includes(name)) throw unknownName('name', name, registry.names('phi'), { path: '--phi' });
  const options = { phi, registry, tolerance: given.positive('tolerance'), timeLimit: given.positive('time-limit') };
  const parsed = read(file);
  for (const warning of parsed.warnings) host.err(`${printable(`alm: ${file}: warning: ${warning}`)}\n`);
  try {
    const problem = parsed.build();
    for (const warning of phi ? lagrangianOf(problem, { phi: [phi, 'hpr'], registry }).warnings : []) {
      host.err(`${printable(`alm: ${file}: warning: ${warning}`)}\n`);
    }
    return { file, ...question(duality(problem, options), problem) };
  } catch (error) {
    if (!(error instanceof AlmError)) throw error;
    throw /^(options\.)?lambda$/.test(error.place.path ?? '')
      ? flagError('lambda', error.reason)
      : parsed.locate(error);
  }
}

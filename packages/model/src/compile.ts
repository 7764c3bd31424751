import { AlmError, matchName, unknownName } from '@alm/core';
import { Draft } from './assembly/draft.js';
import { mustBe, readFields, readFlag, readMap, within } from './assembly/input.js';
import { isCallback } from './callbacks/read.js';
import { namesIn } from './language/lexer.js';
import { parseConstraint } from './language/parser.js';
import type { AnyModel, ModelArgument } from './mixed.js';
import type { CompiledModel, CompileOptions, ModelMultipliers, ModelValues } from './model.js';

const FORMAT_VERSION = 1;
const KEYS = [
  'version',
  'tables',
  'sets',
  'parameters',
  'variables',
  'define',
  'simulate',
  'minimize',
  'maximize',
  'constraints',
  'convex',
] as const;

/**
 * Turns formulas into a problem with exact sparse derivatives, which can be solved many times over with new values of
 * its parameters. A mistake throws an `AlmError` with its path in the model and its line and column in the formula.
 */
export function compile<
  const M extends AnyModel = never,
  const Variables = unknown,
  const Parameters = Record<never, never>,
  Outcome = unknown,
>(
  model: ModelArgument<M, Variables, Parameters, Outcome>,
  options?: CompileOptions,
): CompiledModel<ModelValues<M>, ModelMultipliers<M>, keyof NonNullable<M['parameters']> & string>;
export function compile(model: unknown, options?: CompileOptions): CompiledModel<unknown, unknown> {
  // The version comes first, since a later format may have keys that this one lacks.
  const { version = FORMAT_VERSION } = readMap(model, "a map with 'variables' and 'minimize' or 'maximize'");
  if (typeof version !== 'number') throw mustBe(`the number ${FORMAT_VERSION}`, version, 'version');
  if (version !== FORMAT_VERSION) {
    const reason = `this release reads version ${FORMAT_VERSION} of the format, not ${version}`;
    throw new AlmError('unsupported', reason, { path: 'version' });
  }
  const fields = readFields(model, KEYS);
  const section = (
    key: 'tables' | 'sets' | 'parameters' | 'variables' | 'define' | 'constraints',
  ): [string, unknown][] => Object.entries(within(key, () => readMap(fields[key], 'a map with a name for each')));

  const draft = new Draft();
  for (const [name, table] of section('tables')) draft.table(name, table);
  const parameters = section('parameters');
  const changeable = readChangeable(options, parameters);
  const sets = section('sets');
  for (const [i, [name, data]] of parameters.entries()) {
    if (sets.length > 0) declareSets(draft, sets, parameters.slice(i));
    draft.parameter(name, data, changeable.has(name));
  }
  declareSets(draft, sets, []);
  for (const [name, variable] of section('variables')) draft.variable(name, variable);
  for (const [name, data] of section('define')) draft.define(name, data);
  if (fields.simulate !== undefined) draft.simulation = draft.simulate(fields.simulate);
  for (const sense of ['minimize', 'maximize'] as const) {
    if (fields[sense] !== undefined) draft.optimize(sense, fields[sense]);
  }
  if (Array.isArray(fields.constraints)) {
    for (const [i, given] of fields.constraints.entries()) constrain(draft, `${i}`, `constraints[${i}]`, given);
  } else {
    for (const [name, given] of section('constraints')) constrain(draft, name, `constraints.${name}`, given);
  }
  return draft.finish(readFlag(fields.convex, 'convex'));
}

/** Sets and parameters may use each other. This declares the sets that need no `later` name, and leaves the rest. */
function declareSets(draft: Draft, sets: [string, unknown][], later: readonly [string, unknown][]): void {
  const missing = new Set(later.map(([name]) => name.normalize()));
  for (const [name, given] of sets.splice(0)) {
    if (typeof given === 'string' && namesIn(given).some((used) => missing.has(used))) {
      missing.add(name.normalize());
      sets.push([name, given]);
    } else draft.set(name, given);
  }
}

function readChangeable(options: unknown, parameters: readonly [string, unknown][]): Set<unknown> {
  const names = new Set(parameters.map(([name]) => name));
  return within('options', () => {
    const { changeable } = readFields(options, ['changeable']);
    if (changeable === undefined) return names;
    if (!Array.isArray(changeable)) throw mustBe('a list of names', changeable, 'changeable');
    return new Set(
      changeable.map((name) => {
        const declared = names.has(name) ? name : matchName(String(name), names);
        if (declared === undefined) throw unknownName('parameter', String(name), names, { path: 'changeable' });
        return declared;
      }),
    );
  });
}

function constrain(draft: Draft, name: string, path: string, given: unknown): void {
  if (isCallback(given)) return draft.constrainCallback(name, path, given);
  draft.constrain(name, path, () => {
    if (typeof given === 'string') return [parseConstraint(draft.scope, given), {}];
    if (typeof given === 'number' || (given === null && /^\d/.test(name))) {
      const advice = "write decimals with '.', and put a formula that has commas in quotes";
      throw new AlmError('syntax', `'${given ?? name}' is no constraint; if a comma split it off, ${advice}`);
    }
    if (typeof given !== 'object' || !given || Array.isArray(given)) throw mustBe("a formula such as 'x <= 1'", given);
    const { formula, ...options } = readFields(given, ['formula', 'phi', 'weights']);
    if (typeof formula !== 'string') throw mustBe("a formula such as 'x <= 1'", formula, 'formula');
    return [within('formula', () => parseConstraint(draft.scope, formula)), options];
  });
}

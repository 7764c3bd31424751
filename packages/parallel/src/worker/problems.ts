import {
  AlmError,
  fromFunctionsWith,
  matchName,
  unknownName,
  type ErrorCode,
  type FunctionProblem,
  type Problem,
} from '@alm/core';
import { readProblem, type ProblemFile } from '@alm/formats';
import { builtins, compile, type CompiledModel, type Model, type Solvable } from '@alm/solver';
import type { Job, ParameterValues } from '../contract.js';
import { createRecent } from './recent.js';

/** Imports a module. */
export type Load = (specifier: string) => Promise<Record<string, unknown>>;

/** A problem that has been read, and is built within the time of its solve. */
export type Prepared = Pick<ProblemFile, 'build'> & Partial<ProblemFile>;

/** A thread's way from jobs to problems. It keeps the last few that it compiled; what it gives depends on the job alone. */
export function createProblems(): (job: Job, load: Load) => Promise<Prepared> {
  const recent = createRecent();

  /** `source` stands for the model, which may have come from a module. */
  function fromModel(source: object, model: Model, given: ParameterValues, wanted: readonly string[]): Problem {
    const own = model.parameters ?? {};
    const parameters = withDeclaredNames(given, Object.keys(own));
    const differentiated = wanted.map((name) => declaredName(name, Object.keys(own)));
    const changeable = [...new Set([...Object.keys(parameters), ...differentiated])].sort();
    if (Object.keys(parameters).length === 0)
      return recent([source, changeable, 'own'], () => compile(model, { changeable }));
    const shared = recent([source, changeable], () => unlessRefused(() => compile(model, { changeable })));
    // A value that changes a size, or is a formula in other parameters, cannot be set: it is compiled in.
    return (
      unlessRefused(() => (shared as CompiledModel | undefined)?.setParameters(parameters)) ??
      compile({ ...model, parameters: { ...own, ...parameters } }, { changeable: differentiated })
    );
  }

  return async ({ problem: source, parameters = {}, options: { sensitivities } = {} }, load) => {
    // `solve` refuses what is no list of names.
    const changeable = Array.isArray(sensitivities) ? sensitivities.map(String) : [];
    if ('module' in source) {
      const specifier = String(source.module);
      const value = await exported(load, specifier, source.export ?? 'default', 'invalid-problem');
      if (typeof value === 'function') {
        return recent([source, parameters, changeable, 'called'], async () => {
          const made = await value(parameters);
          return { build: once(() => flatten(made, specifier, changeable)) };
        });
      }
      if (isModel(value)) return { build: () => fromModel(source, value, parameters, changeable) };
      if (Object.keys(parameters).length === 0)
        return { build: () => recent([source], () => flatten(value, specifier)) };
      const reason = 'to take parameters, it must export a model, or a function from them to a problem';
      throw new AlmError('invalid-problem', reason, { path: specifier });
    }
    if (!('content' in source)) return { build: () => fromModel(source, source, parameters, changeable) };
    return recent([source, parameters, changeable], () => {
      const { content, ...options } = source;
      const file = readProblem(content, { tables: {}, ...options, parameters, changeable });
      return { ...file, build: once(() => file.build()) };
    });
  };
}

/** One export of a module. Those of a CommonJS module may arrive one level down. */
export async function exported(load: Load, specifier: string, name: string, code: ErrorCode): Promise<unknown> {
  const place = { path: specifier };
  const module = await load(specifier).catch((error: unknown) => {
    const [reason] = String(error instanceof Error ? error.message : error).split('\n');
    throw new AlmError(code, `cannot be loaded: ${reason}`, place);
  });
  const inner: Record<string, unknown> = Object(module.default);
  const holder = (name === 'default' ? [inner, module] : [module, inner]).find((each) => Object.hasOwn(each, name));
  if (holder) return holder[name];
  throw unknownName('export', name, Object.keys(module), place);
}

/** The values under the model's own spelling of their names. Of two spellings of one name, the later counts. */
function withDeclaredNames(given: ParameterValues, declared: readonly string[]): ParameterValues {
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [declaredName(name, declared), value]));
}

function declaredName(name: string, declared: readonly string[]): string {
  const match = matchName(name, declared);
  if (match === undefined) throw unknownName('parameter', name, declared);
  return match;
}

function isModel(value: unknown): value is Model {
  return typeof value === 'object' && value !== null && !('start' in value) && 'variables' in value;
}

function flatten(value: unknown, path: string, changeable: readonly string[] = []): Problem {
  if (typeof value !== 'object' || !value) throw new AlmError('invalid-problem', 'must export a problem', { path });
  if (isModel(value)) return compile(value, { changeable });
  return 'evaluate' in (value as Solvable)
    ? (value as Problem)
    : fromFunctionsWith(builtins(), value as FunctionProblem);
}

function once(build: () => Problem): () => Problem {
  let problem: Problem | undefined;
  return () => (problem ??= build());
}

function unlessRefused<Value>(make: () => Value): Value | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof AlmError) return undefined;
    throw error;
  }
}

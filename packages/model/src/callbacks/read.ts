// Reads an objective or a constraint that is a function of the model's named values. The function is not called here.
import { AlmError, matchName, unknownName, type Choice, type Cone, type Phi } from '@alm/core';
import { readPhi } from '../assembly/constraints.js';
import { mustBe, readData, readFields, readMap, Term, within } from '../assembly/input.js';
import { registeredCone } from '../language/relation.js';
import type { Scope } from '../language/scope.js';
import type { Tensor } from '../language/tensor.js';
import { variableAt, type Inputs } from './arguments.js';

/** What a model's functions are read against. */
export interface Surroundings {
  readonly scope: Scope;
  /** The parameters and variables as they were spelt, which is how functions get them. */
  readonly names: Inputs;
  /** It feeds every function that has no `uses` of its own. */
  readonly simulation?: SharedCallback;
}

/** A user's function in a model. */
export interface Callback {
  /** Where it stands in the model. */
  readonly path: string;
  /** What it is given. Without `uses`, that is every name in the model. */
  readonly uses?: Inputs;
  /** What that returns is its second argument. The two use the same values. */
  readonly simulation?: SharedCallback;
  readonly call: (values: object, outcome?: unknown) => unknown;
}

/** A simulation: a function that may return anything, for the model's other functions to share. */
export class SharedCallback implements Callback {
  readonly kind = 'simulation';

  constructor(
    readonly scope: Scope,
    readonly path: string,
    readonly call: Callback['call'],
    readonly uses?: Inputs,
  ) {}
}

export interface ObjectiveCallback extends Callback {
  /** What it returns: the objective, the terms of which that is the sum, or the residuals of a sum of squares. */
  readonly form: (typeof FORMS)[number];
}

/** Its bounds and weights are expressions in the parameters. Their shapes are checked once its own is known. */
export interface ConstraintCallback extends Callback {
  readonly name: string;
  readonly demand: { readonly [Key in (typeof DEMAND_DATA)[number]]?: Tensor };
  readonly cone?: Cone | string;
  readonly phi?: Choice<Phi>;
}

const DEMAND_DATA = ['equals', 'lower', 'upper', 'weights'] as const;
const FORMS = ['value', 'terms', 'residuals'] as const;
const OBJECTIVE_KEYS = [...FORMS, 'uses'] as const;
const CONSTRAINT_KEYS = ['value', 'uses', 'equals', 'lower', 'upper', 'in', 'weights', 'phi'] as const;
/** The keys that no formula's object has. */
const TELLING_KEYS = [...OBJECTIVE_KEYS, 'equals', 'lower', 'upper', 'in'];
const DERIVATIVE_KEYS = ['gradient', 'jacobian', 'hessian', 'hessianProduct'];

/** Whether an objective or a constraint is meant to be a function, even if it is stated wrongly. */
export function isCallback(given: unknown): given is object {
  if (typeof given === 'function') return true;
  if (typeof given !== 'object' || !given || 'formula' in given || 'to2DArray' in given) return false;
  if (given instanceof Term || Object.prototype.toString.call(given) !== '[object Object]') return false;
  return TELLING_KEYS.some((key) => key in given) || Object.values(given).some((field) => typeof field === 'function');
}

export function readSimulation({ scope, names }: Surroundings, given: unknown): SharedCallback {
  if (typeof given !== 'function' && !isCallback(given)) throw notFunction(given);
  const fields = readKeys(given, ['value', 'uses']);
  const { call } = readCallback({ scope, names }, fields, 'value');
  return new SharedCallback(scope, 'simulate', call, readUses(scope, names, fields.uses));
}

export function readObjective(around: Surroundings, sense: string, given: object): ObjectiveCallback {
  const fields = readKeys(given, OBJECTIVE_KEYS);
  const [form = 'value', other] = FORMS.filter((key) => fields[key] !== undefined);
  if (other) throw new AlmError('invalid-problem', `has either '${form}' or '${other}', and not both`);
  if (form === 'residuals' && sense === 'maximize') {
    throw new AlmError('invalid-problem', 'a sum of squares can only be minimised', { path: form });
  }
  return { path: sense, form, ...readCallback(around, fields, form) };
}

export function readConstraint(around: Surroundings, given: object): Omit<ConstraintCallback, 'name' | 'path'> {
  if (typeof given === 'function') {
    throw new AlmError('invalid-problem', 'a function needs a demand beside it, as in { value: (v) => …, upper: 0 }');
  }
  const fields = readKeys(given, CONSTRAINT_KEYS);
  const callback = readCallback(around, fields, 'value');
  if ([fields.equals, fields.lower ?? fields.upper, fields.in].filter((demand) => demand !== undefined).length !== 1) {
    throw new AlmError('invalid-problem', "needs exactly one of 'equals', bounds ('lower', 'upper') and 'in'");
  }
  if (fields.in !== undefined && fields.weights !== undefined) {
    throw new AlmError('invalid-problem', "cannot go with 'in'", { path: 'weights' });
  }
  const stated = DEMAND_DATA.filter((key) => fields[key] !== undefined);
  return {
    ...callback,
    demand: Object.fromEntries(stated.map((key) => [key, within(key, () => readData(around.scope, fields[key]))])),
    cone: typeof fields.in === 'string' ? registeredCone(fields.in) : (fields.in as Cone | undefined),
    phi: readPhi(fields.phi),
  };
}

type Fields = Readonly<Record<string, unknown>>;

/** A bare function is short for `{ value }`. */
function readKeys(given: object, known: readonly string[]): Fields {
  if (typeof given === 'function') return { value: given };
  const derivative = DERIVATIVE_KEYS.find((key) => key in given);
  if (derivative === undefined) return readFields(given, known);
  const reason = 'a function in a model takes no derivatives; to give them, state the problem as plain functions';
  throw new AlmError('unsupported', reason, { path: derivative });
}

function readCallback({ scope, names, simulation }: Surroundings, fields: Fields, key: string): Omit<Callback, 'path'> {
  const { [key]: given, uses = simulation } = fields;
  if (typeof given !== 'function') throw notFunction(given, key);
  const call: Callback['call'] = given.bind(fields);
  if (uses instanceof SharedCallback) {
    if (uses.scope === scope) return { call, uses: uses.uses, simulation: uses };
    throw new AlmError('invalid-problem', 'this simulation belongs to another model', { path: 'uses' });
  }
  if (simulation && given.length > 1) {
    const reason =
      "a function with its own 'uses' does not get the simulation's outcome; list the names in simulate.uses";
    throw new AlmError('invalid-problem', reason, { path: 'uses' });
  }
  return { call, uses: readUses(scope, names, uses) };
}

function notFunction(given: unknown, path?: string): AlmError {
  const { reason } = mustBe('a function', given);
  const advice = "A model file or JSON can hold no functions, and a formula stands alone, as in 'x <= 1'";
  return new AlmError('invalid-problem', `${reason}. ${advice}`, { path });
}

/** A list of the model's names, or a map from names of the user's choice to variables, parts of them, or data. */
function readUses(scope: Scope, names: Inputs, uses: unknown): Inputs | undefined {
  if (uses === undefined) return undefined;
  return within('uses', () => {
    const inputs = new Map(
      Array.isArray(uses)
        ? uses.map((name, i) => within(`[${i}]`, () => declared(names, name)))
        : Object.entries(readMap(uses, 'a list of names')).map(([name, data]): [string, Tensor] => [
            name,
            within(name, () => readSelection(scope, data)),
          ]),
    );
    if ([...inputs.values()].some((tensor) => !scope.isConstant(tensor))) return inputs;
    throw new AlmError('invalid-problem', 'must name at least one variable');
  });
}

function declared(names: Inputs, name: unknown): [string, Tensor] {
  if (typeof name !== 'string') throw mustBe('a name', name);
  const tensor = names.get(name) ?? names.get(matchName(name, names.keys()) ?? name);
  if (!tensor) throw unknownName('name', name, names.keys());
  return [name, tensor];
}

function readSelection(scope: Scope, data: unknown): Tensor {
  const tensor = readData(scope, data);
  if (tensor.nodes.every((node) => variableAt(scope, node) >= 0 || !scope.known.hasVariables(node))) return tensor;
  throw new AlmError('unsupported', 'must be variables, entries of them or data; do the arithmetic in the function');
}

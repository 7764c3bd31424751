import { AlmError, type Numbers, type Value } from '@alm/core';
import { Draft } from './assembly/draft.js';
import { DeclaredTable, StatedRelation, TensorExpression } from './assembly/expressions.js';
import { mustBe, readData, readFields, readFlag, readMap, Term, within } from './assembly/input.js';
import { isCallback } from './callbacks/read.js';
import type { Declared, Expression, Operand, Relation, Simulation, TableExpression } from './expression.js';
import type { Demand } from './mixed.js';
import type { Checked } from './types/checked.js';
import type { DataValue, Headers, TableInput, VariableValue } from './types/values.js';
import { add } from './language/arithmetic.js';
import { call, type FunctionName } from './language/functions.js';
import { parseConstraint, parseExpression } from './language/parser.js';
import { inCone } from './language/relation.js';
import type { Tensor } from './language/tensor.js';
import type { CompiledModel, ConstraintOptions, Data, Variable } from './model.js';

/** Variables, entries of them or data, under the names by which a function is to get them. */
type Inputs = Readonly<Record<string, Operand>>;

type InputValues<Given> = {
  -readonly [Name in keyof Given]: Given[Name] extends Declared<infer Shape>
    ? unknown extends Shape
      ? Value
      : Shape
    : DataValue<Given[Name]>;
};

type Attribute = 'lower' | 'upper' | 'start' | 'typical' | 'weights';

/** A variable whose data may be expressions, such as a table's column. */
interface BuiltVariable extends Omit<Variable, Attribute>, Readonly<Partial<Record<Attribute, Operand>>> {}

/** What a function may depend on: some inputs, a list of the model's names, or a simulation. */
type Uses = Inputs | readonly string[] | Simulation<unknown, unknown>;

/** The arguments of a function that uses this. */
type Arguments<Used> =
  Used extends Simulation<infer Values, infer Outcome>
    ? [values: Values, outcome: Outcome]
    : [values: Used extends readonly string[] ? Record<string, Value> : InputValues<Used>];

/** As a method it may declare narrower shapes for its values than are known. */
interface Valued<Used, Output> {
  /** Only these variables are differenced. By default it gets every name in the model. */
  readonly uses?: Used;
  value(...args: Arguments<Used>): Output;
}

interface Terms<Used> extends Pick<Valued<Used, never>, 'uses'> {
  /** The objective is their sum. */
  terms(...args: Arguments<Used>): ArrayLike<number>;
}

interface Squares<Used> extends Pick<Valued<Used, never>, 'uses'> {
  /** The objective is the sum of their squares. */
  residuals(...args: Arguments<Used>): ArrayLike<number>;
}

type Called<Used, Output> = Valued<Used, Output> | Valued<string[], Output>['value'];

/** Puts a model together step by step. Formulas given to it may use every name declared so far. */
export interface ModelBuilder {
  /** Declares a table. Formulas read its columns as `name.header`. */
  table<Given extends TableInput>(name: string, table: Given): TableExpression<Headers<Given>>;
  /** Declares a list of labels, or the different values of a column. */
  set(name: string, labels: ArrayLike<string | number | Date> | Expression): Expression;
  /** Declares data that the compiled problem's `setParameters` can change. */
  parameter<D extends Data>(name: string, value: D): Declared<DataValue<D>>;
  /** Likewise for a table's column, whose labels it keeps. */
  parameter(name: string, value: Operand): Declared<Value>;
  /** Declares a variable. */
  variable<const V extends BuiltVariable = Record<never, never>>(
    name: string,
    variable?: Checked<V, BuiltVariable>,
  ): Declared<VariableValue<V>>;
  /** Names an expression, so that later formulas can use it and a result reports it under `defined`. */
  define(name: string, value: Operand): Expression;
  /** The value of a formula, in which the keys of `names` stand for their values: `formula('x[i]^2', { i })`. */
  formula(text: string, names?: Readonly<Record<string, Operand>>): Expression;
  /** Applies one of the functions that formulas have: `call('exp', x)`. */
  call(name: FunctionName, ...args: Operand[]): Expression;
  /** Adds any number of terms, entry by entry. */
  add(terms: Iterable<Operand>): Expression;
  /** That the arguments lie in a cone, as in a formula: `cone('soc', t, u)`. */
  cone(name: string, ...args: Operand[]): Relation;
  /** Declares a function that runs once for each point, however many others name it as their `uses`. */
  simulate<Outcome, Used extends Inputs | readonly string[] = string[]>(
    simulation: Called<Used, Outcome>,
  ): Simulation<Arguments<Used>[0], Outcome>;
  /** Adds a constraint on the value of a function. */
  constrain<Used extends Uses = string[]>(name: string, constraint: Valued<Used, Numbers> & Demand<Operand>): void;
  /** Adds a constraint under a name of its own. */
  constrain(name: string, relation: Relation | string, options?: ConstraintOptions): void;
  /** Sets a function as the objective, to be made least. */
  minimize<Used extends Uses = string[]>(objective: Called<Used, number> | Terms<Used> | Squares<Used>): void;
  /** Sets the objective, to be made least. */
  minimize(objective: Operand): void;
  /** Sets a function as the objective, to be made greatest. */
  maximize<Used extends Uses = string[]>(objective: Called<Used, number> | Terms<Used>): void;
  /** Sets the objective, to be made greatest. */
  maximize(objective: Operand): void;
  /** The problem as stated so far, whose results have the types of these `variables`, each under its own name. */
  compile<Variables extends Readonly<Record<string, Expression>>>(options: {
    readonly variables: Variables;
    readonly convex?: boolean;
  }): CompiledModel<InputValues<Variables> & Record<string, Value>>;
  /** The problem as stated so far. `convex` declares that it is convex. */
  compile(options?: { readonly convex?: boolean }): CompiledModel;
}

/** Begins an empty model. The builder makes the same graph as formulas do, and suits models made in loops. */
export function createModel(): ModelBuilder {
  const draft = new Draft();
  const { scope } = draft;
  const read = (operand: Operand): Tensor => readData(scope, operand);
  const wrap = (tensor: Tensor): Expression => new TensorExpression(scope, tensor);
  return {
    table: (name, table) => new DeclaredTable(scope, draft.table(name, table)),
    set: (name, labels) => wrap(draft.set(name, labels)),
    parameter: (name: string, value: unknown) => wrap(draft.parameter(name, value, true)),
    variable: (name, variable) => wrap(draft.variable(name, variable)),
    define: (name, value) => wrap(draft.define(name, value)),
    formula(text, names = {}) {
      if (typeof text !== 'string') throw mustBe('text', text, 'formula');
      const locals = new Map(Object.entries(names).map(([name, value]) => [name.normalize(), read(value)]));
      return wrap(parseExpression(scope, text, locals));
    },
    call: (name, ...args) => wrap(call(scope, name, args.map(read))),
    add: (terms) => wrap(add(scope, Array.from(terms, read))),
    cone: (name, ...args) => new StatedRelation(scope, inCone(scope, name, args.map(read))),
    constrain(name: string, relation: unknown, options?: ConstraintOptions) {
      if (typeof name !== 'string') throw mustBe('given a name first', name, 'constraints');
      if (isCallback(relation)) {
        const given = options && typeof relation === 'object' ? { ...relation, ...options } : relation;
        return draft.constrainCallback(name, `constraints.${name}`, given);
      }
      draft.constrain(name, `constraints.${name}`, () => {
        const fields = readFields(options, ['phi', 'weights']);
        if (typeof relation === 'string') return [parseConstraint(scope, relation), fields];
        if (!(relation instanceof StatedRelation))
          throw mustBe('a formula, or a relation such as x.atMost(1)', relation);
        if (relation.scope !== scope) throw new AlmError('invalid-problem', 'this relation belongs to another model');
        return [relation.statement, fields];
      });
    },
    simulate: (simulation) => draft.simulate(simulation),
    minimize: (objective: unknown) => draft.optimize('minimize', objective),
    maximize: (objective: unknown) => draft.optimize('maximize', objective),
    compile(options?: object): CompiledModel<never> {
      const { convex, variables } = readFields(options, ['convex', 'variables']);
      within('variables', () => checkOwnNames(draft, variables));
      return draft.finish(readFlag(convex, 'convex')) as CompiledModel<never>;
    },
  };
}

/** A result names each variable as it was declared, so its type would be false under any other name. */
function checkOwnNames({ names, scope }: Draft, variables: unknown): void {
  for (const [name, given] of Object.entries(readMap(variables, 'a map of the variables by their names'))) {
    if (given instanceof Term && given.tensor === names.get(name) && !scope.isConstant(given.tensor)) continue;
    throw new AlmError('invalid-problem', `must be the variable that was declared as '${name}'`, { path: name });
  }
}

import { AlmError, type Problem } from '@alm/core';
import { graphFunctions, type KnownValues } from '@alm/graph';
import { Callbacks } from '../callbacks/callbacks.js';
import { isCallback, readConstraint, readObjective, readSimulation } from '../callbacks/read.js';
import type { ConstraintCallback, ObjectiveCallback, SharedCallback } from '../callbacks/read.js';
import { allRows, isText, Rows } from '../language/cells.js';
import { isName } from '../language/lexer.js';
import type { Statement } from '../language/relation.js';
import { MAX_ENTRIES, Scope } from '../language/scope.js';
import { describe, type Tensor } from '../language/tensor.js';
import type { CompiledModel } from '../model.js';
import { evaluateConstraint, stateConstraint, type Stated } from './constraints.js';
import { evaluateDefinitions } from './definitions.js';
import { readData, within } from './input.js';
import { keyWarnings, labelsOf } from './labels.js';
import { changeParameters, declareParameter, presentValue, type Parameter } from './parameters.js';
import { statedBounds } from './stated.js';
import { checkSymmetry } from './symmetry.js';
import { readSet, readTable } from './tables.js';
import { declareVariable, evaluateVariables, type Declared } from './variables.js';

/** A model as it is being put together, whether from formulas or by the builder. */
export class Draft {
  readonly scope = new Scope();
  /** The parameters and variables as they were spelt, which is how functions get them. */
  readonly names = new Map<string, Tensor>();
  /** It feeds the functions that are added from now on, unless they have `uses`. */
  simulation?: SharedCallback;
  private readonly parameters = new Map<string, Parameter>();
  private readonly variables: Declared[] = [];
  private readonly definitions = new Map<string, Tensor>();
  private readonly constraints = new Map<string, Stated | ConstraintCallback>();
  private objective?: { readonly node: number; readonly maximize: boolean; readonly callback?: ObjectiveCallback };
  private size = 0;
  private rowCount = 0;

  table(name: string, given: unknown): Tensor {
    return this.declare('tables', name, () => allRows(this.scope, readTable(name, given)));
  }

  set(name: string, given: unknown): Tensor {
    return this.declare('sets', name, () => allRows(this.scope, readSet(this.scope, name, given)));
  }

  parameter(name: string, data: unknown, changeable: boolean): Tensor {
    return this.declare('parameters', name, () => {
      const parameter = declareParameter(this.scope, data, changeable);
      this.parameters.set(name.normalize(), parameter);
      return parameter.tensor;
    });
  }

  variable(name: string, given: unknown): Tensor {
    return this.declare('variables', name, () => {
      const variable = declareVariable(this.scope, name, given, this.size);
      this.variables.push(variable);
      this.size += variable.count;
      return variable.tensor;
    });
  }

  define(name: string, data: unknown): Tensor {
    return this.declare('define', name, () => {
      const tensor = readData(this.scope, data);
      // Text and rows of a table can be named, but a result reports only numbers.
      const { shape, axes } = tensor;
      if (!(tensor instanceof Rows) && !isText(tensor))
        this.definitions.set(name, { shape, nodes: tensor.nodes, axes });
      return tensor;
    });
  }

  simulate(given: unknown): SharedCallback {
    return within('simulate', () => readSimulation(this, given));
  }

  optimize(sense: 'minimize' | 'maximize', data: unknown): void {
    within(sense, () => {
      if (this.objective) throw new AlmError('invalid-problem', 'a model has one objective, and this is its second');
      const callback = isCallback(data) ? readObjective(this, sense, data) : undefined;
      const { shape, nodes } = readData(this.scope, callback ? 0 : data);
      if (nodes.length !== 1) {
        throw new AlmError(
          'size-mismatch',
          `the objective must be a number, not ${describe(shape)}; is sum(…) missing?`,
        );
      }
      this.objective = { node: nodes[0], maximize: sense === 'maximize', callback };
    });
  }

  /** `read` gives the constraint's statement and options. Its errors are placed at `path`. */
  constrain(name: string, path: string, read: () => [Statement, { phi?: unknown; weights?: unknown }]): void {
    within(path, () => {
      this.checkNew(name);
      const stated = stateConstraint(this.scope, ...read());
      this.rowCount += stated.rows.length;
      checkRowCount(this.rowCount);
      this.constraints.set(name, { name, path, ...stated });
    });
  }

  /** Adds a constraint whose value is a function. */
  constrainCallback(name: string, path: string, given: object): void {
    within(path, () => {
      this.checkNew(name);
      this.constraints.set(name, { name, path, ...readConstraint(this, given) });
    });
  }

  /** The problem as stated so far. Later additions do not reach it. */
  finish(convex: boolean): CompiledModel {
    const { scope, objective, size } = this;
    if (size === 0) throw new AlmError('invalid-problem', 'a model needs at least one variable', { path: 'variables' });
    if (!objective) {
      throw new AlmError(
        'invalid-problem',
        "a model needs 'minimize' or 'maximize'; to find a feasible point, minimize 0",
      );
    }
    const parameters = new Map(this.parameters);
    const variables = [...this.variables];
    const definitions = [...this.definitions];
    // What no parameter bears on is worked out once.
    const once = <Part>(tensors: (Tensor | undefined)[], make: (known: KnownValues) => Part): typeof make => {
      if (tensors.some((tensor) => tensor?.nodes.some((node) => scope.known.hasParameters(node)))) return make;
      let part: Part | undefined;
      return (known) => (part ??= make(known));
    };
    const regionFor = once(
      variables.flatMap(({ lower, upper, start, weights, typical }) => [lower, upper, start, weights, typical]),
      (known) => evaluateVariables(variables, size, known),
    );
    const given = [...this.constraints.values()];
    const called = given.filter((constraint) => 'call' in constraint);
    const callbacks =
      objective.callback || called.length > 0
        ? new Callbacks(scope, new Map(this.names), objective.callback, called, regionFor(scope.known))
        : undefined;
    const constraints = given.map((each) => ('call' in each ? (callbacks as Callbacks).state(each) : each));
    const blocksFor = constraints.map((stated) =>
      once([stated.lower, stated.upper, stated.weights], (known) => evaluateConstraint(stated, known)),
    );
    const dataFor = (known: KnownValues): ReturnType<typeof regionFor> & Pick<Problem, 'blocks'> => {
      const region = regionFor(known);
      checkSymmetry(scope.graph, constraints, known.parameters, region);
      return { ...region, blocks: blocksFor.map((blockFor) => blockFor(known)) };
    };
    const data = dataFor(scope.known);

    const rows = new Int32Array(checkRowCount(constraints.reduce((count, stated) => count + stated.rows.length, 0)));
    let offset = 0;
    for (const stated of constraints) for (const node of stated.rows) rows[offset++] = node;
    const rounded = new Map([...parameters.values()].map((each) => [each, each.rounded]));
    const { setParameters, ...functions } = graphFunctions(scope.graph, {
      variables: size,
      objective: objective.node,
      rows,
      maximize: objective.maximize,
      stated: () => ({
        parameters: [...rounded.values()].filter((each) => each !== undefined),
        ...statedBounds(variables, constraints),
      }),
    });
    let current: readonly number[] = [...scope.parameters];
    const frame = { variables: variables.map(({ group }) => group), maximize: objective.maximize, convex };
    const named = variables.map(({ group, tensor }) => [group.name, tensor] as const);
    const labels = labelsOf(
      named,
      constraints.map((stated) => [stated.name, stated]),
      definitions,
    );
    const repeated = labels.labels ? keyWarnings(named) : [];
    const warnings = repeated.length > 0 ? [...(functions.warnings ?? []), ...repeated] : functions.warnings;
    const formulas: Problem = { ...data, ...functions, ...frame, ...labels, warnings };
    const problem: CompiledModel = {
      ...formulas,
      ...callbacks?.joinedTo(formulas),
      ...(definitions.length > 0 && { defined: (x) => evaluateDefinitions(scope.graph, definitions, current, x) }),
      parameter: (name) => presentValue(parameters, current, name),
      setParameters(changes) {
        const [known, origins] = changeParameters(scope, parameters, current, changes);
        const changed = dataFor(known);
        callbacks?.update(known, changed);
        Object.assign(problem, changed, callbacks?.joinedTo({ ...formulas, ...changed }));
        current = known.parameters.slice(0, current.length);
        for (const [parameter, origin] of origins) rounded.set(parameter, origin);
        setParameters(current);
        return problem;
      },
    };
    return problem;
  }

  private checkNew(name: string): void {
    if (this.constraints.has(name)) throw new AlmError('duplicate-name', `there is already a constraint '${name}'`);
  }

  private declare(section: string, name: string, make: () => Tensor): Tensor {
    return within(`${section}.${name}`, () => {
      if (typeof name !== 'string' || !isName(name)) {
        throw new AlmError('syntax', `'${name}' cannot be a name: use letters, digits and '_', with no digit first`);
      }
      if (this.scope.names.has(name.normalize())) throw new AlmError('duplicate-name', `'${name}' is already declared`);
      const tensor = make();
      this.scope.names.set(name.normalize(), tensor);
      if (section === 'parameters' || section === 'variables') this.names.set(name, tensor);
      return tensor;
    });
  }
}

function checkRowCount(count: number): number {
  if (count > MAX_ENTRIES) throw new AlmError('limit-exceeded', `a model may have at most ${MAX_ENTRIES} rows`);
  return count;
}

import { AlmError, matchName, unknownName } from '@alm/core';
import { KnownValues, type StatedParameters } from '@alm/graph';
import { isData } from '../language/cells.js';
import { Scope } from '../language/scope.js';
import { describe, subscript, type Tensor } from '../language/tensor.js';
import { fits, readData, readMap, within } from './input.js';

/** A named parameter: where its numbers begin among the graph's, or else why it cannot be changed. */
export interface Parameter {
  readonly tensor: Tensor;
  readonly first: number | 'is worked out from other parameters' | 'was not compiled as changeable';
  /** The formulas behind its first values, if those were rounded. */
  readonly rounded?: StatedParameters;
}

export function declareParameter(scope: Scope, data: unknown, changeable: boolean): Parameter {
  const { graph, known, parameters } = scope;
  const tensor = readNumbers(scope, data);
  if (tensor.nodes.some((node) => known.hasParameters(node))) {
    return { tensor, first: 'is worked out from other parameters' };
  }
  if (!changeable) return { tensor, first: 'was not compiled as changeable' };
  const first = parameters.length;
  for (const node of tensor.nodes) parameters.push(known.value(node));
  const rounded = roundedFormulas(scope, tensor.nodes, first);
  const own = scope.fill(tensor.shape, (i) => graph.parameter(parameters[first + i]), tensor.axes);
  return { tensor: tensor.isCondition ? { ...own, isCondition: true } : own, first, rounded };
}

const roundedFormulas = ({ graph }: Scope, nodes: readonly number[], first: number): StatedParameters | undefined =>
  nodes.some((node) => graph.folds.has(node)) ? { first, graph, nodes } : undefined;

function readNumbers(scope: Scope, data: unknown): Tensor {
  const tensor = readData(scope, data);
  if (!scope.isConstant(tensor)) throw new AlmError('invalid-problem', 'a parameter cannot depend on variables');
  const index = tensor.nodes.findIndex((node) => Number.isNaN(scope.known.value(node)));
  // Its cells become plain numbers, so that it means the same whether or not it is changeable.
  if (index < 0) return isData(tensor) ? { shape: tensor.shape, nodes: tensor.nodes, axes: tensor.axes } : tensor;
  throw new AlmError('invalid-problem', `the value${subscript(tensor, index)} is not a number`);
}

/**
 * The values that follow from changing some parameters, and for each of those the formulas behind it if it was rounded.
 * `current` itself stays as it is.
 */
export function changeParameters(
  scope: Scope,
  declared: ReadonlyMap<string, Parameter>,
  current: readonly number[],
  changes: unknown,
): [KnownValues, [Parameter, StatedParameters | undefined][]] {
  const changed: [Parameter, StatedParameters | undefined][] = [];
  // A builder may have declared more parameters since it was compiled.
  const values = current.concat(scope.parameters.slice(current.length));
  const given = Object.entries(within('parameters', () => readMap(changes, 'a map of names to values')));
  for (const [name, data] of given) {
    if (data === undefined) continue;
    within(`parameters.${name}`, () => {
      const parameter = declared.get(name) ?? declared.get(matchName(name, declared.keys()) ?? name);
      if (!parameter) throw unknownName('parameter', name, declared.keys());
      const { first, tensor } = parameter;
      if (typeof first === 'string') throw new AlmError('invalid-problem', `cannot be set, since it ${first}`);
      // A control loop sets a few plain numbers at every tick, and those need no graph to be read.
      const plain = Array.isArray(data) ? data : [data];
      if (
        tensor.shape.length < 2 &&
        plain.length === tensor.nodes.length &&
        plain.findIndex((v) => !Number.isFinite(v)) < 0
      ) {
        plain.forEach((value, i) => (values[first + i] = value));
        changed.push([parameter, undefined]);
        return;
      }
      const scratch = new Scope();
      const { shape, nodes } = readNumbers(scratch, data);
      if (!fits(shape, tensor.shape)) {
        throw new AlmError('size-mismatch', `must stay ${describe(tensor.shape)}, not become ${describe(shape)}`);
      }
      nodes.forEach((node, i) => (values[first + i] = scratch.known.value(node)));
      changed.push([parameter, roundedFormulas(scratch, nodes, first)]);
    });
  }
  const known = new KnownValues(scope.graph, values);
  if (scope.pinned.every((node) => known.value(node) === scope.known.value(node))) return [known, changed];
  const reason = `the new ${given.map(([name]) => name).join(', ')} would change a size or an index, or the exponent of a cone: compile again`;
  throw new AlmError('size-mismatch', reason, { path: 'parameters' });
}

/** The numbers that a changeable parameter has among the `current` ones. */
export function presentValue(
  declared: ReadonlyMap<string, Parameter>,
  current: readonly number[],
  name: string,
): { shape: readonly number[]; values: number[]; first: number } {
  const parameter = declared.get(name) ?? declared.get(matchName(name, declared.keys()) ?? name);
  if (!parameter) throw unknownName('parameter', name, declared.keys());
  const { first, tensor } = parameter;
  if (typeof first === 'string') throw new AlmError('invalid-problem', `the parameter '${name}' ${first}`);
  return { shape: tensor.shape, values: current.slice(first, first + tensor.nodes.length), first };
}

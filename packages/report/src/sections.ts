// What is shown of a result's numbers, and in which order. The terminal and the page draw the same sections.
import type { Derivative, Sensitivity, Value } from '@alm/core';
import { flatten, own, quantities, shapeOf, type Answer, type Axes, type Quantity } from './quantities.js';

export interface Section {
  readonly title: string;
  readonly note?: string;
  /** Numbers, and vectors and matrices without labels. Each can stand beside its name. */
  readonly plain: readonly Quantity[];
  /** What has labels or more than two dimensions, and so needs a table. */
  readonly tabular: readonly Quantity[];
  /** Its numbers are also a column in the tables of another section. */
  readonly repeats?: boolean;
}

export function sections(given: Answer): Section[] {
  // Where the constraints cannot be met, multipliers only show how far they had grown when the run ended.
  const infeasible = given.status === 'infeasible';
  const result = infeasible ? { ...given, boundMultipliers: undefined } : given;
  const solution = section(
    result.status === 'optimal' ? 'Solution' : 'Best point found',
    quantities(result, 'variables'),
  );
  const constraints = quantities(result, 'constraints');
  const multipliers = section('Multipliers', infeasible ? [] : constraints);
  const isHeld = ({ value }: Quantity): boolean => flatten(value).some((entry) => entry !== 0);
  const bounds = column('Bound multipliers', solution, 'bound multiplier');
  return [
    solution,
    column('Standard errors', solution, 'standard error'),
    section('Defined', quantities(result, 'defined')),
    multipliers,
    { ...bounds, plain: bounds.plain.filter(isHeld) },
    infeasible
      ? section('Constraint values', constraints.flatMap(valuesAlone))
      : column('Constraint values', multipliers, 'value'),
    ...Object.entries(result.sensitivities ?? {}).map(([name, found]) => derivatives(result, name, found)),
  ].filter(({ plain, tabular, note }) => plain.length + tabular.length > 0 || note);
}

/** A constraint without its multipliers, if the result has its values. */
const valuesAlone = (constraint: Quantity): Quantity[] =>
  constraint.columns
    .filter(([title]) => title === 'value')
    .map((values) => ({ ...constraint, value: values[1], columns: [values] }));

function section(title: string, all: readonly Quantity[]): Section {
  const needsTable = ({ axes, value }: Quantity): boolean => axes !== undefined || shapeOf(value).length > 2;
  return { title, plain: all.filter((quantity) => !needsTable(quantity)), tabular: all.filter(needsTable) };
}

/** One further column of what has no table to hold it. */
function column(title: string, { plain }: Section, wanted: string): Section {
  const found = plain.flatMap(({ name, columns }) =>
    columns.filter(([each]) => each === wanted).map(([, value]) => ({ name, value, columns })),
  );
  return { title, plain: found, tabular: [], repeats: true };
}

function derivatives(result: Answer, parameter: string, found: Sensitivity): Section {
  function derivative(name: string, numbers: Derivative, of: Value = 0, axes?: Axes): Quantity {
    const value = numbers as Value;
    const shape = shapeOf(value);
    // The parameter's own dimensions come first, and have no labels.
    const leading = shape.slice(0, shape.length - shapeOf(of).length).map((length, dimension, all) => {
      const title = all.length > 1 ? `index${dimension + 1} of ${parameter}` : `index of ${parameter}`;
      return { name: title, keys: { [title]: Array.from({ length }, (_, position) => position) } };
    });
    const labelled = axes || leading.length > 0 ? [...leading, ...(axes ?? [])] : undefined;
    return { name, value, axes: labelled, columns: [['derivative', value]] };
  }
  const { values, multipliers, labels } = result;
  const all = [
    ...(found.objective === undefined ? [] : [derivative('objective', found.objective)]),
    ...Object.entries(found.values ?? {}).map(([name, numbers]) =>
      derivative(name, numbers, own(values, name), own(labels?.variables, name)),
    ),
    ...Object.entries(found.multipliers ?? {}).map(([name, numbers]) =>
      derivative(`multiplier of ${name}`, numbers, own(multipliers, name), own(labels?.constraints, name)),
    ),
  ];
  return { ...section(`Sensitivities to ${parameter}`, all), note: found.reason };
}

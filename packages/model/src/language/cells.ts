// Tables and their cells as values in a formula. They become numbers only where arithmetic asks for them.
import { AlmError } from '@alm/core';
import type { Label } from '../labels/cell.js';
import { Column, FORMULA, rowAt } from '../labels/column.js';
import { Dimension, type Axes } from '../labels/dimension.js';
import type { LabelledTable } from '../labels/table.js';
import type { Scope } from './scope.js';
import type { Frame, Tensor } from './tensor.js';

/** An array of cells of one column, which may be text. */
export class Cells implements Tensor {
  readonly shape: readonly number[];
  readonly axes?: Axes;
  private numbers?: readonly number[];

  constructor(
    private readonly scope: Scope,
    { shape, axes }: Frame,
    readonly column: Column,
    /** The row of each entry. By default they are all the rows in order. */
    readonly rows?: Int32Array,
  ) {
    this.shape = shape;
    this.axes = axes;
  }

  get nodes(): readonly number[] {
    return (this.numbers ??= this.scope.fill(this.shape, (i) => this.node(i)).nodes);
  }

  /** Written in a formula, in quotes. */
  get isLiteral(): boolean {
    return this.column.origin === FORMULA;
  }

  node(index: number): number {
    return this.scope.graph.constant(this.column.number(rowAt(this, index)));
  }

  label(index: number): Label {
    return this.column.label(rowAt(this, index));
  }
}

/** An array of rows of a table, or of labels of a list. */
export class Rows implements Tensor {
  readonly shape: readonly number[];
  readonly axes?: Axes;
  private readonly columns = new Map<Column, Cells>();

  constructor(
    private readonly scope: Scope,
    { shape, axes }: Frame,
    readonly table: LabelledTable,
    readonly rows?: Int32Array,
  ) {
    this.shape = shape;
    this.axes = axes;
  }

  get nodes(): readonly number[] {
    return this.only().nodes;
  }

  /** The labels of a list. A table has to say which column is meant. */
  only(): Cells {
    const { name, columns, isList } = this.table;
    if (isList) return this.cells(columns[0]);
    const header = columns[columns.length - 1].name;
    const example = /^[A-Za-z_]\w*$/.test(header) ? `${name}.${header}` : `${name}['${header}']`;
    throw new AlmError('invalid-problem', `'${name}' is a table: name one of its columns, as in ${example}`);
  }

  cells(column: Column): Cells {
    const cells = this.columns.get(column) ?? new Cells(this.scope, this, column, this.rows);
    this.columns.set(column, cells);
    return cells;
  }

  /** The columns that identify its rows. */
  keys(): Cells[] {
    return this.table.key.map((column) => this.cells(column));
  }
}

export const allRows = (scope: Scope, table: LabelledTable): Rows =>
  new Rows(scope, { shape: [table.length], axes: [new Dimension(table)] }, table);

/** Labels that a formula states or works out. */
export const literal = (scope: Scope, frame: Frame, labels: readonly Label[]): Cells =>
  new Cells(scope, frame, new Column('', labels, FORMULA));

export const isData = (tensor: Tensor): tensor is Cells | Rows => tensor instanceof Cells || tensor instanceof Rows;

/** Whether it has cells that are no numbers, or is a table. */
export const isText = (tensor: Tensor): boolean =>
  tensor instanceof Rows
    ? !tensor.table.isList || isText(tensor.only())
    : tensor instanceof Cells && !tensor.column.isNumeric;

/** Any data as labels. Numbers that come from parameters can then no longer change. */
export function asLabels(scope: Scope, tensor: Tensor): Cells {
  if (tensor instanceof Cells) return tensor;
  if (tensor instanceof Rows) return tensor.table.key.length === 1 ? tensor.keys()[0] : tensor.only();
  const labels = tensor.nodes.map((node) => scope.fixed(node, 'a key'));
  return literal(scope, tensor, labels);
}

/** The array in this frame whose entry at each flat index is that of `from` at `source(index)`. */
export function gather(scope: Scope, from: Tensor, frame: Frame, source: (index: number) => number): Tensor {
  if (!isData(from)) {
    const { nodes, isCondition } = from;
    const tensor = scope.fill(frame.shape, (i) => nodes[source(i)], frame.axes);
    return isCondition ? { ...tensor, isCondition } : tensor;
  }
  const rows = new Int32Array(scope.admit(frame.shape));
  for (let i = 0; i < rows.length; i++) rows[i] = rowAt(from, source(i));
  return from instanceof Cells ? new Cells(scope, frame, from.column, rows) : new Rows(scope, frame, from.table, rows);
}

/** The node at a flat index, where a number stands for every entry. No other cell has to be filled in. */
export function nodeAt(tensor: Tensor, index: number): number {
  const at = tensor.shape.length === 0 ? 0 : index;
  return tensor instanceof Cells ? tensor.node(at) : tensor.nodes[at];
}

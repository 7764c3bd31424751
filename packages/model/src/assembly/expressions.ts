// What stands behind the builder's expressions and relations.
import type { Expression, Operand, Relation, TableExpression } from '../expression.js';
import { labelOf } from '../labels/cell.js';
import { add, binary, scale, subtract } from '../language/arithmetic.js';
import { literal, type Rows } from '../language/cells.js';
import { select, type Selector } from '../language/indexing.js';
import type { Comparison, Statement } from '../language/relation.js';
import type { Scope } from '../language/scope.js';
import { index } from '../language/table-indexing.js';
import type { Tensor } from '../language/tensor.js';
import { mustBe, readData, Term } from './input.js';

const isLabel = (given: unknown): given is string | Date => typeof given === 'string' || given instanceof Date;

export class StatedRelation implements Relation {
  readonly kind = 'relation';

  constructor(
    readonly scope: Scope,
    readonly statement: Statement,
  ) {}
}

export class TensorExpression extends Term implements Expression {
  get shape(): readonly number[] {
    return this.tensor.shape;
  }

  plus(other: Operand): Expression {
    return this.wrap(add(this.scope, [this.tensor, this.read(other)]));
  }

  minus(other: Operand): Expression {
    return this.wrap(subtract(this.scope, this.tensor, this.read(other)));
  }

  times(other: Operand): Expression {
    return this.wrap(binary(this.scope, 'multiply', this.tensor, this.read(other)));
  }

  over(other: Operand): Expression {
    return this.wrap(binary(this.scope, 'divide', this.tensor, this.read(other)));
  }

  pow(exponent: Operand): Expression {
    return this.wrap(binary(this.scope, 'power', this.tensor, this.read(exponent)));
  }

  negate(): Expression {
    return this.wrap(scale(this.scope, -1, this.tensor));
  }

  at(...indices: unknown[]): Expression {
    while (indices.length > 1 && indices[indices.length - 1] === undefined) indices.pop();
    return this.wrap(
      index(
        this.scope,
        this.tensor,
        indices.map((given) => this.selector(given)),
      ),
    );
  }

  slice(start?: number, end?: number, step?: number): Expression {
    return this.wrap(select(this.scope, this.tensor, [{ start, end, step }]));
  }

  atMost(other: Operand): Relation {
    return this.compare('<=', [this, other]);
  }

  atLeast(other: Operand): Relation {
    return this.compare('>=', [this, other]);
  }

  equals(other: Operand): Relation {
    return this.compare('==', [this, other]);
  }

  between(lower: Operand, upper: Operand): Relation {
    return this.compare('<=', [lower, this, upper]);
  }

  private selector(given: unknown): Selector {
    if (typeof given === 'number') return given;
    if (given === null) return {};
    if (isLabel(given)) return literal(this.scope, { shape: [] }, [labelOf(given)]);
    if (!Array.isArray(given) || !given.some(isLabel)) return readData(this.scope, given);
    return literal(this.scope, { shape: [given.length] }, given.map(labelOf));
  }

  private compare(comparison: Comparison, sides: readonly Operand[]): Relation {
    return new StatedRelation(this.scope, { comparison, sides: sides.map((side) => this.read(side)) });
  }

  private read(operand: Operand): Tensor {
    return readData(this.scope, operand);
  }

  private wrap(tensor: Tensor): Expression {
    return new TensorExpression(this.scope, tensor);
  }
}

export class DeclaredTable extends TensorExpression implements TableExpression {
  column(header: string): Expression {
    if (typeof header !== 'string') throw mustBe("a column's name", header, 'column');
    const rows = this.tensor as Rows;
    return new TensorExpression(this.scope, rows.cells(rows.table.column(header)));
  }
}

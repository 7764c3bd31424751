import type { Status } from '@alm/core';
import type { Cell, Columns, Records, Table, TableData } from '@alm/model';

/** A number for some parameters, by name. */
export type ByParameter<Name extends string = string> = { readonly [Key in Name]?: number };

/** A number for each row: a column's name, a formula in the columns such as `'1 / y^2'`, the numbers, or one for all. */
export type PerRow = string | number | ArrayLike<number>;

/** What a fit to a formula and a fit to a function both take. */
export interface FitSettings<Name extends string = string> {
  /** An array of records, an object of columns, or a table from `readTable`. */
  readonly data: TableData;
  /** Bounds on the parameters. */
  readonly lower?: ByParameter<Name>;
  readonly upper?: ByParameter<Name>;
  /** Parameters that are held at these values. */
  readonly fixed?: ByParameter<Name>;
  /** Formulas in the parameters, such as `'a + b <= 1'`. */
  readonly constraints?: readonly string[] | Readonly<Record<string, string>>;
  /** How much each row's squared residual counts. Only their ratios matter, and a row of weight 0 is left out. */
  readonly weights?: PerRow;
  /** The known standard deviation of each observation, in place of `weights`. Standard errors then follow from it. */
  readonly sigma?: PerRow;
  /** The others give outliers less weight than `squares`, the default, and `cauchy` gives them least. */
  readonly loss?: 'squares' | 'huber' | 'soft-l1' | 'cauchy';
  /** The size of weighted residual beyond which a robust loss counts it less. By default it is estimated. */
  readonly scale?: number;
  /** Whether a row with an empty cell in a column that is used is an `error`, the default, or is left out. */
  readonly missing?: 'error' | 'skip';
  /** The level of the confidence intervals. Default 0.95. */
  readonly confidence?: number;
  /** Another whole number gives other trial starts. Default 1. */
  readonly seed?: number;
  /** As for `solve`. */
  readonly tolerance?: number;
  /** In seconds. Default none. */
  readonly timeLimit?: number;
}

/** A fit to a formula. */
export interface FormulaFit extends FitSettings {
  /** Such as `'y = a * exp(-k * t) + c'`. Names that are not columns are the parameters. */
  readonly formula: string;
  /** First guesses. Those that are left out are searched for. */
  readonly start?: ByParameter;
}

/** A fit to a plain function, whose derivatives are taken by finite differences. */
export interface FunctionFit<Name extends string = string, Row = Record<string, number>> extends FitSettings<
  NoInfer<Name>
> {
  /** The prediction for one row. Dates reach it as days since 1970. */
  readonly formula: (row: Row, parameters: Record<NoInfer<Name>, number>) => number;
  /** What it predicts: a column's name, or a formula in the columns. */
  readonly response: string;
  /** The names of its parameters. By default they are those in `start`. */
  readonly parameters?: readonly Name[];
  /** First guesses. Those that are left out are searched for. */
  readonly start?: ByParameter<Name>;
}

/** The end of a fit: the best parameters found, and how far to trust them. */
export interface FitResult<Name extends string = string> {
  /** Read it before trusting the rest. `optimal` means that no parameters nearby fit better. */
  readonly status: Status;
  /** The status in plain words. */
  readonly message: string;
  /** The names of the parameters, in the order of the rows and columns of `covariance`. */
  readonly parameters: Name[];
  readonly values: Record<Name, number>;
  /** An entry is NaN if there is none, and `warnings` say why. That of a fixed parameter is 0. */
  readonly standardErrors: Record<Name, number>;
  /** At the level `confidence`, from Student's t distribution, or from the normal one if `sigma` was given. */
  readonly confidenceIntervals: Record<Name, [lower: number, upper: number]>;
  readonly confidence: number;
  readonly covariance: number[][];
  /** The parameters that the data do not determine, in groups whose members cannot be told apart. */
  readonly undetermined: Name[][];
  /** The parameters that a bound holds. */
  readonly onBound: Name[];
  /** The prediction for each row. */
  readonly fitted: number[];
  /** Observed minus fitted, for each row and without weights. */
  readonly residuals: number[];
  /** How many rows were fitted, and that number less the parameters that they determine. */
  readonly rows: number;
  readonly degreesOfFreedom: number;
  /** The weighted sum of the squared residuals. With `sigma` it is χ². */
  readonly sumOfSquares: number;
  /** The root of `sumOfSquares` over `degreesOfFreedom`. */
  readonly residualStandardError: number;
  /** 1 less `sumOfSquares` over that of the weighted mean. It is NaN if all observations are the same. */
  readonly rSquared: number;
  /** With a robust loss, the scale that was used. */
  readonly scale?: number;
  /** Whatever calls for care. */
  readonly warnings: string[];
  /** How long the fit took, by the clock. */
  readonly seconds: number;
  /** The prediction for one row, or for each row of a table. */
  predict(row: Readonly<Record<string, Cell>>): number;
  predict(data: Records | Columns | Table): number[];
  /** @internal What was fitted, for plots. */
  readonly observations: {
    readonly response: string;
    readonly observed: Float64Array;
    readonly predictors: readonly {
      readonly name: string;
      readonly values: Float64Array;
      readonly dates: boolean;
      readonly isCondition: boolean;
    }[];
  };
}

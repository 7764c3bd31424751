import { AlmError, type Block, type Problem } from '@alm/core';
import { graphFunctions } from '@alm/graph';
import { openNl, type NlHeader } from './header.js';
import { readNames } from './names.js';
import { SegmentReader, type NlBody } from './segments.js';

export type { NlHeader } from './header.js';

/** How to read an .nl file. */
export interface NlOptions {
  /** The name that errors give. */
  readonly file?: string;
  /** Treats integer variables as continuous and drops special ordered sets, in place of refusing them. */
  readonly relax?: boolean;
  /** Which objective to use, counting from 1, or 0 for none. The default is the first, if there is one. */
  readonly objective?: number;
  /** The contents of the .row and .col files. Each name gets a scalar block or variable of its own. */
  readonly names?: { readonly rows?: Uint8Array | string; readonly columns?: Uint8Array | string };
}

/** An .nl file that has been read. */
export interface NlFile {
  readonly header: NlHeader;
  /**
   * Compiles a new problem with the chosen objective. Without names, its rows are one block called
   * `constraints`, in the file's order.
   */
  build(): Problem;
}

/** Reads a problem in AMPL's .nl format, text or binary. */
export function readNl(bytes: Uint8Array, options: NlOptions = {}): NlFile {
  const { file, relax = false, objective, names = {} } = options;
  const [header, scanner] = openNl(bytes, file, relax);
  if (objective !== undefined && objective > header.objectives) {
    const reason = `there is no objective ${objective}: the file has ${header.objectives}`;
    throw new AlmError('invalid-option', reason, { file });
  }
  const body = new SegmentReader(scanner, header, { objective: (objective ?? 1) - 1, relax }).read();
  const rows = readNames(names.rows, 'row', header.rows, header.objectives, file);
  const columns = readNames(names.columns, 'col', header.variables, header.definedVariables, file);
  return { header, build: () => build(body, { rows, columns }) };
}

function build(body: NlBody, names: { rows?: string[]; columns?: string[] }): Problem {
  const { graph, objective, rows, maximize, start, bounds, duals } = body;
  const functions = graphFunctions(graph, { variables: start.length, objective, rows, maximize });
  return {
    start: start.slice(),
    lower: bounds.lower,
    upper: bounds.upper,
    maximize,
    blocks: blocksOf(body, names.rows),
    variables: names.columns?.map((name) => ({ name, shape: [] })),
    // AMPL has ∇f = Jᵀy for either sense, and a multiplier has ∇(±f) + Jᵀλ = 0 for the function minimised.
    multipliers: duals?.map((dual) => (maximize ? dual : 0 - dual)),
    evaluate: functions.evaluate,
    gradient: functions.gradient,
    jacobian: functions.jacobian,
    hessian: functions.hessian,
    hessianProduct: functions.hessianProduct,
    degree: functions.degree,
    enclose: functions.enclose,
    squares: functions.squares,
    warnings: functions.warnings,
  };
}

function blocksOf({ rowBounds: { lower, upper } }: NlBody, names: readonly string[] | undefined): Block[] {
  if (names) return Array.from(lower, (_, i) => ({ name: names[i], shape: [], lower: lower[i], upper: upper[i] }));
  return lower.length === 0 ? [] : [{ name: 'constraints', shape: [lower.length], lower, upper }];
}

import { Graph } from '@alm/graph';
import { ORDERED_SETS, relaxable } from '../relax.js';
import { ExpressionReader } from './expression.js';
import { refusals, type NlHeader } from './header.js';
import { quoted, readCount, readIndex, type Scanner } from './scanner.js';

interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** What the body of an .nl file states. */
export interface NlBody {
  readonly graph: Graph;
  /** The node of the chosen objective, or of 0 if there is none. */
  readonly objective: number;
  readonly maximize: boolean;
  readonly rows: Int32Array;
  readonly rowBounds: Bounds;
  readonly bounds: Bounds;
  readonly start: Float64Array;
  /** With AMPL's signs. */
  readonly duals?: Float64Array;
}

/** The rows or the objectives. Each is an expression plus a linear part, whose nodes are −1 until they are read. */
class Functions {
  readonly expressions: Int32Array;
  readonly linear: Int32Array;
  /** The number of linear terms read. */
  entries = 0;

  constructor(
    readonly what: string,
    count: number,
  ) {
    this.expressions = new Int32Array(count).fill(-1);
    this.linear = new Int32Array(count).fill(-1);
  }
}

/** In a suffix's kind, this bit says that its values are reals. */
const REAL_SUFFIX = 4;
/** These bits of the kind say what has the values, and are 0 for variables. */
const SUFFIX_OWNER = 3;
/** The suffixes that give a variable the number of its special ordered set: the modeller's, and AMPL's own. */
const SET_SUFFIXES = ['sosno', 'sos'];
/** Ipopt takes a bound this far out for none, so its users write 1e20 where they mean no bound. */
const NO_BOUND = 1e19;

/** What to make of the file's problem. */
export interface Selection {
  /** The index of the objective, or −1 for none. */
  readonly objective: number;
  /** Drops special ordered sets, in place of refusing them. */
  readonly relax: boolean;
}

/** Reads the segments that follow the header, in whatever order they come. */
export class SegmentReader {
  private readonly graph = new Graph();
  private readonly expressions: ExpressionReader;
  private readonly rows: Functions;
  private readonly objectives: Functions;
  private readonly start: Float64Array;
  private maximize = false;
  private duals?: Float64Array;
  private rowBounds?: Bounds;
  private bounds?: Bounds;

  constructor(
    private readonly scanner: Scanner,
    private readonly header: NlHeader,
    private readonly selection: Selection,
  ) {
    this.expressions = new ExpressionReader(scanner, header, this.graph);
    this.rows = new Functions('constraint', header.rows);
    this.objectives = new Functions('objective', header.objectives);
    this.start = new Float64Array(header.variables);
  }

  read(): NlBody {
    const { scanner, header, graph, selection } = this;
    while (!scanner.atEnd()) this.readSegment(scanner.key());
    const rows = this.complete(this.rows, header.jacobianEntries);
    const objective = this.complete(this.objectives, header.gradientEntries)[selection.objective] ?? graph.constant(0);
    if (!this.rowBounds && header.rows > 0) throw this.missing('the bounds of the constraints');
    if (!this.bounds && header.variables > 0) throw this.missing('the bounds of the variables');
    const none = { lower: new Float64Array(0), upper: new Float64Array(0) };
    const { maximize, start, duals, rowBounds = none, bounds = none } = this;
    return { graph, objective, maximize, rows, rowBounds, bounds, start, duals };
  }

  private readSegment(key: string): void {
    const { scanner, header } = this;
    if (key === 'C') this.readExpression(this.rows);
    else if (key === 'O') this.readExpression(this.objectives);
    else if (key === 'J') this.readLinear(this.rows);
    else if (key === 'G') this.readLinear(this.objectives);
    else if (key === 'V') this.expressions.readDefinition();
    else if (key === 'r') this.rowBounds = this.readBounds('constraint', header.rows);
    else if (key === 'b') this.bounds = this.readBounds('variable', header.variables);
    else if (key === 'x') this.readGuesses('variable', this.start);
    else if (key === 'd') this.readGuesses('constraint', (this.duals ??= new Float64Array(header.rows)));
    else if (key === 'k') this.skipColumnCounts();
    else if (key === 'S') this.readSuffix();
    else if (key === 'F') throw scanner.error(refusals.imported, 'unsupported');
    else if (key === 'L') throw scanner.error(refusals.logical, 'unsupported');
    else throw scanner.error(`expected the letter of a segment, found ${quoted(key)}`);
  }

  private readExpression(functions: Functions): void {
    const index = this.readNew(functions.what, functions.expressions);
    if (functions === this.objectives) {
      const sense = this.scanner.integer();
      if (index === this.selection.objective) this.maximize = sense !== 0;
    }
    this.scanner.endRecord();
    functions.expressions[index] = this.expressions.read();
  }

  private readLinear(functions: Functions): void {
    const index = this.readNew(functions.what, functions.linear);
    const count = readCount(this.scanner, 'linear terms');
    this.scanner.endRecord();
    functions.linear[index] = this.expressions.readLinear(count);
    functions.entries += count;
  }

  private readNew(what: string, nodes: Int32Array): number {
    const index = readIndex(this.scanner, what, nodes.length);
    if (nodes[index] >= 0) throw this.scanner.error(`${what} ${index} is given twice`);
    return index;
  }

  /** The kinds are 0 for both bounds, 1 upper, 2 lower, 3 none, 4 equal and 5 complementarity. */
  private readBounds(what: string, count: number): Bounds {
    const { scanner } = this;
    const lower = new Float64Array(count).fill(-Infinity);
    const upper = new Float64Array(count).fill(Infinity);
    scanner.endRecord();
    for (let i = 0; i < count; i++) {
      const kind = scanner.key();
      if (kind === '5') throw scanner.error(refusals.complementarity, 'unsupported');
      if (kind < '0' || kind > '4') throw scanner.error(`expected the bounds of ${what} ${i}, found ${quoted(kind)}`);
      if (kind === '0' || kind === '2' || kind === '4') lower[i] = scanner.real();
      if (kind === '0' || kind === '1') upper[i] = scanner.real();
      if (kind === '4') upper[i] = lower[i];
      if (lower[i] > upper[i] || lower[i] === Infinity || upper[i] === -Infinity) {
        const reason = `no value lies between the bounds of ${what} ${i}, lower ${lower[i]} and upper ${upper[i]}`;
        throw scanner.error(reason, 'invalid-problem');
      }
      if (lower[i] < upper[i]) {
        if (lower[i] <= -NO_BOUND) lower[i] = -Infinity;
        if (upper[i] >= NO_BOUND) upper[i] = Infinity;
      }
      scanner.endRecord();
    }
    return { lower, upper };
  }

  private readGuesses(what: string, values: Float64Array): void {
    const { scanner } = this;
    this.eachRecord(readCount(scanner, 'guesses'), () => {
      const index = readIndex(scanner, what, values.length);
      values[index] = scanner.real();
      if (!Number.isFinite(values[index])) throw scanner.error(`the guess for ${what} ${index} is not finite`);
    });
  }

  private skipColumnCounts(): void {
    this.eachRecord(readCount(this.scanner, 'column counts'), () => this.scanner.integer());
  }

  /** Suffixes are hints that can be passed over, except those that state special ordered sets. */
  private readSuffix(): void {
    const { scanner } = this;
    const kind = scanner.integer();
    const count = readCount(scanner, 'suffix values');
    const statesSets = SET_SUFFIXES.includes(scanner.name()) && (kind & SUFFIX_OWNER) === 0;
    const sets = new Set<number>();
    this.eachRecord(count, () => {
      scanner.integer();
      // Text writers may put 1.0 in a suffix of integers.
      const value = kind & REAL_SUFFIX || !this.header.binary ? scanner.real() : scanner.integer();
      if (statesSets && value !== 0) sets.add(value);
    });
    if (sets.size > 0 && !this.selection.relax) throw scanner.error(relaxable(ORDERED_SETS, sets.size), 'unsupported');
  }

  /** Ends the record that opens a segment, and reads those that follow. */
  private eachRecord(count: number, read: () => void): void {
    this.scanner.endRecord();
    for (let k = 0; k < count; k++) {
      read();
      this.scanner.endRecord();
    }
  }

  /** The node of each function, once all that the header promised has come. */
  private complete({ what, expressions, linear, entries }: Functions, promised: number): Int32Array {
    const absent = expressions.indexOf(-1);
    if (absent >= 0) throw this.missing(`${what} ${absent}`);
    if (entries < promised) throw this.missing(`${promised - entries} of the ${promised} linear terms of the ${what}s`);
    return expressions.map((node, i) => (linear[i] < 0 ? node : this.graph.add(node, linear[i])));
  }

  private missing(what: string): Error {
    return this.scanner.error(`the file ends without ${what}; it may have been cut short`);
  }
}

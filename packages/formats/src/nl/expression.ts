import type { Graph } from '@alm/graph';
import { refusals, type NlHeader } from './header.js';
import { opcodeTable, PIECEWISE_LINEAR, piecewiseLinear, type Opcode } from './opcodes.js';
import { quoted, readCount, readIndex, type Scanner } from './scanner.js';

/** An operator whose operands are still being read. */
interface Open {
  readonly build: Opcode['build'];
  readonly arity: number;
  readonly operands: number[];
}

/** Reads expressions, which are written in prefix order, into a graph. They may be nested to any depth. */
export class ExpressionReader {
  private readonly opcodes = opcodeTable();
  /** The node of each defined variable, or −1 before its definition. */
  private readonly defined: Int32Array;

  constructor(
    private readonly scanner: Scanner,
    private readonly header: NlHeader,
    private readonly graph: Graph,
  ) {
    this.defined = new Int32Array(header.definedVariables).fill(-1);
  }

  read(): number {
    const { scanner } = this;
    const stack: Open[] = [];
    for (;;) {
      const key = scanner.key();
      if (key === 'o') {
        stack.push(this.open());
        continue;
      }
      let node;
      if (key === 'v') {
        node = this.variable();
        scanner.endRecord();
      } else node = this.graph.constant(this.number(key, 'an expression'));
      for (;;) {
        const top = stack.at(-1);
        if (!top) return node;
        if (top.operands.push(node) < top.arity) break;
        stack.pop();
        node = top.build(this.graph, top.operands);
      }
    }
  }

  /** Reads `count` pairs of a variable and its coefficient, and returns their sum. */
  readLinear(count: number): number {
    const nodes: number[] = [];
    const weights: number[] = [];
    for (let k = 0; k < count; k++) {
      nodes.push(this.variable());
      weights.push(this.scanner.real());
      this.scanner.endRecord();
    }
    return this.graph.sum(nodes, weights);
  }

  /** Reads a V segment: a linear part and an expression that later ones refer to as a variable. */
  readDefinition(): void {
    const { scanner, header, defined } = this;
    const index = readIndex(scanner, 'variable', header.variables + defined.length);
    if (defined[index - header.variables] !== -1) throw scanner.error(`variable ${index} exists already`);
    const count = readCount(scanner, 'linear terms');
    scanner.integer(); // where it is used
    scanner.endRecord();
    defined[index - header.variables] = this.graph.add(this.readLinear(count), this.read());
  }

  private variable(): number {
    const { variables } = this.header;
    const index = readIndex(this.scanner, 'variable', variables + this.defined.length);
    if (index < variables) return this.graph.variable(index);
    const node = this.defined[index - variables];
    if (node < 0) throw this.scanner.error(`defined variable ${index} is used before its definition`);
    return node;
  }

  private number(key: string, expected: string): number {
    const { scanner } = this;
    if (key === 'f') throw scanner.error(refusals.imported, 'unsupported');
    if (key === 'h') throw scanner.error('strings are not supported', 'unsupported');
    if (key !== 'n' && key !== 's' && key !== 'l') throw scanner.error(`expected ${expected}, found ${quoted(key)}`);
    const value = key === 'n' ? scanner.real() : key === 's' ? scanner.short() : scanner.integer();
    scanner.endRecord();
    return value;
  }

  private open(): Open {
    const { scanner } = this;
    const code = scanner.integer();
    scanner.endRecord();
    if (code === PIECEWISE_LINEAR) return this.openPiecewise();
    const opcode = this.opcodes.get(code);
    if (!opcode) throw scanner.error(`operator ${code} is not supported`, 'unsupported');
    if (opcode.arity !== 'list') return { build: opcode.build, arity: opcode.arity, operands: [] };
    const arity = readCount(scanner, 'operands', 1);
    scanner.endRecord();
    return { build: opcode.build, arity, operands: [] };
  }

  private openPiecewise(): Open {
    const { scanner } = this;
    const count = readCount(scanner, 'slopes', 1);
    scanner.endRecord();
    const slopes = [this.number(scanner.key(), 'a slope')];
    const breakpoints: number[] = [];
    while (slopes.length < count) {
      const point = this.number(scanner.key(), 'a breakpoint');
      if (point < (breakpoints.at(-1) ?? point)) throw scanner.error('breakpoints must not decrease');
      breakpoints.push(point);
      slopes.push(this.number(scanner.key(), 'a slope'));
    }
    return { build: (graph, [x]) => piecewiseLinear(graph, slopes, breakpoints, x), arity: 1, operands: [] };
  }
}

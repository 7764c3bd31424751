import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { jsonLine } from '../src/output.js';
import { progressLine } from '../src/solve/display.js';
import { alm } from './run.js';

const near = (value: number, digits = 4) => expect.closeTo(value, digits);
const example = (name: string) => fileURLToPath(new URL(`../../../examples/models/${name}.yaml`, import.meta.url));

/** The optimum is x = cap, with multiplier 2(3 − cap). */
const MODEL = 'parameters: { cap: 1 }\nvariables: { x: {} }\nminimize: (x - 3)^2\nconstraints: { top: x <= cap }\n';

/** Minimises x², or maximises −x², over x ≥ 2, so that the optimal value changes at the rate ±4. */
function nl({ maximize = false, rows = 1, integers = 0 } = {}): string {
  const header = `g3 1 1 0\n1 ${rows} 1 0 0\n0 1\n0 0\n0 1 0\n0 0 0 1\n0 0 0 0 ${integers}\n${rows} 1\n0 0\n0 0 0 0 0\n`;
  const objective = `O0 ${maximize ? '1\no16' : '0'}\no5\nv0\nn2\nb\n3\nk0\nG0 1\n0 0\n`;
  return header + objective + (rows ? 'C0\nn0\nr\n2 2\nJ0 1\n0 1\n' : '');
}

it('prints standard errors and named sub-expressions', async () => {
  const files = { 'm.yaml': 'variables:\n  m: {}\ndefine:\n  twice: 2 * m\nminimize: sum((m - [1, 2, 3, 4, 5])^2)\n' };
  const { out } = await alm('solve --standard-errors m.yaml', files);
  expect(out).toContain('Standard errors\n  m  0.7071068\n\nDefined\n  twice  6\n');
  for (const flags of ['--json', '--json --jobs 1']) {
    const [record] = (await alm(`solve ${flags} --standard-errors m.yaml`, files)).records();
    expect(record).toMatchObject({
      standardErrors: { m: expect.closeTo(Math.SQRT1_2, 9) },
      defined: { twice: expect.closeTo(6, 9) },
    });
  }
});

describe('alm solve --json', () => {
  it('prints a line for each file as it ends, and goes on past a bad one', async () => {
    const files = { 'a.yaml': MODEL, 'b.yaml': MODEL.replace('<= cap', '<= cup'), 'C.YAML.GZ': gzipSync(MODEL) };
    const { code, records, flushed } = await alm('solve --json a.yaml missing.nl b.yaml C.YAML.GZ', files);
    const solved = { status: 'optimal', objective: near(4), x: [near(1)], multipliers: { top: near(4) } };
    expect(records()).toMatchObject([
      { file: 'a.yaml', ...solved },
      { file: 'missing.nl', status: 'error', message: expect.stringMatching(/no such file/) },
      {
        file: 'b.yaml',
        status: 'error',
        code: 'unknown-name',
        message: expect.stringMatching(/^b\.yaml:4:26: .*'cap'/),
      },
      { file: 'C.YAML.GZ', ...solved },
    ]);
    expect(Object.keys(records()[0])).toEqual(
      expect.arrayContaining(['message', 'iterations', 'innerIterations', 'seconds', 'phi']),
    );
    expect(flushed.map((text) => text.split('\n').length - 1)).toEqual([1, 2, 3, 4]);
    expect(code).toBe(2);
  });

  it.each([
    ['--json', 'newton'],
    ['--json --inner lbfgs:memory=5', 'lbfgs'],
  ])('names the inner solver that ran, with %s', async (flags, inner) => {
    const model = 'variables: { x: { lower: 1 } }\nminimize: exp(x)\nconstraints: [x >= 2]';
    const { records } = await alm(`solve ${flags} a.yaml`, { 'a.yaml': model });
    expect(records()).toMatchObject([{ status: 'optimal', inner }]);
  });

  it("gives duals with AMPL's signs", async () => {
    const files = { 'min.nl': nl(), 'max.nl': nl({ maximize: true }), 'free.nl': nl({ rows: 0 }) };
    const { code, records } = await alm('solve --json min.nl max.nl free.nl', files);
    expect(records().map(({ duals }) => duals)).toEqual([[near(4)], [near(-4)], []]);
    expect(code).toBe(0);
  });

  it('applies --set, --box and --relax', async () => {
    const files = { 'a.yaml': MODEL, 'whole.nl': nl({ integers: 1 }) };
    const record = async (words: string) => (await alm(`solve --json ${words}`, files)).records()[0];
    expect((await record('--set cap=4/2 a.yaml')).x).toEqual([near(2)]);
    expect((await record('--set cop=2 a.yaml')).message).toMatch(/Did you mean 'cap'/);
    expect((await record('--box -5,-2 a.yaml')).x).toEqual([near(-2)]);
    expect((await record('whole.nl')).message).toMatch(/integer/);
    expect((await record('--relax whole.nl')).x).toEqual([near(2)]);
  });

  it('traces a run from the given λ and c, and exits with 1 at a limit', async () => {
    const flags = '--trace --lambda 1 --c 2 --no-scaling --max-iterations 1 --phi hpr --inner lbfgs';
    const { code, records } = await alm(`solve --json ${flags} a.yaml`, { 'a.yaml': MODEL });
    expect(records()[0]).toMatchObject({
      status: 'iteration-limit',
      trace: [{ x: [expect.any(Number)], lambda: [1], c: 2 }],
    });
    expect(code).toBe(1);
  });

  it('gives the line of a cone or Φ that is not registered', async () => {
    const files = {
      'a.yaml': `${MODEL.replace(/constraints.*\n/, '')}constraints:\n  k: pds(x)\n`,
      'b.yaml': MODEL.replace('x <= cap', '{ formula: x <= 1, phi: hrp }'),
    };
    const { records } = await alm('solve --json a.yaml b.yaml', files);
    expect(records().map(({ message }) => message)).toEqual([
      expect.stringMatching(/^a\.yaml:5:.*'pds'/),
      expect.stringMatching(/^b\.yaml:4:.*'hrp'/),
    ]);
  });

  it('writes numbers that are not finite as strings', () => {
    expect(jsonLine({ a: [Infinity, -Infinity, NaN], b: Float64Array.of(1) })).toBe(
      '{"a":["Infinity","-Infinity","NaN"],"b":[1]}\n',
    );
  });

  it('loads the numeric library when asked', async () => {
    expect((await alm('solve --json --inner numeric a.yaml', { 'a.yaml': MODEL })).records()[0].x).toEqual([near(1)]);
  });
});

describe('alm solve', () => {
  it('prints a table and the answer by name, with long vectors cut short', async () => {
    const { code, out, err } = await alm('solve a.yaml', {
      'a.yaml':
        'variables: { x: { size: 30, upper: 1, lower: 1 }, y: {} }\nminimize: y^2\nconstraints: { floor: y >= 2 }',
    });
    expect(out).toMatch(/iter +objective +violation/);
    expect(out).toMatch(/Status +optimal/);
    expect(out).toContain('x  [1, 1, 1, 1, 1, 1, 1, 1, … 30 in all]');
    expect(Number(/floor +(\S+)/.exec(out)?.[1])).toBeCloseTo(-4, 3);
    expect([code, err]).toEqual([0, '']);
  });

  it('shows progress only on a terminal, after a while, and erases it', () => {
    const written = (terminal: boolean, seconds: number) => {
      let text = '';
      const line = progressLine({
        terminal,
        directory: '',
        out: () => {},
        err: (more) => (text += more),
        flush: async () => {},
      });
      line.show({ iterations: 3, innerIterations: 40, seconds });
      line.clear();
      return text;
    };
    expect(written(true, 2)).toBe('\r\u001b[Ksolving: iteration 3, 40 inner steps, 2.0 s\r\u001b[K');
    expect(written(true, 0.2) + written(false, 2)).toBe('');
  });
});

describe('the examples', () => {
  const solved = async (name: string) => {
    const [record] = (await alm(['solve', '--json', example(name)])).records();
    expect(record).toMatchObject({ status: 'optimal' });
    return record;
  };

  it('can: the height is four radii', async () => {
    const radius = Math.cbrt(330 / (4 * Math.PI));
    expect((await solved('can')).values).toEqual({ radius: near(radius), height: near(4 * radius, 3) });
  });

  it('chain: it sags as a catenary does', async () => {
    // The catenary of length 3 and span 2 has a·sinh(1/a) = 1.5.
    let a = 0.6;
    for (let i = 0; i < 100; i++) a = 1 / Math.asinh(1.5 / a);
    expect((await solved('chain')).values.y[20]).toBeCloseTo(a - a * Math.cosh(1 / a), 2);
  });

  it('lyapunov: P solves the Lyapunov equation', async () => {
    expect((await solved('lyapunov')).values.P).toEqual([
      [near(1.25), near(0.25)],
      [near(0.25), near(0.25)],
    ]);
  });

  it('portfolio: all of the risk allowed is taken', async () => {
    const [a, b, c] = (await solved('portfolio')).values.share;
    expect([a + b + c, Math.hypot(0.02 * a + 0.01 * (b + c), 0.1 * b + 0.06 * c, 0.2 * c)]).toEqual([
      near(1),
      near(0.08),
    ]);
  });
});

it('counts a matrix inequality as one constraint', async () => {
  const model =
    'variables: { X: { size: 2, symmetric: true } }\nminimize: trace(X)\nconstraints: [psd(X), trace(X) >= 1]\n';
  const { out } = await alm('solve m.yaml', { 'm.yaml': model });
  expect(out).toContain('3 variables, 1 constraint row, 1 matrix constraint\n');
});

it.each(['', ' --jobs 1'])('counts rows, and shows an infeasible problem without multipliers%s', async (flags) => {
  const model =
    'variables: { x: { size: 3, upper: 2 } }\nminimize: sum(x)\nconstraints: { low: x >= 1, cap: sum(x) <= 2 }\n';
  const { out } = await alm(`solve m.yaml${flags}`, { 'm.yaml': model });
  expect(out).toContain('minimise over 3 variables, 4 constraint rows');
  expect(out).not.toMatch(/multipliers\n/i);
  expect(out).toMatch(/Constraint values[^]*Conflict[^]*\(numerical evidence\)[^]*certificate/);
});

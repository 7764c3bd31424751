// Runs the compiler on the programs in types/, and sets the shapes that it infers for formulas against the true ones.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { AlmError, seededRandom } from '@alm/core';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile } from '../src/index.js';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const folder = fileURLToPath(new URL('types', import.meta.url));
const programs = readdirSync(folder);

const MODEL = {
  parameters: {
    c: 1,
    v: [1, 0],
    B: [
      [1, 0],
      [0, 1],
    ],
    half: 'v / 2',
  },
  variables: { t: {}, x: { size: 2 }, A: { size: [2, 2] }, S: { size: 2, symmetric: true } },
  minimize: 0,
};

/** The compiler must follow these. */
// prettier-ignore
const USUAL = [
  't <= 1', 'x <= 1', 'A >= 0', 't <= half', '2.5e-3 * pi * t == c', 'x[0] + A[1, -1] <= inf', 'x[1:] - x[:-1] <= 1',
  'A[0] <= 1', 'A[:, 1] <= 1', 'A[:, :] <= 1', 'x[[1, 0]] <= 1', 'x[v] <= 1', 'A[0][1] <= 1', '[t, 1] <= 1', '[x, v] <= 1',
  'sum(x^2) <= 1', 'sum(A, 0) == 1', 'max(x) <= 1', 'max(x, 0) <= 1', 'matmul(B, x) <= v', 'matmul(x, x) <= 1',
  '0 <= x <= c', '1 >= t >= 0', 'soc(t, x)', 'psd(S)', 'diag(A) == 1', 'exp(-(x - v)**2)\n  <= 1', 'zeros(2, 2) <= A',
];
/** It need not follow these, but must not be wrong. */
// prettier-ignore
const UNUSUAL = [
  '0 <= x <= t', '0 <= t <= sum(x)', '2×x <= 1', '2 · x ≤ 1', '0 ≤ x <= t', 'x[0,] <= 1', 'sum(x,) <= 1', '[t,] <= 1',
  'matmul(x, A, x) <= 1', 'huber(x)', 'mine(S)', '1D3 * x <= 1', `${'t + '.repeat(300)}x <= 1`, `${'(x[0])+'.repeat(56)}x<=1`,
];

/** Seeded formulas over every function, of which many do not compile. */
function* randomFormulas(count: number): Generator<string> {
  const random = seededRandom(1);
  const pick = (words: string): string => words.split(' ')[Math.floor(random() * words.split(' ').length)];
  function term(depth: number): string {
    if (depth === 0) return pick('t x A S c v B half 2 1e-3');
    const [a, b] = [term(depth - 1), term(Math.floor(random() * depth))];
    const ones =
      'exp abs sum mean prod norm norm1 normInf logSumExp trace min max diff transpose diag concat vstack hstack';
    const twos = 'pow atan2 huber min max dot norm matmul outer concat vstack hstack';
    const forms = [
      `${a} ${pick('+ - * / ^')} ${b}`,
      `${pick(ones)}(${a})`,
      `${pick(twos)}(${a}, ${b})`,
      `(${a})[${pick('0 : 0:1 [1,0] 0,1 :,0 1,: v,v c')}]`,
      `[${a}, ${b}]`,
      pick(`sum(A,1) reshape(A,4) reshape(x,1,2) ones(2) eye(2) linspace(0,t,2)`),
    ];
    return forms[Math.floor(random() * forms.length)];
  }
  for (let k = 0; k < count; k++) yield k % 4 ? `${term(3)} <= ${term(0)}` : `${term(1)} <= ${term(1)} <= ${term(0)}`;
}

function trueType(formula: string): string | undefined {
  try {
    return 'number' + '[]'.repeat(compile({ ...MODEL, constraints: [formula] }).blocks[0].shape.length);
  } catch (error) {
    if (error instanceof AlmError) return undefined;
    throw error;
  }
}

const random = [...new Set(randomFormulas(800))].filter(trueType);
const formulas = [...USUAL, ...UNUSUAL, ...random];
const generated = join(folder, 'generated.ts');
const text = `import { solve } from '@alm/solver';
  export const { multipliers } = solve({
    ...${JSON.stringify(MODEL)} as const, minimize: () => 0, constraints: ${JSON.stringify({ ...formulas })},
  });`;

const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
const host = ts.createCompilerHost(options);
host.readFile = (path) => (join(path) === generated ? text : ts.sys.readFile(path));
const files = [...programs.map((name) => join(folder, name)), generated];
const program = ts.createProgram(files, { ...options, types: [], customConditions: ['@alm/source'] }, host);

test.each([...programs, 'generated.ts'])('%s compiles, but for the mistakes that it marks', (name) => {
  const source = program.getSourceFile(join(folder, name)) as ts.SourceFile;
  const faults = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
  expect(ts.formatDiagnostics(faults, host)).toBe('');
});

test("the type of a formula's multipliers has their true shape, or else leaves it open", () => {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(generated) as ts.SourceFile) as ts.Symbol;
  const [multipliers] = checker.getExportsOfModule(module);
  const inferred = formulas.map((formula, k) => {
    const type = checker.getTypeOfSymbol(checker.getTypeOfSymbol(multipliers).getProperty(`${k}`) as ts.Symbol);
    return { formula, type: checker.typeToString(type) };
  });
  const known = inferred.filter(({ formula, type }) => type !== 'Value' || USUAL.includes(formula));
  expect(known).toEqual(known.map(({ formula }) => ({ formula, type: trueType(formula) })));
  expect(UNUSUAL.filter((formula) => !trueType(formula))).toEqual([]);
  expect(random.length).toBeGreaterThan(100);
  expect(known.length - USUAL.length).toBeGreaterThan(random.length / 2);
});

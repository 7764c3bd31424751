// What section 3 of the paper says of each example, set against the checker. docs/axioms.md explains each correction.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as checker from '../packages/axioms/src/index.js';
import { nonpositive, pointwise } from '../packages/cones/src/index.js';
import type { Cone, Phi } from '../packages/core/src/index.js';
import { builtins } from '../packages/solver/src/index.js';
import { PAGE, withTables } from '../scripts/axiom-tables.js';

const registry = builtins();
const coneNamed = (name: string): Cone =>
  name === 'pointwise' ? pointwise(nonpositive(3), [0.25, 1, 2]) : registry.get('cones', name)(3);
const own = (name: string, options: object): Phi => registry.get('phi', name)(options as never);

const reports = new Map<string, checker.AxiomReport | undefined>();
function reportOf(choice: string, coneName: string): checker.AxiomReport | undefined {
  const [phi, cone, key] = [registry.create('phi', choice), coneNamed(coneName), `${choice} ${coneName}`];
  if (!reports.has(key)) reports.set(key, phi.bind(cone) && checker.checkAxioms(phi, cone));
  return reports.get(key);
}
const having = (verdict: string, report?: checker.AxiomReport): string[] =>
  Object.entries(report?.axioms ?? {}).flatMap(([axiom, found]) => (found.verdict === verdict ? [axiom] : []));

const EQUAL = ['zero'];
const UNEQUAL = ['nonpositive', 'nonnegative'];
const SECOND_ORDER = ['second-order', 'rotated-second-order'];
const MATRIX = ['nsd', 'psd'];
const SOLID = [...UNEQUAL, ...SECOND_ORDER, ...MATRIX];
const ONE = ['nonpositive'];

const A9 = 'A9 A9s';
const A12 = 'A12 A12s';
const UNRESTRICTED = 'A13 A13s A14 A14s';
const RESTRICTED = 'A13r A13sr A14r A14sr';

const linear = { value: (t: number) => t, derivative: () => 1 };
/** Convex, increasing and o(t) at −∞, but not bounded below. */
const logThenSquare = (t: number) => (t < 0 ? -Math.log1p(-t) : t + (t * t) / 2);

/** The example, its Φ, the cones, and all the axioms that fail. `polar` narrows Λ to K*. */
// prettier-ignore
const CLAIMS: [string, string | Phi, string[], string, 'polar'?][] = [
  ['1, σ = ½‖·‖²', 'rockafellar-wets', [...EQUAL, ...SOLID], ''],
  ['1, σ = ‖·‖ (Remark 4)', 'sharp', SOLID, 'A5 A6 A11'],
  ['2', 'hpr', EQUAL, ''],
  ['3, corrected: (A5) and (A6) are vacuous', 'sharp', EQUAL, 'A11'],
  ['4', 'mangasarian', EQUAL, A9],
  ['4, φ = t⁴/4', 'mangasarian:power=4,quadratic=0', EQUAL, A9],
  ['4 and 7, φ quadratic', 'mangasarian:power=2', [...EQUAL, ...ONE], ''],
  ['5', 'essentially-quadratic', UNEQUAL, 'A9s'],
  ['5, φ quadratic', 'essentially-quadratic:power=2', ONE, ''],
  ['5, 14, 16 and 19', 'hpr', [...SOLID, 'pointwise'], ''],
  ['1, on cones that are not symmetric', 'hpr', ['exponential', 'dual-exponential', 'power', 'dual-power'], ''],
  ['6', 'cubic', UNEQUAL, A9],
  ['6, Λ = K*', 'cubic', ONE, 'A9s', 'polar'],
  ['7', 'mangasarian', UNEQUAL, A9],
  ['8', 'exponential', [...UNEQUAL, 'pointwise'], `A9s ${A12}`],
  ['8', 'log-sigmoid', UNEQUAL, `A9s ${A12}`],
  ['8, φ not bounded below', own('exponential', { psi: logThenSquare }), ONE, `A9s ${A12} ${UNRESTRICTED}`],
  ['8, φ linear, corrected: (A9s) holds', own('exponential', { psi: linear }), ONE, `${A12} ${UNRESTRICTED} ${RESTRICTED}`],
  ['8, φ not convex', own('exponential', { psi: Math.atan }), ONE, `A7 A8 A9s ${A12}`],
  ['9', 'penalized-exponential', UNEQUAL, 'A9s'],
  ['10', 'power', UNEQUAL, `A9s ${A12}`],
  ['10, φ = exp', own('power', { phi: { value: Math.exp, derivative: Math.exp }, b: 0 }), ONE, `A9s ${A12}`],
  ['10, φ = max(t, b), corrected: (A5) fails', own('power', { phi: (t: number) => Math.max(t, 1) }), ONE, `A5 A9s A11 ${A12}`],
  ['10, Remark 5', 'penalized-power', UNEQUAL, 'A9s'],
  ['11', 'hyperbolic', UNEQUAL, `${A9} ${A12}`],
  ['11, φ linear, corrected: (A9s) holds', own('hyperbolic', { phi: linear }), ONE, `${A12} ${UNRESTRICTED} ${RESTRICTED}`],
  ['12', 'frisch', UNEQUAL, `A9s ${UNRESTRICTED}`],
  ['12', 'carroll', UNEQUAL, 'A9s'],
  ['13', 'he-wu-meng', UNEQUAL, `A6 ${A9} ${UNRESTRICTED}`],
  ['13, Λ = K*', 'he-wu-meng', ONE, `${A9} ${UNRESTRICTED}`, 'polar'],
  ['15', 'exponential', SECOND_ORDER, `A8 A9s ${A12}`],
  ['15, corrected: (A8) holds', 'frisch', SECOND_ORDER, `A9s ${UNRESTRICTED}`],
  ['15, corrected: (A8) holds', 'carroll', SECOND_ORDER, 'A9s'],
  ['17', 'exponential', MATRIX, `A8 A9s ${A12}`],
  ['17', 'frisch', MATRIX, `A9s ${UNRESTRICTED}`],
  ['17', 'carroll', MATRIX, 'A9s'],
  ['18', 'penalized-exponential', MATRIX, 'A8 A9s'],
  ['§3.7', 'penalty', SOLID, 'A3 A5 A6 A11'],
  ['§3.7', 'penalty', EQUAL, 'A3 A11'],
  ['§3.7, Λ = K*', 'penalty:alpha=1', ONE, 'A3 A5 A11', 'polar'],
  ['§3.7, α < 1', 'penalty:alpha=0.5', [...ONE, 'second-order'], 'A3 A5 A6 A8 A11'],
];

describe("the checker's verdicts are the paper's claims", () => {
  for (const [example, choice, cones, failing, admissible] of CLAIMS) {
    const phi = registry.create('phi', choice);
    test.each(cones)(`Example ${example}: ${phi.name} on %s`, (cone) => {
      const shared = typeof choice === 'string' && !admissible;
      const report = shared ? reportOf(choice, cone) : checker.checkAxioms(phi, coneNamed(cone), { admissible });
      expect(report).toBeDefined();
      expect(having('refuted', report).sort()).toEqual(failing.split(' ').filter(Boolean).sort());
    });
  }

  test('every registered Φ has a claim', () => {
    expect(CLAIMS.map(([, choice]) => choice)).toEqual(expect.arrayContaining(registry.names('phi')));
  });
});

describe.each(registry.names('phi'))('%s', (name) => {
  const phi = registry.create('phi', name);
  const cones = [...registry.names('cones'), 'pointwise'].filter((cone) => phi.bind(coneNamed(cone)));
  test.each(cones)('on %s, it lists just the axioms that pass, and keeps its contract', (cone) => {
    const report = reportOf(name, cone);
    expect([...(phi.bind(coneNamed(cone))?.axioms ?? [])].sort()).toEqual(having('passed', report).sort());
    expect(having('refuted', report)).toEqual(expect.arrayContaining([...(phi.bind(coneNamed(cone))?.lacks ?? [])]));
    expect(checker.checkPhi(phi, coneNamed(cone), { report })).toEqual([]);
  });
});

test.each([
  ['hpr', 'Theorem 3', [undefined]],
  ['exponential', 'Theorem 3', ['Remark 10']],
  ['exponential', 'Theorem 6', []],
  ['log-sigmoid', 'Theorem 3', []],
  ['he-wu-meng', 'Theorem 2', ['Remark 9']],
  ['frisch', 'Theorem 6', ['Remark 23']],
  ['sharp', 'Theorem 5', []],
  ['sharp', 'Theorem 11', [undefined]],
  ['penalty', 'Theorem 4', []],
])('%s has %s through %j', (name, theorem, routes) => {
  const found = reportOf(name, 'nonpositive')?.theorems.filter((entry) => entry.name === theorem);
  expect(found?.map(({ through }) => through)).toEqual(routes);
});

test('the tables of docs/axioms.md are current (node scripts/axiom-tables.js rewrites them)', async () => {
  const page = readFileSync(PAGE, 'utf8').replaceAll('\r\n', '\n');
  expect(page).toContain('| `he-wu-meng`');
  expect(page).toBe(await withTables(page, checker, registry, reportOf));
});

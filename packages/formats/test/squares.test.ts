import { describe, expect, it } from 'vitest';
import { build, refusal } from './inspect.js';
import { expression, textNl } from './nl-files.js';

/** The squares of the residuals at x = 3, if the objective has any. */
function squaresOf(formula: string, sense: 0n | 1n): number[] | undefined {
  const file = textNl({ variables: 1 }, [['O', 0n, sense], ...expression(formula), ['b'], ['3']]);
  const squares = build(file).squares?.();
  if (!squares) return undefined;
  const residuals = new Float64Array(squares.count);
  squares.evaluate(Float64Array.of(3), residuals);
  return Array.from(residuals, (r) => r * r);
}

describe('a sum of squares in an .nl file', () => {
  it.each<[string, string, 0n | 1n, number[] | undefined]>([
    ['(x − 1)² + 4x²', 'o0 o5 o1 v0 n1 n2 o2 n4 o5 v0 n2', 0n, [4, 36]],
    ['(x − 1)(x − 1)', 'o2 o1 v0 n1 o1 v0 n1', 0n, [4]],
    ['−x², maximised', 'o16 o5 v0 n2', 1n, [9]],
    ['x², maximised', 'o5 v0 n2', 1n, undefined],
    ['(x − 1)(x − 2)', 'o2 o1 v0 n1 o1 v0 n2', 0n, undefined],
  ])('is judged rightly in %s', (_, formula, sense, squares) => {
    expect(squaresOf(formula, sense)).toEqual(squares);
  });
});

describe('a typical size in a model file', () => {
  const file = (typical: string): string => `variables:\n  a:\n    typical: ${typical}\nminimize: a^2\n`;

  it('is read', () => {
    expect(build(file('1e-9')).typical).toEqual(Float64Array.of(1e-9));
  });

  it('is refused with its line if it is not positive', () => {
    const { message } = refusal(file('0'), { file: 'm.yaml' });
    expect(message).toMatch(/^m\.yaml:3:\d+: variables\.a\.typical: the typical size of a must be positive/);
  });
});

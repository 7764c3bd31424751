import { describe, expect, it } from 'vitest';
import { alm } from './run.js';

describe('alm', () => {
  it('gives help and its version', async () => {
    expect(await alm('--help')).toMatchObject({ code: 0, out: expect.stringContaining('alm solve FILE…') });
    expect(await alm('solve -h')).toMatchObject({ code: 0, out: expect.stringContaining('--time-limit SECONDS') });
    expect(await alm('-v')).toMatchObject({ code: 0, out: expect.stringMatching(/^alm \d+\.\d+\.\d+/) });
    expect(await alm([])).toMatchObject({ code: 2, out: '', err: expect.stringContaining('Usage') });
  });

  it('refuses a list whose commas may be decimal', async () => {
    for (const words of [
      ['solve', '--lambda', '0,5, 1'],
      ['sweep', '--vary', 'r=0,5, 1,5'],
    ]) {
      expect(await alm([...words, 'a.yaml'])).toMatchObject({
        code: 2,
        err: expect.stringContaining("'0,5' may be one number or two"),
      });
    }
  });

  it.each([
    ['slove a.yaml', /Did you mean 'solve'/],
    ['a.yaml', /alm solve FILE/],
    ['solve', /name a file/],
    ['solve a.yaml --tolerence 1', /Did you mean '--tolerance'/],
    ['solve a.yaml -c 1', /Did you mean '--c'/],
    ['solve a.yaml --tolerance 0,1', /--tolerance: must be a number above 0/],
    ['solve a.yaml --max-iterations 1.5', /whole number/],
    ['solve a.yaml --phi --json', /--phi: needs a value/],
    ['solve a.yaml --phi hpx', /--phi: .*Did you mean 'hpr'/],
    ['solve a.yaml --json=no', /takes no value/],
    ['solve a.yaml --lambda 1,,2', /'' is not a number/],
    ['solve a.yaml --box=2,1', /LOW at most HIGH/],
    ['solve a.yaml --set n', /NAME=VALUE/],
    ['solve .', /folder/],
    ['plugins --plugin ./absent.js', /no such file/],
    ['plugins --plugin throws.mjs', /cannot be loaded: broken/],
    ['plugins --plugin bare.mjs', /default export/],
  ])('refuses %s in one line', async (words, reason) => {
    const { code, out, err } = await alm(words, {
      'throws.mjs': 'throw new Error("broken")',
      'bare.mjs': 'export const a = 1',
    });
    expect(err).toMatch(reason);
    expect(err).toMatch(/^alm: .*\n$/);
    expect([code, out]).toEqual([2, '']);
  });
});

describe('plugins', () => {
  const PLUGIN = `export default { name: 'mine', contract: 1, cones: {
    equal: (dimension) => ({ name: 'equal', dimension, project: (y, out) => out.fill(y.reduce((a, b) => a + b) / dimension) }),
  } };`;
  const files = {
    'mine.mjs': PLUGIN,
    'node_modules/alm-mine/package.json': '{ "name": "alm-mine", "exports": { "import": "./main.mjs" } }',
    'node_modules/alm-mine/main.mjs': PLUGIN,
    'a.yaml': 'variables: { x: { size: 2 } }\nminimize: sum((x - [1, 3])^2)\nconstraints:\n  same: equal(x)',
  };

  it('are listed by kind', async () => {
    const [lists] = (await alm('plugins --json')).records();
    expect(Object.keys(lists)).toEqual(['phi', 'inner', 'multipliers', 'penalty', 'schedule', 'cones', 'rewrites']);
    expect(lists.inner).toEqual(expect.arrayContaining(['lbfgs', 'numeric']));
  });

  it.each(['mine.mjs', 'alm-mine', './node_modules/alm-mine'])('load from %s and serve a model', async (specifier) => {
    const { records } = await alm(`solve --json --plugin ${specifier} a.yaml`, files);
    expect(records()[0]).toMatchObject({ status: 'optimal', x: [expect.closeTo(2, 4), expect.closeTo(2, 4)] });
  });
});

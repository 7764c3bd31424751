import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { alm } from './run.js';
import { ENDINGS, stub, TWO_OBJECTIVES } from './stubs.js';

const near = (value: number) => expect.closeTo(value, 4);
const files = { 'p.nl': stub() };

/** Reads a .sol by position, as Pyomo and JuMP do. */
function parse(sol: string, objno = 0) {
  const lines = sol.trimEnd().split('\n');
  const message = lines.splice(0, lines.indexOf('Options') + 1);
  const take = (count: number) => lines.splice(0, count).map(Number);
  const options = take(take(1)[0]);
  const sizes = take(4);
  const [y, x] = [take(sizes[1]), take(sizes[3])];
  const code = Number(new RegExp(`^objno ${objno} (\\d+)$`).exec(lines.shift() ?? '')?.[1]);
  const suffixes: Record<string, Record<string, number>> = {};
  while (lines.length > 0) {
    const [head, name] = lines.splice(0, 2);
    const count = Number(head.split(' ')[2]);
    expect(head).toBe(`suffix 4 ${count} ${name.length + 1} 0 0`);
    suffixes[name] = Object.fromEntries(lines.splice(0, count).map((line) => line.split(' ').map(Number)));
  }
  return { message, options, sizes, y, x, code, suffixes };
}

describe('alm STUB -AMPL', () => {
  it.each(['p -AMPL', 'p.nl -AMPL', '-s p.nl', 'p.nl wantsol=1', 'p -AMPL tol = 1e-8 max_iter 50'])(
    'writes p.sol when called as %s',
    async (words) => {
      const { code, err, left } = await alm(words, files);
      expect([code, err, Object.keys(left)]).toEqual([0, '', ['p.nl', 'p.sol']]);
      expect(parse(left['p.sol'])).toMatchObject({
        message: [expect.stringMatching(/^alm: optimal; objective (10|9\.9999)/), '', 'Options'],
        options: [1, 1, 0],
        sizes: [1, 1, 2, 2],
        x: [near(4), near(3)],
        code: 0,
      });
    },
  );

  // 9·|u − 6| + (v + 2)², with u + v ≥ 7. The optimum (6, 1) is on the kink, and on no variable's bound.
  it.each([1, -1])('solves a problem with abs, and gives idle bounds no multiplier (sense %i)', async (sense) => {
    const objective = 'o0 o2 n9 o15 o0 v0 n-6 o5 o0 v1 n2 n2';
    const kinked = { 'p.nl': stub({ objective, maximize: sense < 0, bounds: ['0 -10 10', '1 3'] }) };
    const { left, out } = await alm('p -AMPL', kinked);
    expect(parse(left['p.sol'])).toMatchObject({
      code: 0,
      sizes: [1, 1, 2, 2],
      x: [near(6), near(1)],
      y: [near(6 * sense)],
      suffixes: { ipopt_zL_out: { 0: near(0) }, ipopt_zU_out: { 0: near(0), 1: near(0) } },
    });
    expect(out).toMatch(/^Rewrites +kinks$/m);
    expect((await alm('p -AMPL rewrites=none', kinked)).out).not.toMatch(/^Rewrites/m);
  });

  it.each([1, -1])('gives the rates of change of the optimal value as duals (sense %i)', async (sense) => {
    const { left } = await alm('p -AMPL', { 'p.nl': stub({ maximize: sense < 0 }) });
    const { y, suffixes } = parse(left['p.sol']);
    expect(y).toEqual([near(6 * sense)]);
    expect(suffixes).toEqual({ ipopt_zL_out: { 0: near(0) }, ipopt_zU_out: { 1: near(-4 * sense) } });
  });

  it.each(ENDINGS)('reports %s as %i, and exits with 0', async (status, expected, nl, options) => {
    const { code, left } = await alm(`p -AMPL ${options}`, { 'p.nl': nl });
    const sol = parse(left['p.sol']);
    expect([code, sol.code]).toEqual([0, expected]);
    expect(sol.message[0]).toContain(`alm: ${status};`);
  });

  it('writes no .sol unless asked, and then exits as alm solve does', async () => {
    const { code, left } = await alm('p.nl max_iter=0', files);
    expect([code, Object.keys(left)]).toEqual([1, ['p.nl']]);
  });

  it('takes the command line over the variable, and that over the option file', async () => {
    const codeWith = async (words: string[], variable: string) => {
      const all = { ...files, 'my options': '\ufeff# Ipopt style\r\nmax_iter 0 # none\r\n' };
      const { left } = await alm(['p.nl', '-AMPL', ...words], all, { environment: { alm_options: variable } });
      return parse(left['p.sol']).code;
    };
    expect(await codeWith([], 'max_iter=0')).toBe(400);
    expect(await codeWith(['max_iter=99'], 'max_iter=0')).toBe(0);
    expect(await codeWith([], 'option_file_name="my options" tol 1e-7')).toBe(400);
    expect(await codeWith(['option_file_name=my options'], '')).toBe(400);
    expect(await codeWith(['option_file_name=my options'], 'max_iter=99')).toBe(0);
  });

  it("reads Fortran's exponents, an option file in UTF-16, and a stub whose extension is in upper case", async () => {
    const text = Buffer.from('\ufefftol 1.0D-8\r\nmax_iter 0d0\r\n', 'utf16le');
    for (const options of [text, Buffer.from(text).swap16()]) {
      const { left } = await alm('P -AMPL option_file_name=options', { 'P.NL': stub(), options });
      expect(parse(left['P.sol']).code).toBe(400);
    }
  });

  it('meets a tighter tol', async () => {
    const { left } = await alm('p -AMPL tol=1e-11', files);
    expect(parse(left['p.sol']).x).toEqual([expect.closeTo(4, 9), expect.closeTo(3, 9)]);
  });

  it('prints as much as print_level says, with the names of .col and .row', async () => {
    const named = { ...files, 'p.col': "flow['a b']\nθ\n", 'p.row': 'demand\ncost\n' };
    expect(await alm('p -AMPL print_level=0 sb=yes', named)).toMatchObject({ out: '', err: '' });
    expect((await alm('p -AMPL print_level=1', named)).out).toMatch(/^alm: optimal: .*\n$/);
    expect((await alm('p -AMPL', named)).out).toMatch(/iter[^]*flow\['a b'] +[34][^]*θ +[23][^]*demand +-[56]/);
    const [record] = (await alm('solve --json p.nl', named)).records();
    expect(record).toMatchObject({ multipliers: { demand: near(-6) }, duals: [near(6)] });
  });

  it("takes alm solve's flags as keywords, and warns of Ipopt's others", async () => {
    const words = 'p -AMPL relax=1 inner=lbfgs phi=exponential linear_solver=ma27';
    const { out, err } = await alm(words, { 'p.nl': stub({ integers: 1 }) });
    expect(out).toMatch(/optimal[^]*Φ exponential/);
    expect(err).toMatch(/warning: .*no effect.*linear_solver/);
  });

  it.each([
    ['p -AMPL max_itr=5', '', /Did you mean 'max_iter'/],
    ['p -AMPL', 'tool=1', /alm_options: unknown option 'tool'. Did you mean 'tol'/],
    ['p -AMPL tol=0,1', '', /^alm: tol: must be a number above 0, not '0,1'/],
    ['p -AMPL tol max_iter=3', '', /tol: needs a value/],
    ['p -AMPL relax=perhaps', '', /must be 0 or 1/],
    ['p -AMPL option_file_name=bad.opt', '', /bad.opt:2: max_iter: must be a whole number/],
    ['p -AMPL objno=2', '', /p.nl: there is no objective 2: the file has 1/],
    ['p -AMPL objno=-1', '', /objno: must be a whole number/],
    ['p -AMPL obj_scaling_factor=0', '', /obj_scaling_factor: must be a finite number other than 0/],
    ['p -AMPL __proto__=1', '', /unknown option/],
    ['p.nl --json', '', /is for alm solve/],
    ['whole -AMPL relax=1 relax=0', '', /whole.nl:7: integer variables/],
    ['other -AMPL', '', /other.col:1: has too few names for 2 variables/],
    ['absent -AMPL', '', /absent.nl: cannot be read/],
    ['-AMPL', '', /name a problem/],
  ])('refuses %s %s, and writes nothing', async (words, variable, reason) => {
    const more = { 'whole.nl': stub({ integers: 1 }), 'other.nl': stub(), 'other.col': 'u\n' };
    const all = { ...files, ...more, 'bad.opt': 'tol 1e-7\nmax_iter many\n' };
    const { code, err, left } = await alm(words, all, { environment: { alm_options: variable } });
    expect(err).toMatch(reason);
    expect([code, left]).toEqual([2, all]);
  });

  it('states its version as Pyomo reads it: the second word, all numbers', async () => {
    for (const flag of ['-v', '--version']) expect((await alm(flag)).out).toMatch(/^alm \d+\.\d+\.\d+\n$/);
  });

  it('lists its keywords', async () => {
    expect((await alm('-=')).out).toMatch(/max_iter=[^]*print_level=[^]*tol [^]*max_cpu_time/);
  });
});

describe('an older STUB.sol', () => {
  const older = 'solver: done\n\nOptions\n3\n1\n1\n0\n1\n1\n2\n2\n6\n4\n3\nobjno 0 0\n';

  it.each([
    ['p -AMPL max_itr=5', stub()],
    ['p -AMPL tol=0', stub()],
    ['p -AMPL option_file_name=absent', stub()],
    ['p -AMPL plugin=./absent.js', stub()],
    ['p -AMPL lambda=1,2,3', stub()],
    ['--json p -AMPL', stub()],
    ['p.nl wantsol=1 max_itr=5', stub()],
    ['p.nl option_file_name=wants', stub()],
    ['-s p', stub().slice(0, 90)],
    ['p -AMPL', stub({ integers: 1 })],
    ['p -AMPL', undefined],
  ])('is gone once %s is refused (%#)', async (words, nl) => {
    const others = { ...(nl && { 'p.nl': nl }), wants: 'wantsol 1\nmax_itr 5\n' };
    const { code, left } = await alm(words, { ...others, 'p.sol': older });
    expect([code, left]).toEqual([2, others]);
  });

  it.each([
    ['cut short', older.slice(0, 12)],
    ['in binary', '\x06\0\0\0binary\x06\0\0\0'],
  ])('is gone too if it is %s', async (_, sol) => {
    expect((await alm('p -AMPL tol=0', { ...files, 'p.sol': sol })).left).toEqual(files);
  });

  it.each(['p.nl tol=0', 'p.nl'])('stays after %s, which asks for none', async (words) => {
    expect((await alm(words, { ...files, 'p.sol': older })).left['p.sol']).toBe(older);
  });

  it('is gone during the solve, and passes its link and its permissions to the new one', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'alm-sol-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [nl, link, target] = ['p.nl', 'p.sol', 'kept'].map((name) => join(folder, name));
    writeFileSync(nl, stub({ maximize: true }));
    writeFileSync(target, older);
    chmodSync(target, 0o600);
    symlinkSync(target, link);
    const present: boolean[] = [];
    await alm([nl, '-AMPL'], {}, { out: () => void present.push(existsSync(link)) });
    expect([present[0], lstatSync(link).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([false, true, 0o600]);
    expect(parse(readFileSync(link, 'utf8')).y).toEqual([near(-6)]);
  });
});

describe("the keywords of AMPL's solvers", () => {
  it.each(['version', 'version=1', 'version 1', 'version tol 1e-7', 'tol 1e-7 VERSION max_iter=50'])(
    '%s prints the version, and solves',
    async (words) => {
      const { out, left } = await alm(`p -AMPL print_level=0 ${words}`, files);
      expect([out, parse(left['p.sol']).code]).toEqual([(await alm('-v')).out, 0]);
    },
  );

  it('version=0 prints nothing', async () => {
    expect(await alm('p -AMPL print_level=0 version version=0', files)).toMatchObject({ code: 0, out: '' });
  });

  it.each([0, 1, 2, 3])('timing=%i chooses where the times go', async (timing) => {
    const { out, err } = await alm(`p -AMPL print_level=0 timing=${timing}`, files);
    const times = expect.stringMatching(
      /^Times \(seconds\):\n {2}read = [\d.]+\n {2}solve = [\d.]+\n {2}write = [\d.]+\n$/,
    );
    expect([out, err]).toEqual([timing & 1 ? times : '', timing & 2 ? times : '']);
  });

  it('objno chooses the objective, with its sense, and the .sol names it', async () => {
    const solWith = async (objno: number) =>
      (await alm(`p -AMPL objno=${objno}`, { 'p.nl': TWO_OBJECTIVES })).left['p.sol'];
    expect(parse(await solWith(1)).x).toEqual([near(4), near(3)]);
    expect(parse(await solWith(2), 1)).toMatchObject({ code: 0, x: [near(9), near(1)] });
    const { code, message, x } = parse(await solWith(0), -1);
    expect([code, message[0]]).toEqual([0, expect.stringContaining('objective 0.')]);
    expect(x[0] + x[1]).toBeGreaterThan(7 - 1e-5);
  });
});

describe("in Ipopt's place", () => {
  it('begins no line with a digit, which Pyomo would take for a row of its table', async () => {
    const { out } = await alm('1 -AMPL', { '1.nl': stub(), '1.col': '2nd\n3rd\n' });
    expect(out).toMatch(/^#1\.nl: [^]*\n {2}#0 +\d[^]*#2nd/);
    expect(out).not.toMatch(/^\s*\d/m);
  });

  it('keeps the sense for a positive obj_scaling_factor', async () => {
    const { err, left } = await alm('p -AMPL obj_scaling_factor=10', files);
    expect(parse(left['p.sol'])).toMatchObject({ x: [near(4), near(3)], y: [near(6)] });
    expect(err).toMatch(/only the sign of obj_scaling_factor/);
  });

  // The file's sense is the wrong one, and unbounded. The numbers are those of the right one, as Ipopt has them.
  it.each([1, -1])('reverses the sense for a negative obj_scaling_factor (sense %i)', async (sense) => {
    const nl = stub({ maximize: sense < 0 }).replace(/^O0 \d/m, `O0 ${sense < 0 ? 0 : 1}`);
    const { err, left } = await alm('p -AMPL obj_scaling_factor=-1', { 'p.nl': nl });
    expect([err, parse(left['p.sol'])]).toMatchObject([
      '',
      { code: 0, x: [near(4), near(3)], y: [near(6 * sense)], suffixes: { ipopt_zU_out: { 1: near(-4 * sense) } } },
    ]);
  });

  it('maximises a sum of squares for a negative obj_scaling_factor', async () => {
    const nl = stub({ row: '3', bounds: ['0 -10 1', '0 -3 2'] });
    const { left } = await alm('p -AMPL obj_scaling_factor=-1', { 'p.nl': nl });
    expect(parse(left['p.sol'])).toMatchObject({ code: 0, x: [near(-10), near(-3)] });
  });

  it('reads ipopt.opt unless another file, or none, is named', async () => {
    const all = { ...files, 'ipopt.opt': 'max_iter 0\nresto.tol 1e-3\nplugin ./absent.js\n', other: 'tol 1e-7\n' };
    const { out, err, left } = await alm('p -AMPL', all);
    expect(parse(left['p.sol']).code).toBe(400);
    expect(out).toContain('Using the option file ipopt.opt');
    expect(err).toMatch(/no effect here: resto.tol, plugin\n/);
    for (const word of ['option_file_name=other', 'option_file_name=""', 'max_iter=99']) {
      expect(parse((await alm(`p -AMPL ${word}`, all)).left['p.sol']).code).toBe(0);
    }
  });

  it.each([
    [stub({ bounds: ['0 2 1', '3'] }), /^alm: p.nl:\d+: .*variable 0, lower 2 and upper 1\n$/],
    [stub({ row: '0 8 7' }), /^alm: p.nl:\d+: .*constraint 0, lower 8 and upper 7\n$/],
  ])('answers crossed bounds with a message, no .sol and the exit code 0 (%#)', async (nl, message) => {
    const { code, err, left } = await alm('p -AMPL', { 'p.nl': nl, 'p.sol': 'done\n\nobjno 0 0\n' });
    expect([code, err, left]).toEqual([0, expect.stringMatching(message), { 'p.nl': nl }]);
    expect((await alm('p.nl', { 'p.nl': nl })).code).toBe(2);
  });

  it.each([
    { objective: 'v0', row: '3', bounds: ['2 -1e20', '4 0'] as [string, string] },
    { objective: 'o16 v0', row: '1 1e20', bounds: ['3', '4 0'] as [string, string] },
  ])('finds a problem unbounded if only a bound of 1e20 holds it (%#)', async (parts) => {
    expect(parse((await alm('p -AMPL', { 'p.nl': stub(parts) })).left['p.sol']).code).toBe(300);
  });
});

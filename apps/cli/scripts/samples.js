// V8 saves the bytecode of the functions that have run. These files take the usual ways through the readers and the solvers.
import { gzipSync } from 'node:zlib';

const each = (count, make) => Array.from({ length: count }, (_, k) => make(k));
const lines = (...parts) => `${parts.flat(Infinity).join('\n')}\n`;

/**
 * A covering problem with sparse rows, one dense column, and rows and columns of each kind that the presolve takes out.
 * `more` adds lines to its sections.
 */
function covering(rows, more = {}) {
  const entry = (j, k) => ` x${j} r${(j + k * (1 + (j % 13))) % rows} ${1 + ((j * (k + 3)) % 7) / 4}`;
  const parts = (make) => each(rows / 6, make);
  return lines(
    ['NAME', 'ROWS', ' N cost', each(rows, (i) => ` ${i % 5 ? 'G' : 'E'} r${i}`)],
    parts((k) => [` L single${k}`, ` E pair${k}`, ` L forcing${k}`, ` E slack${k}`, ` L idle${k}`]),
    'COLUMNS',
    each(2 * rows, (j) => [` x${j} cost ${1 + (j % 11)}`, each(3, (k) => entry(j, k))]),
    [' dense cost 900', each(rows, (i) => ` dense r${i} 1`), each(rows, (i) => ` short${i} cost 50 r${i} 1`)],
    parts((k) => [
      [` x${k} single${k} 1 pair${k} 2`, ` twin${k} pair${k} -1 r${k} 1`, ` fixed${k} r${k} 1 idle${k} 1`],
      [` off${k} forcing${k} 1 r${k} 1`, ` out${k} forcing${k} 1 cost -1`, ` spare${k} slack${k} 1 cost 1`],
      [` x${k + rows} slack${k} -1`, ` x${k + 1 + rows} slack${k} -1`],
    ]),
    ['RHS', each(rows, (i) => ` r${i} ${3 + (i % 4)}`), parts((k) => ` single${k} 2 idle${k} 5`)],
    ['RANGES', ' r1 40', 'BOUNDS', parts((k) => [` FX fixed${k} 1`, ` FR spare${k}`, ` UP x${k + 20} 3`])],
    more.bounds ?? [],
    more.quadratic ? ['QUADOBJ', more.quadratic] : [],
    'ENDATA',
  );
}

/** A convex quadratic that couples neighbours. */
const chain = (count) => each(count, (j) => [` x${j} x${j} 4`, ` x${j} x${(j + 1) % count} 1`]);

/** Minimise Σ tₖ with (tₖ, 1, xₖ) in `cone`, a bound on ‖x‖ and on each xₖ, and one equation. */
function conic(count, cone, header = []) {
  const counted = (keyword, entries) => [keyword, entries.flat().length, entries];
  const norm = 3 * count;
  return lines(
    ['VER', 3, header, 'OBJSENSE', 'MIN', 'VAR', `${2 * count} 1`, `F ${2 * count}`],
    ['CON', `${5 * count + 2} ${count + 3}`, each(count, () => `${cone} 3`), `Q ${count + 1}`, `L+ ${count}`, 'L= 1'],
    counted(
      'OBJACOORD',
      each(count, (k) => `${count + k} ${1 + (k % 3)}`),
    ),
    counted(
      'ACOORD',
      each(count, (k) => [
        ...[`${3 * k} ${count + k} 1`, `${3 * k + 2} ${k} 1`],
        ...[`${norm + 1 + k} ${k} 1`, `${4 * count + 1 + k} ${k} 1`, `${5 * count + 1} ${k} 1`],
      ]),
    ),
    counted('BCOORD', [each(count, (k) => `${3 * k + 1} 1`), `${norm} ${count}`, `${5 * count + 1} ${-count}`]),
  );
}

/** The max-cut relaxation of a ring, with a further constraint on one entry off the diagonal. */
function ring(order) {
  return lines(
    [order + 1, 1, order, `${'1 '.repeat(order)}0`],
    `${order + 1} 1 1 ${order / 2} 1`,
    each(order, (i) => [`${i + 1} 1 ${i + 1} ${i + 1} 1`, `0 1 ${i + 1} ${((i + 7) % order) + 1} -1`]),
  );
}

/** Lovász's number of a cycle, with a dense constant term, beside a diagonal block. */
function theta(order) {
  return lines(
    [order + 1, 2, `${order} -1`, `1${' 0'.repeat(order)}`, '1 2 1 1 1'],
    each(order, (i) => [
      each(i + 1, (j) => `0 1 ${j + 1} ${i + 1} 1`),
      [`1 1 ${i + 1} ${i + 1} 1`, `${i + 2} 1 ${i + 1} ${((i + 1) % order) + 1} 1`],
    ]),
  );
}

export const SOLVABLE = {
  'curved.yaml': `# A comment.
parameters:
  area: 2.5
variables:
  x: { size: 3, lower: 0.1, upper: 5, start: [1, 2, 3] }
  y:
    start: 1
minimize: sum((x - 2)^2) * exp(y / 9) + x[0] * y^2 - log(x[1])
constraints:
  volume: prod(x) >= 9
  face: "x[0] * x[1] + y == area"
`,
  'fit.json': JSON.stringify({
    variables: { a: { start: 1 }, k: { start: 1 } },
    minimize: 'sum((a * exp(-k * [0, 1, 2]) - [4, 2, 1.1])^2)',
  }),
  // Minimise x + y subject to x·y ≥ 1 and x, y ≥ 0.
  'product.nl': [
    ...['g3 1 1 0', '2 1 1 0 0', '1 0', '0 0', '2 0 0', '0 0 0 1', '0 0 0 0 0', '2 2', '0 0', '0 0 0 0 0'],
    ...['C0', 'o2', 'v0', 'v1', 'O0 0', 'n0', 'x2', '0 2', '1 3', 'r', '2 1', 'b', '2 0', '2 0', 'k1', '1'],
    ...['J0 2', '0 0', '1 0', 'G0 2', '0 1', '1 1', ''],
  ].join('\n'),
  'covering.mps.gz': gzipSync(covering(240)),
  'covering.qps': covering(60, { quadratic: chain(40) }),
  'small.lp': 'max\n 3 x + 5 y\nst\n a: x + 2 y <= 12\n b: 3 x + 2 y <= 18\nbounds\n x <= 4\nend\n',
  'exponential.cbf': conic(60, 'EXP'),
  'power.cbf': conic(4, '@0:POW', ['POWCONES', '1 2', 2, 1, 2]),
  // Minimise exp(x) over x ≥ 1, with variables that are in the cone themselves.
  'copies.cbf': lines(
    ['VER', 3, 'OBJSENSE', 'MIN', 'VAR', '4 2', 'EXP 3', 'F 1', 'CON', '3 2', 'L= 2', 'L+ 1', 'OBJACOORD', 1, '0 1'],
    ['ACOORD', 4, '0 1 1', '1 2 1', '1 3 -1', '2 3 1', 'BCOORD', 2, '0 -1', '2 -1'],
  ),
  'rotated.cbf': conic(30, 'QR'),
  'theta.dat-s': theta(50),
  'ring.dat-s': ring(100),
};

export const UNSOLVABLE = {
  'infeasible.mps': covering(60, {
    bounds: [' UP dense 0.1', each(120, (j) => ` UP x${j} 0.3`), each(60, (i) => ` UP short${i} 0.1`)],
  }),
  'clash.lp': 'min\n x\nst\n x + y + z >= 3\n x + 2 y + z <= 1\n 2 x + y + z <= 1\n x + y + 2 z <= 1\nend\n',
  'unbounded.lp': 'max\n x + y\nst\n x - y <= 1\n x - 2 y <= 3\nend\n',
};

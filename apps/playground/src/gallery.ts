import { BLANK, type Setup } from './setup.js';

const entry = (title: string, fields: Partial<Setup>): { title: string; setup: Setup } => ({
  title,
  setup: { ...BLANK, ...fields },
});

/** The textbook method. The default one often starts with a huge c and holds λ near 0, which leaves little to see. */
const CLASSICAL = { inner: 'lbfgs', multipliers: 'first-order', penalty: 'on-progress', c: '1' };

/** The first entry is what the page opens with. */
export const GALLERY = [
  entry('A valley cut by a disc', {
    model: `# The lowest point of a curved valley,
# in the unit disc and under a line.
variables:
  x: { start: -1 }
  y: { start: 1.2 }
minimize: (1.5 - x)^2 + 2 * (y - x^2)^2
constraints:
  disc: x^2 + y^2 <= 1
  line: y <= 1.4 - x
`,
    ...CLASSICAL,
  }),
  entry('Example 20: no dual solution', {
    model: `# There is no duality gap, and yet no optimal
# dual solution: Θ(0, c) = -1 - 2 / (c - 2)
# only tends to f* = -1. See Duality.
variables:
  x: { start: 0.5 }
minimize: -x^2
constraints:
  right: x - 1 <= 0
  left: -x - 1 <= 0
`,
    phi: 'hpr',
    lambda: '0',
    c: '4',
  }),
  entry('Example 21: an exact penalty', {
    model: `# With the sharp Lagrangian, Θ(λ, c) is 0 if
# c ≥ |λ - 1|, and otherwise -∞. See Duality.
variables:
  x: { start: -1 }
minimize: -x
constraints:
  limit: x <= 0
`,
    phi: 'sharp',
    c: '2',
    asWritten: 'yes',
  }),
  entry('Example 22: Table 1', {
    model: `# Global minima of ℒ swing between the two
# solutions while c grows. The first ten rows
# under Iterations are the paper's Table 1.
# The first λ is nudged by 1e-6, to break a tie
# between x = 2 and x = -2 as the paper does.
variables:
  x: { start: 0, lower: -10, upper: 10 }
minimize: -x^2
constraints:
  right: x - 1 <= 0
  left: -x - 1 <= 0
`,
    phi: 'hpr',
    inner: 'global',
    multipliers: 'first-order',
    penalty: 'on-progress:tau=0.9,gamma=2,measure=updated',
    schedule: 'constant',
    lambda: '0.999999, 1',
    c: '3',
    unscaled: 'yes',
  }),
  entry('A duality gap', {
    model: `# Only y = 0 is feasible, so f* = 1, but Θ* = 0.
# The iterates run off to infinity. See Duality.
variables:
  x: { start: 1 }
  y: {}
minimize: exp(-y)
constraints:
  cone: soc(x, x, y)
`,
  }),
  entry('A second-order cone', {
    model: `# The point of the cone t ≥ |u| nearest to (1, 3)
# is (2, 2), at a squared distance of 2.
variables:
  t: { start: 3 }
  u: { start: -1 }
minimize: (t - 1)^2 + (u - 3)^2
constraints:
  cone: soc(t, u)
convex: true
`,
    ...CLASSICAL,
  }),
  entry('A matrix inequality', {
    model: `# The least quadratic Lyapunov function
# x'Px that proves x' = Ax stable.
parameters:
  A: [[0, 1], [-2, -3]]
variables:
  P: { size: 2, symmetric: true }
minimize: trace(P)
constraints:
  decay: nsd(matmul(transpose(A), P) + matmul(P, A) + eye(2))
  positive: psd(P)
convex: true
`,
    ...CLASSICAL,
  }),
  entry('The obstacle problem', {
    model: `# A string, fixed at 0 and 1, sags onto a
# floor, whose push is the multiplier.
parameters:
  n: 100 # inner nodes
  h: 1 / (n + 1)
  load: 10
  depth: 0.5
variables:
  u: { size: n, weights: h }
minimize: h * sum((diff(concat(0, u, 0)) / h)^2) / 2 + h * sum(load * u)
constraints:
  floor: { formula: u >= -depth, weights: h }
convex: true
`,
    ...CLASSICAL,
    inner: 'newton',
  }),
  entry('A drinks can', {
    model: `# The 330 ml can with the least metal.
# Its ends are twice as thick as its wall.
variables:
  radius: { lower: 1, start: 5 }
  height: { lower: 1, start: 5 }
minimize: 2 * pi * radius * height + 4 * pi * radius^2
constraints:
  volume: pi * radius^2 * height >= 330
  grip: 2 * radius <= 7
`,
    ...CLASSICAL,
  }),
  entry('A transport plan', {
    model: `# The cheapest way to supply three
# markets from two plants. Choose a
# table above to edit it.
tables:
  plants: plants.csv
  markets: markets.csv
  routes: { file: routes.csv, key: [plant, market] }
variables:
  ship: { over: routes, lower: 0 }
minimize: sum(routes.cost * ship)
constraints:
  supply: sumBy(ship, routes.plant, plants.name) <= plants.capacity
  demand: sumBy(ship, routes.market, markets.name) >= markets.demand
convex: true
`,
    attachments: [
      { name: 'plants.csv', content: 'name,capacity\nLyon,350\nLeipzig,600\n' },
      { name: 'markets.csv', content: 'name,demand\nMilan,325\nMadrid,275\nWarsaw,300\n' },
      {
        name: 'routes.csv',
        content: `plant,market,cost
Lyon,Milan,4
Lyon,Madrid,12
Lyon,Warsaw,16
Leipzig,Milan,9
Leipzig,Madrid,21
Leipzig,Warsaw,7
`,
      },
    ],
  }),
  entry('Kinks: the fairest meeting point', {
    model: `# Where on a street grid is the longest
# of three walks shortest? The kinks of
# max and abs become smooth constraints.
parameters:
  east: [0, 6, 1]
  north: [0, 2, 7]
variables:
  x: {}
  y: {}
minimize: max(abs(x - east) + abs(y - north))
`,
  }),
  entry('A fit: cooling tea', {
    fit: 'yes',
    file: 'tea.csv',
    model: `# Made-up readings, in °C.
minutes,degrees
0,90.3
2,79.2
4,70.9
6,62.6
8,56.5
10,50.6
15,40.9
20,33.7
25,29.5
30,26.0
40,23.1
50,21.5
`,
    curve: 'degrees = room + rise * exp(-k * minutes)',
    start: 'room = 20, rise = 60, k = 0.1',
  }),
];

/** What **New model** opens. */
export const NEW_MODEL: Setup = {
  ...BLANK,
  model: `variables:
  x: { lower: 0 }
  y: { lower: 0 }
minimize: (x - 1)^2 + (y - 2)^2
constraints:
  total: x + y <= 2
`,
};

/** What **New fit** opens. */
export const NEW_FIT: Setup = {
  ...BLANK,
  fit: 'yes',
  file: 'data.csv',
  model: 'x,y\n1,2.9\n2,5.2\n3,6.8\n4,9.1\n',
  curve: 'y = a * x + b',
};

import { compile, solve } from 'alm';

const assets = ['bonds', 'property', 'shares', 'gold'];
const held = [0.4, 0.3, 0.2, 0.1];

const problem = compile({
  parameters: {
    held,
    returns: [0.03, 0.055, 0.08, 0.035],
    covariance: [
      [0.0025, 0.001, 0.0009, 0.0005],
      [0.001, 0.0144, 0.0108, 0.0009],
      [0.0009, 0.0108, 0.0324, -0.0013],
      [0.0005, 0.0009, -0.0013, 0.0225],
    ],
    fee: 0.005, // for each unit that is bought or sold
    aversion: 1, // how much return we would give up to avoid a unit of variance
  },
  variables: { share: { size: 4, lower: 0, start: 'held' } },
  define: {
    variance: 'matmul(share, covariance, share)',
    income: 'dot(returns, share) - fee * sum(abs(share - held))',
  },
  maximize: 'income - aversion * variance',
  constraints: { budget: 'sum(share) == 1' },
});

const percent = (part) => `${(100 * part).toFixed(1)}%`;
const plans = [0.5, 1, 1.5, 2, 3, 5].map((aversion) => {
  const { status, values, defined } = solve(problem.setParameters({ aversion }));
  const shares = values.share.map((share, i) => `${assets[i]} ${percent(share)}`);
  console.log(`aversion ${aversion}: ${status}, income ${percent(defined.income)}, ${shares.join(', ')}`);
  return { aversion, shares: values.share };
});

export { assets, plans };

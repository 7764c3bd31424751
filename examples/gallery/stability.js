import { solve } from 'alm';

// A mass on a spring, whose stiffness may jump between 1 and 3 at any time. The state is [position, speed].
const modes = [1, 3].map((stiffness) => [
  [0, 1],
  [-stiffness, -1],
]);

const { status, values } = solve({
  parameters: { A: modes[0], B: modes[1] },
  variables: { P: { size: 2, symmetric: true } },
  minimize: 'trace(P)',
  constraints: {
    positive: 'psd(P - eye(2))',
    soft: 'nsd(matmul(transpose(A), P) + matmul(P, A) + 0.1 * P)',
    stiff: 'nsd(matmul(transpose(B), P) + matmul(P, B) + 0.1 * P)',
  },
});

console.log(status);
for (const row of values.P) console.log(row.map((entry) => entry.toFixed(3)).join(' '));

export { modes, values };

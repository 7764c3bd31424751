import { compile, solve } from 'alm';

const post = { x: 1.2, y: 0.9, radius: 0.3 };

const problem = compile({
  parameters: { lengths: [1, 0.8, 0.6, 0.4], target: [0, 0], before: [0, 0.3, 0.3, 0.3] },
  variables: { bend: { size: 4, lower: -1.5, upper: 1.5, start: 'before' } },
  define: {
    heading: 'cumsum(bend)',
    x: 'cumsum(lengths * cos(heading))', // the far end of each link
    y: 'cumsum(lengths * sin(heading))',
  },
  minimize: 'sum((bend - before)^2)',
  constraints: {
    reach: '[x[-1], y[-1]] == target',
    clear: `(x - ${post.x})^2 + (y - ${post.y})^2 >= ${post.radius + 0.2}^2`,
  },
});

const degrees = (angle) => `${Math.round((angle * 180) / Math.PI)}°`;
const poses = [
  [2.5, 0.6],
  [2.2, 1.2],
  [1.9, 1.5],
  [1.55, 1.55],
].map((target) => {
  const { status, values, defined } = solve(problem.setParameters({ target }));
  problem.setParameters({ before: values.bend });
  console.log(`to (${target.join(', ')}): ${status}, bends ${values.bend.map(degrees).join(' ')}`);
  return defined;
});

export { poses, post };

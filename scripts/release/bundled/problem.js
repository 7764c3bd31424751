// The number nearest to `target` that is at most 3.
export default ({ target }) => ({
  start: [0],
  minimize: ([x]) => (x - target) ** 2,
  constraints: { limit: { value: ([x]) => x, upper: 3 } },
});

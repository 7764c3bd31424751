import { solve } from 'alm';

// How many of a town's 1,000 people were ill, counted every second day.
const counted = [4, 9, 29, 64, 146, 235, 303, 289, 251, 184, 141, 94, 68, 43, 31];

/** The number of people who are ill, at every tenth of a day. ALM never looks inside this function. */
function epidemic({ infection, recovery, first }) {
  let [healthy, ill] = [1000 - first, first];
  const course = [ill];
  for (let step = 0; step < 280; step++) {
    const caught = (0.1 * infection * healthy * ill) / 1000;
    [healthy, ill] = [healthy - caught, ill + caught - 0.1 * recovery * ill];
    course.push(ill);
  }
  return course;
}

const { status, values, standardErrors } = solve(
  {
    variables: {
      infection: { lower: 0, upper: 5, start: 1 },
      recovery: { lower: 0, upper: 1, start: 0.5 },
      first: { lower: 0, upper: 100, start: 1 },
    },
    minimize: {
      residuals(rates) {
        const course = epidemic(rates);
        return counted.map((count, i) => (course[20 * i] - count) / Math.sqrt(count));
      },
    },
  },
  { standardErrors: true },
);

console.log(status);
for (const name in values) console.log(`${name} ${values[name].toFixed(3)} ± ${standardErrors[name].toFixed(3)}`);

export { counted, epidemic, values };

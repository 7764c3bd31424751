// A user's program, for a page or for Node. It prints the solution or the error of each job.
import { solveMany } from '@alm/parallel';

const jobs = [
  { problem: { variables: { x: {} }, minimize: '(x - 2)^2' } },
  { problem: { content: 'variables: { x: {} }\nminimize: (x + 1)^2' } },
  { problem: { module: './problem.js' }, parameters: { target: 5 } },
  { problem: { module: './absent.js' } },
];

async function solveAll() {
  const answers = [];
  for await (const { result, error } of solveMany(jobs)) answers.push(error?.message ?? result.x[0]);
  return answers;
}

solveAll().then((answers) => console.log(JSON.stringify(answers)));

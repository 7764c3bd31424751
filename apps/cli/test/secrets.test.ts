import { expect, it } from 'vitest';
import { alm } from './run.js';

const URL = 'redis://user:hunter2@127.0.0.1:1/0';

it.each([
  `solve ${URL}`,
  `solve --json m.yaml ${URL}`,
  `solve m.yaml --output ${URL}`,
  `solve m.yaml --jobs=${URL}`,
  `solve m.yaml -- --redis ${URL}`,
  `sweep ${URL} --vary a=1,2`,
  `worker --${URL}`,
  `dual m.yaml --plugin rediss://:hunter2@host`,
  `solve redis:/:hunter2@host`,
  `--redis=${URL} worker`,
  `stub -AMPL --redis=${URL}`,
  `help ${URL}`,
  URL,
])('never echoes the password in: alm %s', async (words) => {
  const { code, out, err } = await alm(words, { 'm.yaml': 'variables: { x: {} }\nminimize: x^2' });
  expect([code, out]).toEqual([2, '']);
  expect(err).toMatch(/is a URL with a password, which belongs after --redis/);
  expect(err).not.toMatch(/hunter2/);
});

import { expect, it } from 'vitest';
import { alm } from './run.js';

const FILES = {
  'a.yaml': 'variables:\n  u: { size: 2, lower: 0, upper: 1 }\n  t: { lower: 0 }\nminimize: sum(u) + t\n',
  'b.json': '{ "format": "other" }',
};

it.each([
  ['--inner global', 'and t lacks one (the command takes --box=LOW,HIGH)'],
  ['--warm-start b.json', 'alm solve --output writes one'],
  ['--penalty geometric:gamma=0', 'must be a number above 1, not 0'],
])('advises on %s', async (flags, advice) => expect((await alm(`solve a.yaml ${flags}`, FILES)).err).toContain(advice));

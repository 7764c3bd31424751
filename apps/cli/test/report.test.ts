import { expect, it } from 'vitest';
import { alm } from './run.js';

const model = 'variables: { x: {} }\nminimize: (x - 3)^2\nconstraints:\n  top: x <= 1\n';

it('writes one page for all the files, with the reason for any that cannot be read', async () => {
  const files = { 'a.yaml': model, 'b.yaml': model.replace('(x', '(z') };
  const { code, left, records } = await alm('solve a.yaml b.yaml --json --report run.html', files);
  expect([code, records().map(({ status }) => status)]).toEqual([2, ['optimal', 'error']]);
  const page = left['run.html'];
  expect(page).toMatch(
    /<h1>Minimise \(x - 3\)\^2<\/h1>.*a\.yaml.*optimal.*Residuals.*<svg.*<h1>b\.yaml<\/h1>.*b\.yaml:2:12/s,
  );
  expect(Number(/>top<\/th><td>([^<]+)/.exec(page)?.[1])).toBeCloseTo(4, 4);
  expect(page).not.toMatch(/<script|\b(src=|href=(?!"data:))/);
});

it.each([
  ['--report a.yaml', 'would overwrite a.yaml'],
  ['--report b.yaml', 'must name an .html file'],
  ['--report run.html --output run.html', 'would overwrite run.html'],
  ['--report missing/run.html', 'its folder does not exist'],
])('refuses %s before solving', async (flags, reason) => {
  const files = { 'a.yaml': model, 'b.yaml': model };
  const { code, out, err, left } = await alm(`solve a.yaml ${flags}`, files);
  expect([code, out, left]).toEqual([2, '', files]);
  expect(err).toContain(reason);
});

it('holds the model and the flags that bear on the answer', async () => {
  const files = { 'a.yaml': `# A capped parabola.\n${model}` };
  const { left } = await alm('solve a.yaml --tolerance 1e-8 --no-polish --json --report run.html', files);
  expect(left['run.html']).toMatch(/<h1>A capped parabola<\/h1>.*top: x &#60;= 1\n<\/code>/s);
  const settings = Array.from(left['run.html'].matchAll(/<dt>(--.*?)<\/dt><dd>(.*?)</g), (found) => found.slice(1));
  expect(settings).toEqual([
    ['--tolerance', '1e-8'],
    ['--no-polish', 'on'],
  ]);
});

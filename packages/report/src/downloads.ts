// A page without scripts holds its downloads in their links.
import type { Result } from '@alm/core';
import { element, type Markup } from './markup.js';
import { flatten, quantities } from './quantities.js';
import { resultCsv } from './result-csv.js';

/** The two files take some 150 bytes of the page for each entry. Beyond this many, the entries are there as text only. */
const MOST_ENTRIES = 100_000;
/** Bytes become characters this many at a time, which is within any engine's limit on arguments. */
const CHUNK = 8192;

export function downloads({ history: _, ...answer }: Result): Markup | false {
  const all = (['variables', 'constraints', 'defined'] as const).flatMap((kind) => quantities(answer, kind));
  if (all.reduce((sum, { value }) => sum + flatten(value).length, 0) > MOST_ENTRIES) return false;
  const json = JSON.stringify(answer, (_key, value: unknown) =>
    typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
  );
  const [asCsv, asJson] = [link('CSV', 'text/csv', resultCsv(answer)), link('JSON', 'application/json', json)];
  return element('p', {}, 'Download the result, with every digit, as ', asCsv, ' or ', asJson, '.');
}

function link(format: string, type: string, text: string): Markup {
  const bytes = new TextEncoder().encode(text);
  let binary = '';
  for (let at = 0; at < bytes.length; at += CHUNK) binary += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  return element(
    'a',
    { download: `result.${format.toLowerCase()}`, href: `data:${type};base64,${btoa(binary)}` },
    format,
  );
}

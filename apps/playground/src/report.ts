import type { Result } from '@alm/core';
import { readableText } from '@alm/formats';
import { headingOf, LONGEST_MODEL, reportPage } from '@alm/report';
import { GALLERY } from './gallery.js';
import { BLANK, changedSettings, SETTINGS, type Setup } from './setup.js';
import type { Run } from './use-run.js';

/** The page that holds a run's question and its answer. */
export function reportOf({ setup, outline, trace }: Run, result: Result): string {
  const model = setup.bytes ? readableText(setup.bytes, LONGEST_MODEL) : setup.model;
  const maximize = outline?.maximize;
  const title = GALLERY.find((entry) => entry.setup.model === model)?.title ?? headingOf(model, result, maximize);
  const file = setup.file === BLANK.file ? undefined : setup.file;
  return reportPage([{ title, file, model, settings: settingsOf(setup), result, maximize, trace }]);
}

/** Those that are not the defaults. */
function settingsOf(setup: Setup): [string, string][] {
  const chosen = changedSettings(setup).map((key): [string, string] => [SETTINGS[key], setup[key]]);
  const typed: [string, string][] = [
    ['The typed Φ', setup.formula],
    ['Its domain', setup.limit && `c·y < ${setup.limit}`],
    ['Its λ may be negative', setup.anySign && 'yes'],
  ];
  const isTyped = setup.phi === 'typed' || /phi"?: *["']?typed/.test(setup.model);
  return [...chosen, ...(isTyped ? typed : [])].filter(([, value]) => value !== '');
}

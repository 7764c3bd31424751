// What a report says of the question, as against the answer: its heading, the model and the settings.
import type { Result } from '@alm/core';
import { element, type Markup } from './markup.js';
import { counted } from './numbers.js';

/** A report holds a model of up to this many bytes. */
export const LONGEST_MODEL = 2_000_000;

/** A heading is cut to this many characters. */
const LONGEST_HEADING = 120;
/** A heading is looked for in this many characters of a model. */
const SEARCHED = 20_000;
/** A comment for a program, such as an editor's line that names a schema, or a copyright notice. */
const DIRECTIVE = /^(?:!|-\*-|yaml-language-server|\$schema|vim?:|spdx-|copyright\b|©)/i;
/** An objective that stands on the line of its key, in YAML or JSON. */
const OBJECTIVE = /(?:^|[{,] *|^ +(?="))"?(min|max)imi[sz]e"? *: *(?:"([^"\n]+)"|'([^'\n]+)'|([^\s"'|>{[#&*][^#\n]*))/m;

/** The first sentence of the comment that opens the model, or else its objective, or else its size. */
export function headingOf(model: string | undefined, result: Result, maximize = false): string {
  const start = model?.slice(0, SEARCHED) ?? '';
  const [, sense, ...formula] = OBJECTIVE.exec(start) ?? [];
  const heading =
    firstSentence(start) ||
    (sense && `${sense === 'max' ? 'Maximise' : 'Minimise'} ${formula.join('').trim()}`) ||
    `A ${maximize ? 'maximisation' : 'minimisation'} in ${counted(result.x.length, 'variable')}`;
  const letters = [...heading];
  return letters.length > LONGEST_HEADING ? `${letters.slice(0, LONGEST_HEADING - 1).join('')}…` : heading;
}

function firstSentence(model: string): string {
  const words: string[] = [];
  for (const line of model.split('\n').map((each) => each.trim())) {
    const comment = line.startsWith('#') ? line.replace(/^#+/, '').trim() : undefined;
    if (comment && /\p{L}/u.test(comment) && !DIRECTIVE.test(comment)) words.push(comment);
    else if (words.length > 0 || (comment === undefined && line !== '' && line !== '---')) break;
  }
  return words.join(' ').split(/\.(?: (?!\p{Ll}|\d)|$)/u)[0];
}

const part = (title: string, content: Markup): Markup =>
  element('details.listing', { open: 'open' }, element('summary', {}, title), content);

export function modelPart(model: string | undefined): Markup {
  if (model === undefined)
    return part('Model', element('p.quiet', {}, 'It is left out, since its file is binary, very long or not on disk.'));
  return part('Model', element('pre.source.scroll.tall', { tabindex: 0 }, element('code', {}, model)));
}

export function settingsPart(settings: readonly (readonly [string, string])[]): Markup {
  if (settings.length === 0) return part('Settings', element('p', {}, 'All were the defaults.'));
  const facts = settings.map(([name, value]) => element('div', {}, element('dt', {}, name), element('dd', {}, value)));
  return part(
    'Settings',
    element('div', {}, element('dl.settings', {}, facts), element('p.aside', {}, 'All others were the defaults.')),
  );
}

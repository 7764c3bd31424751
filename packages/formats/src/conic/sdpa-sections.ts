import { AlmError } from '@alm/core';
import { INTEGERS, RANK_ONE, relaxable } from '../relax.js';

/**
 * SCIP-SDP adds sections to the format that other readers take for comments: a line `*INTEGER` or `*RANK1`, and then
 * a line such as `*3` for each variable or block. With a blank after its star, such a line must hold nothing else, so
 * that a comment in prose is not mistaken for one.
 */
const HEADING = /^[ \t]*\*(?:INTEGER|RANK1|[ \t]+(?:INTEGER|RANK1)[ \t]*$)/gim;
const MEMBER = /^[ \t]*\*(?:\d|[ \t]+\d+[ \t]*$)/gm;
/** A line that is neither blank nor a comment ends a section. */
const DATA = /^[ \t]*[^*"\s]/m;

/** Refuses a file that asks for integer variables or matrices of rank one. */
export function refuseSections(text: string, file?: string): void {
  const headings = [...text.matchAll(HEADING)];
  headings.forEach(({ 0: heading, index }, k) => {
    const [section] = text.slice(index, headings.at(k + 1)?.index).split(DATA, 1);
    const count = section.match(MEMBER)?.length ?? 0;
    if (count === 0) return;
    const reason = relaxable(/INTEGER/i.test(heading) ? INTEGERS : RANK_ONE, count);
    throw new AlmError('unsupported', reason, { file, line: text.slice(0, index).split('\n').length });
  });
}

import { csvLine, listingHeading, listingRows, type Listing } from '@alm/report';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { draw } from './drawing.js';
import { CopyButton } from './copy-button.js';
import { download } from '../models/page.js';

/** Rows on the screen at a time. */
const PAGE = 100;
/** A table with more rows than this has tools to search it. */
const SHORT = 12;

/** A table of any length, a page at a time. It can be searched by its labels, copied and downloaded. */
export function PagedListing({ listing }: { listing: Listing }): VNode {
  const [open, setOpen] = useState(listing.open);
  return (
    <details class="listing" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      {draw(listingHeading(listing))}
      {open && <Pages listing={listing} />}
    </details>
  );
}

function Pages({ listing }: { listing: Listing }): VNode {
  const [sought, setSought] = useState('');
  const [nonzero, setNonzero] = useState(false);
  const [wanted, setWanted] = useState(0);
  const rows = useMemo(() => matching(listing, sought, nonzero), [listing, sought, nonzero]);
  const last = Math.max(0, Math.ceil(rows.length / PAGE) - 1);
  const page = Math.min(wanted, last);
  const shown = rows.slice(page * PAGE, (page + 1) * PAGE);
  const turn = (label: string, sign: string, to: number): VNode => (
    <button aria-label={label} title={label} aria-disabled={to === page} onClick={() => setWanted(to)}>
      {sign}
    </button>
  );
  const csv = (): string => csvLine(listing.titles) + rows.map((row) => csvLine(listing.cells(row))).join('');
  return (
    <div class="pages">
      {listing.size > SHORT && (
        <div class="row">
          <input
            aria-label="Find by label or index"
            placeholder="Find by label or index"
            value={sought}
            onInput={(event) => (setSought(event.currentTarget.value), setWanted(0))}
          />
          <label class="tick">
            <input type="checkbox" checked={nonzero} onChange={() => (setNonzero(!nonzero), setWanted(0))} /> Hide zeros
          </label>
        </div>
      )}
      {/* With a new key, a new page begins scrolled to its top. */}
      <div key={page}>{draw(listingRows(listing, shown))}</div>
      <div class="row">
        {last > 0 && [
          turn('First page', '«', 0),
          turn('Previous page', '‹', Math.max(0, page - 1)),
          turn('Next page', '›', Math.min(last, page + 1)),
          turn('Last page', '»', last),
        ]}
        {shown.length < listing.size && (
          <span class="quiet" aria-live="polite">
            {rows.length === 0
              ? 'No entry matches'
              : `${page * PAGE + 1} to ${page * PAGE + shown.length} of ${rows.length}`}
          </span>
        )}
        <CopyButton label="Copy table" text={csv} />
        <button onClick={() => download(`${listing.quantity.name}.csv`, `\ufeff${csv()}`)}>Download table</button>
      </div>
    </div>
  );
}

/** The rows whose labels have each of the words. A label that is a number must equal its word. */
function matching({ size, labels, cells, values }: Listing, sought: string, nonzero: boolean): number[] {
  const words = sought
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  const matches = (row: number): boolean => {
    const own = cells(row).slice(0, labels);
    return words.every((word) =>
      own.some((label) => (typeof label === 'string' ? label.toLowerCase().includes(word) : `${label}` === word)),
    );
  };
  const all = Array.from({ length: size }, (_, row) => row);
  return all.filter((row) => !(nonzero && values[row] === 0) && (words.length === 0 || matches(row)));
}

// The page's address, its width, and what is dropped on it.
import { wholeFragment, type Setup } from '../setup.js';

/** Whether the model and the views stand side by side, as style.css has it. */
export const isWide = (): boolean => matchMedia('(min-width: 900px)').matches;

/** Browsers limit how often the address may change, so it follows the typing after this many milliseconds. */
const ADDRESS_DELAY = 400;
let timer: ReturnType<typeof setTimeout> | undefined;

/** The stored model that this entry of the browser's history shows. It may be newer than the address. */
export const addressedId = (): string | undefined => (history.state as { id?: string } | null)?.id;

/** Puts the set-up in the address. That can wait only if a reload would find the same stored model anyway. */
export function showInAddress(setup: Setup, view: string, id: string | undefined, canWait: boolean): void {
  const write = (): void => {
    try {
      const fragment = wholeFragment(setup, view) ?? `#view=${view}`;
      if (fragment !== location.hash || id !== addressedId()) history.replaceState({ id }, '', fragment);
    } catch {
      // Some browsers throw at their limit. The timer tries again.
    }
  };
  if (!canWait || id === undefined || id !== addressedId()) write();
  clearTimeout(timer);
  // An address that the user has entered meanwhile is left alone.
  const { hash } = location;
  timer = setTimeout(() => location.hash === hash && write(), ADDRESS_DELAY);
}

/** Files may be dropped anywhere. Capturing keeps the editor from pasting them. */
export function onDrop(take: (files: File[]) => void): void {
  const listener = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === 'drop') take(Array.from(event.dataTransfer.files));
  };
  addEventListener('dragover', listener, true);
  addEventListener('drop', listener, true);
}

export function download(name: string, content: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href));
}

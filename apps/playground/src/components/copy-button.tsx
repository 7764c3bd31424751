import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

/** How long a button says that it has copied. */
const NOTE_MILLISECONDS = 2000;

/** Copies what `text` gives. */
export function CopyButton({ label, text }: { label: string; text: () => string }): VNode {
  const [note, setNote] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setNote(undefined), NOTE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [note]);
  const copy = async (): Promise<void> => {
    try {
      // A byte-order mark belongs in a file only.
      await navigator.clipboard.writeText(text().replace(/^\ufeff/, ''));
      setNote('Copied');
    } catch {
      setNote('The browser forbids copying');
    }
  };
  return (
    <button aria-live="polite" onClick={copy}>
      {note ?? label}
    </button>
  );
}

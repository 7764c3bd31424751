import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { GALLERY, NEW_FIT, NEW_MODEL } from '../gallery.js';
import { titleOf } from './editing.js';
import type { Refusal } from './library.js';
import type { Workspace } from './workspace.js';

const REFUSALS: Record<Refusal, string> = {
  full: "The browser's storage is full. Delete models that you no longer need, or download those marked “not kept”: they go when the page is closed.",
  forbidden:
    'This browser lets the page store nothing. Download your models, or copy their links: those marked “not kept” go when the page is closed.',
};

/** Chooses among the user's models and the gallery, and says what became of them. */
export function ModelList({ workspace }: { workspace: Workspace }): VNode {
  const chooser = useRef<HTMLInputElement>(null);
  const { id, setup, library } = workspace;
  const own = library.list();
  const entry = id ? -1 : GALLERY.findIndex((one) => one.setup.model === setup.model);
  const value = own.some((one) => one.id === id) ? id : String(entry);
  const choose = (chosen: string): void => {
    if (/^\d+$/.test(chosen)) workspace.openSample(GALLERY[+chosen].setup);
    else void workspace.openOwn(chosen);
  };
  return (
    <>
      <div class="row picker">
        <select
          aria-label="Gallery and saved work"
          value={value}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          {value === '-1' && (
            <option value="-1">{id ? titleOf(setup) : setup.fit ? 'A new fit' : 'A new model'}</option>
          )}
          {own.length > 0 && (
            <optgroup label="Your models">
              {own.map((one) => (
                <option key={one.id} value={one.id}>
                  {one.title}
                </option>
              ))}
            </optgroup>
          )}
          <optgroup label="Gallery">
            {GALLERY.map(({ title }, k) => (
              <option value={k}>{title}</option>
            ))}
          </optgroup>
        </select>
        <button onClick={() => workspace.openSample(NEW_MODEL)}>New model</button>
        <button onClick={() => workspace.openSample(NEW_FIT)}>New fit</button>
        <button title="Or drop models and tables anywhere" onClick={() => chooser.current?.click()}>
          Open…
        </button>
        <span class="grow" />
        <button disabled={!id} onClick={() => void workspace.delete()}>
          Delete
        </button>
        <input
          hidden
          multiple
          type="file"
          ref={chooser}
          onChange={({ currentTarget }) => {
            void workspace.openFiles(Array.from(currentTarget.files ?? []));
            currentTarget.value = '';
          }}
        />
      </div>
      {library.refusal && (
        <p class="note unkept" role="alert">
          {REFUSALS[library.refusal]}
        </p>
      )}
    </>
  );
}

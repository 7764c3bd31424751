import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Answer } from '../channel.js';
import { Editor } from '../components/editor.js';
import type { Attachment } from '../setup.js';
import type { Checked } from '../worker/outline.js';
import { fitOf, tableLine } from './dropped.js';
import { baseName, isNameFile, mentions } from './file-names.js';
import { download } from './page.js';
import type { Workspace } from './workspace.js';

interface Props {
  readonly workspace: Workspace;
  readonly checked: Answer<Checked>;
  readonly onSubmit: () => void;
}

/** The model's files, one at a time, and what the reader makes of them. */
export function Source({ workspace, checked: { done, value, fault }, onSubmit }: Props): VNode {
  const { setup } = workspace;
  const { attachments = [] } = setup;
  const [chosen, choose] = useState<string>();
  const attached = attachments.find(({ name }) => name === chosen);
  const { name, content } = attached ?? { name: setup.file, content: setup.bytes ?? setup.model };
  const isModel = !attached && !setup.fit;
  const isHere = !fault?.file || baseName(fault.file) === baseName(name);
  const edit = (text: string): void => {
    if (!attached) return workspace.edit(text);
    workspace.update({ attachments: attachments.map((file) => (file === attached ? { name, content: text } : file)) });
  };
  const unnamed = attachments.filter(
    (file) => !setup.bytes && !isNameFile(file.name) && !mentions(setup.model, file.name),
  );

  return (
    <>
      <div class="source">
        <div class="row files">
          {[undefined, ...attachments].map((file) => (
            <button aria-pressed={file === attached} onClick={() => choose(file?.name)}>
              {file?.name ?? setup.file}
            </button>
          ))}
          <span class="grow" />
          {attached && <button onClick={() => workspace.detach(attached)}>Remove</button>}
          <button onClick={() => download(name, content)}>Save file</button>
        </div>
        {typeof content === 'string' ? (
          <Editor
            key={attached?.name ?? ''}
            isModel={isModel}
            text={content}
            fault={done && isHere ? fault : undefined}
            onChange={edit}
            onSubmit={onSubmit}
          />
        ) : (
          <p class="attachment">
            <strong>{name}</strong> has {content.length.toLocaleString('en')} bytes. It is binary or long, so it can be
            used here, but not edited or linked to.
          </p>
        )}
        <p class={`check ${fault ? 'bad' : 'quiet'}`} role="status">
          {fault?.message ?? value?.size ?? 'Reading…'}
        </p>
        {value?.warnings.map((warning) => (
          <p class="check bad">{warning}</p>
        ))}
      </div>
      {unnamed.map((table) => (
        <UnnamedTable table={table} workspace={workspace} />
      ))}
    </>
  );
}

function UnnamedTable({ table, workspace }: { table: Attachment; workspace: Workspace }): VNode {
  return (
    <p class="note">
      <span>
        To use {table.name} in the model, write <code>{`tables: { ${tableLine(table.name)} }`}</code>
      </span>
      <button onClick={() => void workspace.openNew([fitOf(table)])}>Fit a curve</button>
    </p>
  );
}

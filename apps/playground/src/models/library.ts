import { KEYS, pick, type Attachment, type Fields, type Setup } from '../setup.js';
import { isSame, titleOf } from './editing.js';
import { deleteFile, getFile, putFile } from './file-store.js';
import { deleteRecord, fileKeys, newId, readRecord, recordIds, writeRecord, type ModelRecord } from './records.js';

export type Refusal = 'full' | 'forbidden';

/** The user's own models. What the browser refuses to store stays in the list until the page is closed. */
export class Library {
  private titles = new Map<string, string>();
  /** Of each model, the revision that this tab last read or wrote. */
  private readonly revisions = new Map<string, string>();
  private readonly unkept = new Map<string, { setup: Setup; refusal: Refusal }>();
  private readonly keys = new WeakMap<Uint8Array, string>();
  private readonly refusedFiles = new WeakMap<Uint8Array, Refusal>();

  /** `onChange` hears of what changes between calls: by another tab, or by a refusal that comes late. */
  constructor(private readonly onChange: () => void) {
    this.readTitles();
    addEventListener('storage', () => (this.readTitles(), onChange()));
  }

  /** The newest first. Equal titles are numbered. */
  list(): { id: string; title: string }[] {
    const counts = new Map<string, number>();
    const numbered = [...this.titles.keys()].sort().map((id) => {
      const title = this.titles.get(id) ?? '';
      const count = (counts.get(title) ?? 0) + 1;
      counts.set(title, count);
      return { id, title: `${title}${count > 1 ? ` (${count})` : ''}${this.unkept.has(id) ? ' (not kept)' : ''}` };
    });
    return numbered.reverse();
  }

  /** Why some model is not stored. */
  get refusal(): Refusal | undefined {
    return [...this.unkept.values()][0]?.refusal;
  }

  isKept(id: string): boolean {
    return !this.unkept.has(id);
  }

  /** Returns the model's id, which is a new one if another tab has changed the model meanwhile. */
  save(setup: Setup, wanted = newId()): string {
    const before = readRecord(wanted);
    const id = before && before.revision !== this.revisions.get(wanted) ? newId() : wanted;
    const record = this.toRecord(setup);
    this.titles.set(id, record.title);
    this.unkept.delete(wanted);
    try {
      writeRecord(id, record);
      this.revisions.set(id, record.revision);
      void this.deleteUnused(fileKeys(before).filter((key) => !fileKeys(record).includes(key)));
    } catch (error) {
      this.unkept.set(id, { setup, refusal: refusalOf(error) });
    }
    const noteRefusal = (): boolean => {
      const refusal = largeContents(setup)
        .map((bytes) => this.refusedFiles.get(bytes))
        .find(Boolean);
      if (refusal && this.revisions.get(id) === record.revision) this.unkept.set(id, { setup, refusal });
      return refusal !== undefined;
    };
    // Another tab may have deleted the files with its copy of the model.
    if (!noteRefusal()) void this.storeFiles(setup).then(() => noteRefusal() && this.onChange());
    return id;
  }

  /** Saves it, unless the list has it already. */
  add(setup: Setup): string {
    for (const id of recordIds()) {
      const record = readRecord(id);
      if (!record || fileKeys(record).length > 0 || this.unkept.has(id)) continue;
      const attachments = record.attachments.map(({ name, text = '' }) => ({ name, content: text }));
      if (!isSame(setup, { ...record.fields, attachments })) continue;
      this.revisions.set(id, record.revision);
      return id;
    }
    return this.save(setup);
  }

  /** Binary and long files take time to store. Whoever waits for this first can save the rest at once. */
  async storeFiles(setup: Setup): Promise<void> {
    for (const bytes of largeContents(setup)) {
      this.refusedFiles.delete(bytes);
      await putFile(this.keyOf(bytes), bytes).catch((error) => this.refusedFiles.set(bytes, refusalOf(error)));
    }
  }

  /** The model, and the names of its files that the browser no longer has. */
  async load(id: string): Promise<{ setup: Setup; lost: string[] } | undefined> {
    const unkept = this.unkept.get(id);
    if (unkept) return { setup: unkept.setup, lost: [] };
    const record = readRecord(id);
    if (!record) return undefined;
    const lost: string[] = [];
    const fetch = async (name: string, key: string): Promise<Uint8Array | undefined> => {
      const bytes = await getFile(key).catch(() => undefined);
      if (bytes) this.keys.set(bytes, key);
      else lost.push(name);
      return bytes;
    };
    const bytes = record.key ? await fetch(record.fields.file, record.key) : undefined;
    const attachments: Attachment[] = [];
    for (const { name, text, key } of record.attachments) {
      const content = key ? await fetch(name, key) : text;
      if (content !== undefined) attachments.push({ name, content });
    }
    // A file may be out of reach only for now, so a model that lacks one is never written over its record.
    this.revisions.set(id, lost.length > 0 ? '' : record.revision);
    return { setup: { ...record.fields, bytes, attachments }, lost };
  }

  /** The room that this frees goes to the models that were not kept. */
  async delete(id: string): Promise<void> {
    const keys = fileKeys(readRecord(id));
    deleteRecord(id);
    for (const map of [this.titles, this.revisions, this.unkept]) map.delete(id);
    await this.deleteUnused(keys);
    for (const [other, { setup }] of [...this.unkept]) {
      await this.storeFiles(setup);
      const latest = this.unkept.get(other);
      if (latest) this.save(latest.setup, other);
    }
  }

  private async deleteUnused(keys: string[]): Promise<void> {
    if (keys.length === 0) return;
    const used = recordIds().flatMap((id) => fileKeys(readRecord(id)));
    await Promise.allSettled(keys.filter((key) => !used.includes(key)).map(deleteFile));
  }

  private readTitles(): void {
    this.titles = new Map();
    for (const id of recordIds()) {
      const record = readRecord(id);
      if (record) this.titles.set(id, record.title);
    }
    for (const [id, { setup }] of this.unkept) this.titles.set(id, titleOf(setup));
  }

  private keyOf(bytes: Uint8Array): string {
    const key = this.keys.get(bytes) ?? newId();
    this.keys.set(bytes, key);
    return key;
  }

  private toRecord(setup: Setup): ModelRecord {
    return {
      revision: newId(),
      title: titleOf(setup),
      fields: pick(setup, KEYS) as Fields,
      key: setup.bytes && this.keyOf(setup.bytes),
      attachments: (setup.attachments ?? []).map(({ name, content }) =>
        typeof content === 'string' ? { name, text: content } : { name, key: this.keyOf(content) },
      ),
    };
  }
}

const largeContents = ({ bytes, attachments = [] }: Setup): Uint8Array[] =>
  [bytes, ...attachments.map(({ content }) => content)].filter((content) => content instanceof Uint8Array);

const refusalOf = (error: unknown): Refusal =>
  (error as Error | null)?.name === 'QuotaExceededError' ? 'full' : 'forbidden';

import { GALLERY, NEW_MODEL } from '../gallery.js';
import { fromFragment, typedPhiOf, type Attachment, type Setup, type Update } from '../setup.js';
import { readFile } from './decode.js';
import { attach, isSameFile, sortFiles } from './dropped.js';
import { edited, isSample, titleOf } from './editing.js';
import { Library } from './library.js';
import { addressedId, showInAddress } from './page.js';

/** Something that the page did or could not do, and perhaps a way to take it back. */
export interface Note {
  readonly text: string;
  readonly action?: { readonly label: string; readonly perform: () => void };
}

/** What is open. Every change is stored before it is drawn, so that no reload can come too soon. */
export class Workspace {
  readonly library: Library;
  setup: Setup = GALLERY[0].setup;
  /** Its place in the list. A sample has none until it is changed. */
  id?: string;
  view = '';
  note?: Note;
  /** Counts the models that were opened, and is 0 until the first is. */
  opened = 0;
  /** Counts the requests to open one, of which only the latest is shown. */
  private asked = 0;

  constructor(
    private readonly onChange: () => void,
    private readonly onOpen: (setup: Setup) => void,
  ) {
    this.library = new Library(() => this.publish());
  }

  readonly update: Update = (change) => this.change({ ...this.setup, ...change }, this.id);

  /** Takes the editor's text. */
  edit(model: string): void {
    const { setup, isAnother, removed } = edited(this.setup, model);
    if (removed) {
      const perform = (): void => ((this.note = undefined), this.update(removed));
      this.note = {
        text: "The sample's solver settings ended with its model.",
        action: { label: 'Keep them', perform },
      };
    }
    this.change(setup, isAnother ? undefined : this.id);
  }

  show(view: string): void {
    this.view = view;
    this.publish();
  }

  tell(note?: Note): void {
    this.note = note;
    this.onChange();
  }

  async openAddress(): Promise<void> {
    const { setup = GALLERY[0].setup, view = '' } = fromFragment(location.hash);
    const id = addressedId();
    this.view = view;
    if (id === undefined || !(await this.openOwn(id)))
      this.open(setup, isSample(setup) ? undefined : this.library.add(setup));
  }

  openSample(sample: Setup): void {
    this.open({ ...sample, ...typedPhiOf(this.setup) });
  }

  /** Returns whether the list has it. */
  async openOwn(id: string): Promise<boolean> {
    const request = ++this.asked;
    const { setup, lost = [] } = (await this.library.load(id)) ?? {};
    const text = `The browser no longer has ${lost.join(', ')}. Open the file again.`;
    if (setup && request === this.asked) this.open(setup, id, lost.length > 0 ? { text } : undefined);
    return setup !== undefined;
  }

  /** Adds set-ups to the list, and opens the first. */
  async openNew(setups: readonly Setup[], note?: Note): Promise<void> {
    const request = ++this.asked;
    const whole = setups.map((setup) => ({ ...setup, ...typedPhiOf(this.setup) }));
    for (const setup of whole) await this.library.storeFiles(setup);
    const [id] = whole.map((setup) => this.library.add(setup));
    if (request === this.asked) this.open(whole[0], id, note);
    else this.onChange();
  }

  async openFiles(files: readonly File[]): Promise<void> {
    const contents: Attachment[] = [];
    const remarks: string[] = [];
    for (const file of files) {
      await readFile(file).then(
        (content) => contents.push(content),
        () => remarks.push(`${file.name} could not be read. If it is a folder, drop the files in it.`),
      );
    }
    const { opened, attached, unused } = sortFiles(contents, this.setup, this.id !== undefined);
    if (unused.length > 0) remarks.push(`Open ${unused.join(' and ')} together with the .nl file of the same name.`);
    if (opened.length > 1) remarks.push(`The files hold ${opened.length} problems. The others are in the list.`);
    const note = remarks.length > 0 ? { text: remarks.join(' ') } : undefined;
    if (opened.length > 0) return this.openNew(opened, note);
    if (attached.length === 0) return this.tell(note);
    await this.library.storeFiles(attach(this.setup, attached));
    // A model whose table is replaced stays in the list with the old one.
    const replaces = this.setup.attachments?.some((old) => attached.some((file) => isSameFile(old, file)));
    this.note = note;
    this.change(attach(this.setup, attached), replaces ? undefined : this.id);
    this.onOpen(this.setup);
  }

  detach(file: Attachment): void {
    const perform = (): void => ((this.note = undefined), this.update(attach(this.setup, [file])));
    this.note = { text: `Removed ${file.name}.`, action: { label: 'Undo', perform } };
    this.update({ attachments: this.setup.attachments?.filter((other) => other !== file) });
  }

  async delete(): Promise<void> {
    const { id, setup } = this;
    if (id === undefined) return;
    const perform = (): void => void deleted.then(() => this.openNew([setup]));
    const deleted = this.library.delete(id);
    this.open({ ...NEW_MODEL, ...typedPhiOf(setup) }, undefined, {
      text: `Deleted “${titleOf(setup)}”.`,
      action: { label: 'Undo', perform },
    });
    await deleted;
    this.onChange();
  }

  private open(setup: Setup, id?: string, note?: Note): void {
    [this.setup, this.id, this.note] = [setup, id, note];
    this.opened++;
    this.asked++;
    this.publish();
    this.onOpen(setup);
  }

  private change(setup: Setup, id: string | undefined): void {
    this.setup = setup;
    this.id = this.library.save(setup, id);
    if (id !== undefined && id !== this.id)
      this.note = { text: 'The stored model has changed since you opened it here, so both versions are in the list.' };
    this.publish(true);
  }

  private publish(isEdit = false): void {
    const { setup, view, id, library } = this;
    // Of a model that the browser refused to store, the address is the only copy.
    if (this.opened > 0) showInAddress(setup, view || 'result', id && library.isKept(id) ? id : undefined, isEdit);
    this.onChange();
  }
}

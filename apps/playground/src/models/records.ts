// A model as it stands in localStorage, which is written at once. Each has a key of its own, so tabs do not collide.
import { BLANK, KEYS, type Fields } from '../setup.js';

export interface ModelRecord {
  /** New with every write, which lets a tab see that another has written. */
  readonly revision: string;
  readonly title: string;
  readonly fields: Fields;
  /** The key in the file store of a model that is binary or long. */
  readonly key?: string;
  readonly attachments: readonly { readonly name: string; readonly text?: string; readonly key?: string }[];
}

const PREFIX = 'alm-playground.model.';

/** Later ones sort after earlier ones. */
export const newId = (): string => `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;

/** There are none if storage is forbidden. */
export function recordIds(): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
  } catch {
    return [];
  }
}

/** Undefined if there is none, or if it is damaged. */
export function readRecord(id: string): ModelRecord | undefined {
  try {
    const { revision, title, fields, key, attachments } = JSON.parse(
      localStorage.getItem(PREFIX + id) ?? '',
    ) as ModelRecord;
    return {
      revision,
      key,
      title: String(title),
      fields: Object.fromEntries(KEYS.map((name) => [name, String(fields[name] ?? BLANK[name])])) as Fields,
      attachments: attachments.map(({ name, text, key }) => ({ name: String(name), text, key })),
    };
  } catch {
    return undefined;
  }
}

/** Throws if storage is full or forbidden. */
export const writeRecord = (id: string, record: ModelRecord): void =>
  localStorage.setItem(PREFIX + id, JSON.stringify(record));

export function deleteRecord(id: string): void {
  if (recordIds().includes(id)) localStorage.removeItem(PREFIX + id);
}

export const fileKeys = (record?: ModelRecord): string[] =>
  record ? [record, ...record.attachments].flatMap(({ key }) => key ?? []) : [];

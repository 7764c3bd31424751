// Binary and long files, in IndexedDB. Each function rejects if the browser refuses.
const DATABASE = 'alm-playground';
const FILES = 'files';

async function transact<Value>(
  mode: IDBTransactionMode,
  action: (files: IDBObjectStore) => IDBRequest<Value>,
): Promise<Value> {
  const database = await new Promise<IDBDatabase>((resolve, reject) => {
    const request = indexedDB.open(DATABASE);
    request.onupgradeneeded = () => request.result.createObjectStore(FILES);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  try {
    return await new Promise((resolve, reject) => {
      const transaction = database.transaction(FILES, mode);
      const request = action(transaction.objectStore(FILES));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  } finally {
    database.close();
  }
}

/** What a key holds never changes, so a file that is there already is not written again. */
export async function putFile(key: string, bytes: Uint8Array): Promise<void> {
  if ((await transact('readonly', (files) => files.count(key))) === 0)
    await transact('readwrite', (files) => files.put(bytes, key));
}

export const getFile = (key: string): Promise<Uint8Array | undefined> =>
  transact('readonly', (files) => files.get(key));

export const deleteFile = (key: string): Promise<void> => transact('readwrite', (files) => files.delete(key));

// Keeps sessions in the browser's database. A tab holds a lock on its own, so no other tab writes to that.

import { alarm } from "./dom";
import type { Files } from "./protocol";
import { upgraded, type StoredWork, type Work } from "./work";

/** What is known of a stored session without reading it. */
export interface Heading {
  id: string;
  /** The page that it was made in, with the link or the handed-out script, if there was one. */
  page: string;
  title: string;
  /** The last statement. */
  latest?: string;
  time: number;
}

const STORES = ["headings", "work", "files"] as const;
type StoreName = (typeof STORES)[number];

/** After a reload, the tab's earlier self may take this many milliseconds to let go. */
const LOCK_PATIENCE = 1000;
const OPENING_PATIENCE = 5000;

export function warnOfStorage(what: string, error: unknown): void {
  const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
  const state = isFull ? "is full" : "is not available";
  alarm(
    `The browser's storage ${state}, so ${what} will not outlive this tab. Save keeps the session as a file.`,
  );
}

function result<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("the database failed"));
  });
}

function openDatabase(): Promise<IDBDatabase> {
  const request = indexedDB.open("fhml", 1);
  request.onupgradeneeded = () => STORES.forEach((name) => request.result.createObjectStore(name));
  const silence = new Promise<never>((_, reject) => setTimeout(reject, OPENING_PATIENCE));
  return Promise.race([result(request), silence]);
}

/** Takes a session's lock until the tab closes. Gives `undefined` in a browser that has no locks. */
async function lock(id: string, options: LockOptions): Promise<boolean | undefined> {
  try {
    return await new Promise((resolve, reject) => {
      const hold = (held: Lock | null) => {
        resolve(held !== null);
        return held && new Promise(() => undefined);
      };
      navigator.locks.request(`fhml.${id}`, options, hold).catch(reject);
    });
  } catch {
    return options.signal?.aborted ? false : undefined;
  }
}

const newId = () => crypto.getRandomValues(new Uint32Array(3)).join("-");

/** What this tab alone has noted under `name`. It is set to `text`, if that is given. */
export function tabNote(name: string, text?: string): string | undefined {
  try {
    if (text !== undefined) sessionStorage.setItem(`fhml.${name}`, text);
    return sessionStorage.getItem(`fhml.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The sessions that some tab has open. */
export async function openSessions(): Promise<string[]> {
  try {
    const { held = [] } = await navigator.locks.query();
    return held.map(({ name = "" }) => name.replace("fhml.", ""));
  } catch {
    return [];
  }
}

export class Store {
  id = newId();
  /** What this tab goes on with, if anything. */
  found?: { work: Work; files: Files };
  private database?: IDBDatabase;

  private constructor(readonly page: string) {}

  /** Takes this tab's own session, or else the page's latest that no tab has open. */
  static async open(page: string): Promise<Store> {
    const store = new Store(page);
    try {
      store.database = await openDatabase();
      await store.choose();
    } catch (error) {
      warnOfStorage("your work", error);
    }
    tabNote(page, store.id);
    return store;
  }

  /** Latest first. */
  async headings(): Promise<Heading[]> {
    const request = this.database?.transaction("headings").objectStore("headings").getAll();
    const headings = request ? ((await result(request).catch(() => [])) as Heading[]) : [];
    return headings.sort((first, second) => second.time - first.time);
  }

  async work(id: string): Promise<Work | undefined> {
    const stored = await this.read<StoredWork>("work", id);
    return stored && upgraded(stored);
  }

  async files(id: string): Promise<Files> {
    return (await this.read<Files>("files", id)) ?? new Map<string, never>();
  }

  keep(work: Work): void {
    const { title, latest } = work;
    const heading: Heading = { id: this.id, page: this.page, title, latest, time: Date.now() };
    this.change("your work", (store) => {
      store("headings").put(heading, this.id);
      store("work").put(work, this.id);
    });
  }

  keepFiles(files: Files): void {
    this.change("the files that you opened", (store) => store("files").put(files, this.id));
  }

  forget(id: string): void {
    this.change("this change", (store) => STORES.forEach((name) => store(name).delete(id)));
  }

  /** Starts the page again with a stored session, or with an empty one. */
  switchTo(id = newId()): void {
    tabNote(this.page, id);
    location.reload();
  }

  /** From here on, what is stored stays as it is, and the tab's work is kept as another session. */
  async branch(): Promise<void> {
    this.id = newId();
    tabNote(this.page, this.id);
    await lock(this.id, { ifAvailable: true });
  }

  private async choose(): Promise<void> {
    const own = tabNote(this.page);
    if (own !== undefined) {
      // Without locks, a duplicated tab cannot be told from a reloaded one, so it works on a copy.
      return this.adopt(own, (await lock(own, { signal: AbortSignal.timeout(LOCK_PATIENCE) })) === true);
    }
    for (const { id } of (await this.headings()).filter(({ page }) => page === this.page)) {
      const isFree = await lock(id, { ifAvailable: true });
      if (isFree !== false) return this.adopt(id, isFree === true);
    }
    await this.branch();
  }

  private async adopt(id: string, isOwned: boolean): Promise<void> {
    const [work, files] = await Promise.all([this.work(id), this.files(id)]);
    this.found = work && { work, files };
    this.id = id;
    if (isOwned) return;
    await this.branch();
    if (work) this.keep(work);
    if (files.size > 0) this.keepFiles(files);
  }

  private async read<T>(name: StoreName, id: string): Promise<T | undefined> {
    const request = this.database?.transaction(name).objectStore(name).get(id);
    return request && ((await result(request)) as T | undefined);
  }

  private change(what: string, write: (store: (name: StoreName) => IDBObjectStore) => unknown): void {
    if (!this.database) return;
    try {
      const transaction = this.database.transaction(STORES, "readwrite");
      transaction.onabort = () => warnOfStorage(what, transaction.error);
      write((name) => transaction.objectStore(name));
      // Otherwise it would wait for this thread, which a reload may end first.
      transaction.commit();
    } catch (error) {
      warnOfStorage(what, error);
    }
  }
}

// The files that the worker's statements can name. A browser gives files without their folders, so a path finds
// the file of its last name: the user's own, or else one that comes with the page.

import type { Files, News, Surroundings } from "./protocol";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** Under this folder are the examples, even if the user has files of the same names. */
export const EXAMPLES = "examples/";
const PAGE = "fhml.html";

const steps = (path: string) => path.split(/[/\\]/).filter((step) => !/^\.*$/.test(step));
const lastName = (path: string) => path.split(/[/\\]/).at(-1) ?? "";

export class Folder {
  constructor(
    private readonly given: Surroundings,
    private readonly tell: (news: News) => void,
  ) {}

  names(): string[] {
    return [...new Set([...this.given.examples.keys(), ...this.given.files.keys()])];
  }

  /** The same for all the paths that lead to one file. */
  find(path: string): string | undefined {
    const [{ files, examples }, name] = [this.given, lastName(path)];
    if (examples.has(name) && (path === EXAMPLES + name || !files.has(name))) return EXAMPLES + name;
    return files.has(name) || name === PAGE ? name : undefined;
  }

  size(path: string): number | undefined {
    return this.find(path) === undefined ? undefined : (this.bytes(path)?.length ?? this.given.page.size);
  }

  /** The path of another folder that this file was read by, and that cannot have meant the same one. */
  namesake(path: string): string | undefined {
    const earlier = this.given.paths.get(this.find(path) ?? "");
    const [one, other] = [steps(path).reverse(), steps(earlier ?? "").reverse()];
    return one.some((step, index) => step !== (other[index] ?? step)) ? earlier : undefined;
  }

  read(path: string): Uint8Array | undefined {
    const [name, { files, paths, page }] = [this.find(path), this.given];
    if (name === undefined) return undefined;
    if (files.has(name) && steps(path).length > steps(paths.get(name) ?? name).length) {
      paths.set(name, path);
      this.tell({ kind: "read", name, path });
    }
    return this.bytes(path) ?? new Uint8Array(new FileReaderSync().readAsArrayBuffer(page));
  }

  write(path: string, bytes: Uint8Array<ArrayBuffer>): void {
    this.tell({ kind: "wrote", name: lastName(path), bytes });
    this.add(new Map([[lastName(path), bytes]]));
  }

  add(files: Files): void {
    files.forEach((bytes, name) => {
      this.given.files.set(name, bytes);
      this.given.paths.delete(name);
    });
  }

  private bytes(path: string): Uint8Array | undefined {
    const isExample = this.find(path)?.startsWith(EXAMPLES);
    return (isExample ? this.given.examples : this.given.files).get(lastName(path));
  }
}

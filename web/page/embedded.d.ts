// The modules that `tools/bundle.ts` makes.

/** `web/src/lib.rs`, as wasm-bindgen presents it. */
declare module "embedded:glue" {
  /** `web/src/host.rs` says what each of these is for. */
  export interface World {
    names(): string[];
    find(path: string): string | undefined;
    size(path: string): number | undefined;
    namesake(path: string): string | undefined;
    read(path: string): Uint8Array | undefined;
    write(path: string, bytes: Uint8Array<ArrayBuffer>): void;
    recall(name: string): string | undefined;
    remember(name: string, text: string): void;
    journal(text: string, isWhole: boolean): void;
    earlierJournal(): string | undefined;
    earlierAge(): number;
    now(): number;
    progress(positions: number): void;
    reply(json: string, whole: string | undefined): void;
  }

  export interface Shell {
    restore(journal: string, patience: number): void;
    setWidth(columns: number): void;
    enter(text: string): void;
    enterScript(name: string, text: string): void;
    step(step: string): void;
    status(): string;
    scene(view: string, frame: number | undefined, width: number, height: number, leastText: number): string;
    complete(typed: string): string;
    problems(text: string): string;
    script(): string;
    meant(statement: string, topic: string): string;
    sheet(file: string): string;
    replaced(script: string): string;
    free(): void;
  }

  export interface Core {
    (options: { module_or_path: ArrayBuffer }): Promise<unknown>;
    Shell: new (world: World) => Shell;
    highlight(text: string): string;
    missing(text: string): string | undefined;
    wantsMore(text: string): boolean;
    quoted(text: string): string;
    lastPanic(): string | undefined;
  }

  /** Each call gives a core with a memory of its own, which is ready once it has been called and awaited. */
  export default function glue(): Core;
}

declare module "embedded:worker" {
  const source: string;
  export default source;
}

// What the page and its worker say to each other. `web/src/wire.rs` writes the values that come from the core.

export type Piece = [meaning: string, text: string, statement?: string];

export interface Line {
  pieces: Piece[];
  /** In a tree such as a proof, the number of the line's node and that of its parent. */
  branch?: [number, number | null] | null;
}

/** An error or a warning, at offsets that count as a JavaScript string does. */
export interface Problem {
  from: number;
  to: number;
  isError: boolean;
  message: string;
}

export interface Reply {
  lines: Line[];
  /** Of an answer that is too long to show, all the text. */
  whole?: Blob;
  /** It is a script's comments and its next statement, and not an answer. */
  isCue: boolean;
  isError: boolean;
  isTurn: boolean;
  toEdit: string | null;
  problems: Problem[];
}

export interface Status {
  prompt: string;
  /** While a lecture waits for a key, the line that says so. */
  stepping: string | null;
  offers: string[];
  isInLesson: boolean;
}

export type View = "model" | "game" | "strategy" | "why";

export interface Picture {
  title: string;
  svg: string;
  lights: [selector: string, light: string][];
}

export interface Scene {
  pictures: Picture[];
  formula: Piece[];
  caption: Piece[];
  frame: number;
  frames: number;
  /** What the last statement asked for, if it was a `draw`. */
  drawn: View | null;
}

export type Step = "next" | "back" | "rest" | "leave";

/** Something that the user does to a session. */
export type Action =
  | { kind: "enter"; text: string }
  | { kind: "script"; name: string; text: string }
  | { kind: "step"; step: Step };

export type Files = Map<string, Uint8Array<ArrayBuffer>>;

export interface Surroundings {
  files: Files;
  remembered: Map<string, string>;
  /** The journal that `resume` brings in, and its age in seconds. */
  earlier: [journal: string, age: number] | null;
}

/** What the worker can be asked. `patience` is the milliseconds after which a piece of work is given up. */
export interface Calls {
  start(wasm: ArrayBuffer, surroundings: Surroundings): void;
  addFiles(files: Files): void;
  restore(journal: string, patience: number): Status;
  act(action: Action, columns: number): Status;
  scene(view: View, frame: number | undefined): Scene;
  complete(typed: string): [start: number, words: string[]];
  problems(text: string): Problem[];
  script(): string;
}

export type Request = { [Name in keyof Calls]: [Name, ...Parameters<Calls[Name]>] }[keyof Calls];

/** What the worker says while it works. */
export type News =
  | { kind: "reply"; reply: Reply }
  | { kind: "progress"; positions: number }
  | { kind: "journal"; text: string; isWhole: boolean }
  | { kind: "remembered"; name: string; text: string }
  | { kind: "wrote"; name: string; bytes: Uint8Array<ArrayBuffer>; isBackup: boolean };

export type Message = News | { kind: "done"; value: unknown } | { kind: "crashed"; reason: string };

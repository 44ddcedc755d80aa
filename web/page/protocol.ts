// What the page and its worker say to each other. `src/api/page/` writes the values that come from the core.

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
  /** Its JSON, if it says that this has more. */
  json: string | null;
  /** It is a script's comments and its next statement, and not an answer. */
  isCue: boolean;
  isDefinition: boolean;
  isError: boolean;
  isTurn: boolean;
  /** The query that its buttons are about. Only the core reads it. */
  topic: string | null;
  toEdit: string | null;
  /** What a repair has made `toEdit` from. */
  unrepaired: string | null;
  problems: Problem[];
}

export interface Status {
  prompt: string;
  offers: string[];
  /** The lecture that Back leads into. While it waits for a key, `keys` is the line that says so. */
  lecture: { slide: number; keys: string | null } | null;
  /** The picture may differ from that at the last status. */
  isNewScene: boolean;
  /** What the session is about, and what was done last. */
  title: string;
  latest: string;
}

export type View = "model" | "game" | "strategy" | "why";

export interface Picture {
  title: string;
  svg: string;
  lights: [selector: string, light: string][];
}

/** The pixels that the pictures have, and the size of the smallest text that can be read there. */
export interface Room {
  width: number;
  height: number;
  leastText: number;
}

export interface Scene {
  pictures: Picture[];
  /** How many pictures stand side by side. */
  columns: number;
  formula: Piece[];
  caption: Piece[];
  frame: number;
  frames: number;
  /** The view that the last statement calls for, if not any will do. */
  wanted: View | null;
}

export interface Question {
  kind: "question";
  /** As a statement spells it. */
  name: string;
  text: Piece[];
  points: string;
  state: "open" | "right" | "wrong";
  task: "formula" | "model" | "verdict" | "states" | "game";
  /** The queries that it is about, or that a model must satisfy. */
  queries: string[];
  /** The states or the models that an answer can name. */
  choices: string[];
  given: string | null;
  toRepair: string | null;
  hasHints: boolean;
  isCurrent: boolean;
}

export interface Sheet {
  title: string | null;
  parts: ({ kind: "text"; lines: Line[] } | { kind: "definition"; name: string } | Question)[];
}

export type Step = "next" | "back" | "rest" | "leave";

/** Something that the user does to a session. */
export type Action =
  | { kind: "enter"; text: string }
  | { kind: "script"; name: string; text: string }
  | { kind: "step"; step: Step };

export type Files = Map<string, Uint8Array<ArrayBuffer>>;

export interface Surroundings {
  /** The user's own, and those that come with the page. */
  files: Files;
  examples: Files;
  /** The page itself, for `handout` to copy. */
  page: Blob;
  /** The path by which each of the user's files was read. */
  paths: Map<string, string>;
  /** The journal that `resume` brings in, and its age in seconds. */
  earlier: [journal: string, age: number] | null;
}

/** What the worker can be asked without changing the session. */
export interface Questions {
  scene(view: View, frame: number | undefined, room: Room): Scene;
  complete(typed: string): [start: number, words: string[]];
  problems(text: string): Problem[];
  script(): string;
  /** What to enter for a button's statement, so that it is about the button's own query. */
  meant(statement: string, topic: string): { text: string } | { refusal: Piece[] };
  /** The sheet in a file that has been loaded. */
  sheet(file: string): Sheet;
  /** The definitions that a script would replace by others, each as it was typed. */
  replaced(script: string): [name: string, text: string][];
  /** What `submit` would write in another session. */
  answers(journal: string): string;
}

/** `patience` is the milliseconds after which a piece of work is given up. */
export interface Calls extends Questions {
  start(wasm: ArrayBuffer, surroundings: Surroundings): void;
  addFiles(files: Files): void;
  restore(journal: string, patience: number): Status;
  act(action: Action, columns: number, remembered: Map<string, string>): Status;
}

export type Request = { [Name in keyof Calls]: [Name, ...Parameters<Calls[Name]>] }[keyof Calls];

/** What the worker says while it works. */
export type News =
  | { kind: "reply"; reply: Reply }
  | { kind: "progress"; positions: number }
  | { kind: "journal"; text: string; isWhole: boolean }
  | { kind: "remembered"; name: string; text: string }
  | { kind: "read"; name: string; path: string }
  | { kind: "wrote"; name: string; bytes: Uint8Array<ArrayBuffer> };

export type Message = News | { kind: "done"; value: unknown } | { kind: "crashed"; reason: string };

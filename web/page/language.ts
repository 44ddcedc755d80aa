// What must be known of a text at every key, even while the worker is busy. A second core answers, on this thread.

import glue, { type Core } from "embedded:glue";
import type { Piece } from "./protocol";

/** A longer text would hold up the typing. */
const LONGEST = 200_000;

export class Language {
  private core?: Core;

  private constructor(private readonly wasm: ArrayBuffer) {}

  static async start(wasm: ArrayBuffer): Promise<Language> {
    const language = new Language(wasm);
    await language.renew();
    return language;
  }

  highlight(text: string): Piece[] {
    return this.ask(text, (core) => JSON.parse(core.highlight(text)) as Piece[]) ?? [["code", text]];
  }

  /** What an unfinished statement lacks. */
  missing(text: string): string | undefined {
    return this.ask(text, (core) => core.missing(text));
  }

  /** Whether Enter starts a new line, and does not yet run the text. */
  wantsMore(text: string): boolean {
    return this.ask(text, (core) => core.wantsMore(text)) ?? false;
  }

  quoted(text: string): string {
    return this.ask(text, (core) => core.quoted(text)) ?? JSON.stringify(text);
  }

  private async renew(): Promise<void> {
    this.core = undefined;
    const core = glue();
    await core({ module_or_path: this.wasm });
    this.core = core;
  }

  private ask<T>(text: string, question: (core: Core) => T): T | undefined {
    try {
      return this.core && text.length <= LONGEST ? question(this.core) : undefined;
    } catch {
      // The worker will say what is wrong with the text, if it is entered.
      void this.renew();
      return undefined;
    }
  }
}

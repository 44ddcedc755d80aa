// The page's end of one worker.

import source from "embedded:worker";
import type { Calls, Message, News } from "./protocol";

/** A page that is opened from a disk may start a worker only from a blob. */
const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));

/** The worker is gone, and its session with it. */
export class Halt extends Error {
  constructor(readonly reason?: string) {
    super(reason ?? "interrupted");
  }
}

export class Engine {
  private readonly worker = new Worker(address);
  private waiting?: { resolve: (value: unknown) => void; reject: (halt: Halt) => void };
  private halted?: Halt;

  constructor(hear: (news: News) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<Message>) => {
      if (this.halted) return;
      if (data.kind === "done") this.waiting?.resolve(data.value);
      else if (data.kind === "crashed") this.halt(data.reason);
      else hear(data);
    };
    this.worker.onerror = (event) => this.halt(event.message || "the browser refused to start a worker");
  }

  /** One call must end before the next is made. */
  call<Name extends keyof Calls>(name: Name, ...values: Parameters<Calls[Name]>) {
    return new Promise<unknown>((resolve, reject) => {
      if (this.halted) throw this.halted;
      this.waiting = { resolve, reject };
      this.worker.postMessage([name, ...values]);
    }) as Promise<ReturnType<Calls[Name]>>;
  }

  /** Without a reason, it was the user's wish. */
  halt(reason?: string): void {
    this.halted ??= new Halt(reason);
    this.worker.terminate();
    this.waiting?.reject(this.halted);
  }
}

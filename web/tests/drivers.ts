// Firefox and WebKitGTK, which Playwright cannot drive as Debian ships them. Both take WebDriver's commands:
// Firefox over its own Marionette socket, and WebKitGTK through its driver, on a display of its own.

import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";

/** Each command's name in Marionette, and its path in the standard. */
const COMMANDS = {
  Navigate: "url",
  Refresh: "refresh",
  ExecuteScript: "execute/sync",
  FindElement: "element",
  ElementClick: "element/ID/click",
  ElementSendKeys: "element/ID/value",
};

export interface Driver {
  send(command: keyof typeof COMMANDS, values?: Record<string, unknown>): Promise<unknown>;
  close(): Promise<void>;
}

/** Tries `attempt` until it gives something. */
export async function eventually<T>(what: string, attempt: () => T | Promise<T>): Promise<NonNullable<T>> {
  let failure: unknown;
  for (
    const end = Date.now() + Number(process.env.FHML_PATIENCE ?? 120_000);
    Date.now() < end;
    await pause(100)
  ) {
    try {
      const found = await attempt();
      if (found) return found;
    } catch (error) {
      failure = error;
    }
  }
  throw new Error(`waited in vain for ${what}`, { cause: failure });
}

/** All that the program keeps, and all that it downloads, goes under `home`. */
function start(program: string, words: string[], home: string, more: NodeJS.ProcessEnv = {}): ChildProcess {
  const env = { PATH: process.env.PATH, LANG: "C.UTF-8", HOME: home, ...more };
  return spawn(program, words, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
}

async function end(child: ChildProcess): Promise<void> {
  if (child.pid === undefined || child.exitCode !== null) return;
  process.kill(-child.pid);
  await once(child, "exit");
}

export async function firefox(home: string): Promise<Driver> {
  const profile = join(home, "profile");
  const preferences = {
    "marionette.port": 0,
    "browser.download.folderList": 2,
    "browser.download.dir": home,
  };
  mkdirSync(profile);
  const lines = Object.entries(preferences).map(
    (pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`,
  );
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const browser = start("firefox-esr", ["--headless", "--marionette", "--profile", profile], home);
  const port = await eventually("Firefox", () =>
    Number(readFileSync(join(profile, "MarionetteActivePort"), "utf8")),
  );
  const socket = connect(port, "127.0.0.1");
  let received = Buffer.alloc(0);
  socket.on("data", (bytes: Buffer) => (received = Buffer.concat([received, bytes])));
  /** A message is its length, a colon and its JSON. */
  const hear = async (): Promise<unknown> => {
    for (;;) {
      const start = received.indexOf(":") + 1;
      const stop = start + Number(received.subarray(0, start - 1));
      if (start > 0 && received.length >= stop) {
        const message = received.subarray(start, stop).toString();
        received = received.subarray(stop);
        return JSON.parse(message);
      }
      await once(socket, "data");
    }
  };
  const send = async (command: string, values = {}) => {
    const message = JSON.stringify([0, 1, `WebDriver:${command}`, values]);
    socket.write(`${String(Buffer.byteLength(message))}:${message}`);
    const [, , error, result] = (await hear()) as [1, number, object | null, { value?: unknown } | null];
    assert.equal(error, null, JSON.stringify(error));
    return result?.value;
  };
  await hear();
  await send("NewSession");
  return {
    send,
    close() {
      socket.destroy();
      return end(browser);
    },
  };
}

export async function webKit(home: string): Promise<Driver> {
  const display = start("Xvfb", ["-displayfd", "1", "-screen", "0", "1280x900x24"], home);
  const [number] = (await once(display.stdout ?? display, "data")) as [Buffer];
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const port = String((probe.address() as AddressInfo).port);
  await once(probe.close(), "close");
  const driver = start("WebKitWebDriver", [`--port=${port}`], home, {
    DISPLAY: `:${number.toString().trim()}`,
  });
  const post = async (path: string, values: object) => {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, {
      method: "POST",
      body: JSON.stringify(values),
    });
    const { value } = (await response.json()) as { value: unknown };
    assert.ok(response.ok, JSON.stringify(value));
    return value;
  };
  const close = async () => {
    await end(driver);
    await end(display);
  };
  try {
    await eventually("WebKit's driver", () => fetch(`http://127.0.0.1:${port}/status`));
    const { sessionId } = (await post("session", { capabilities: {} })) as { sessionId: string };
    const send: Driver["send"] = (command, values = {}) =>
      post(`session/${sessionId}/${COMMANDS[command].replace("ID", String(values.id))}`, values);
    return { send, close };
  } catch (error) {
    await close();
    throw error;
  }
}

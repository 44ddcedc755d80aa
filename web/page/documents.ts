// A session that comes with the page: in its link, or inside the file itself.

import { part } from "./dom";

/** `docs/page.md` describes the format. A `sheet` is loaded, and a `session` is replayed. */
export interface Handed {
  kind: "session" | "sheet";
  title: string;
  script: string;
}

const LINK_MARK = "#session=";
/** A short link could otherwise unpack to more than the tab can hold. */
const MOST_LINKED_BYTES = 32 << 20;

/** The page as it was before any of its code ran. */
const pristine = document.documentElement.cloneNode(true) as HTMLElement;

export async function unpacked(base64: string, most = Infinity): Promise<ArrayBuffer> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  let size = 0;
  const meter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      if ((size += chunk.length) > most) stream.error(new Error("too large"));
      else stream.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream.pipeThrough(meter)).arrayBuffer();
}

async function packed(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export async function linkTo(script: string): Promise<string> {
  const safe = (await packed(script)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${location.href.replace(/#.*/s, "")}${LINK_MARK}${safe}`;
}

/** The text of a page like this one, which opens with `handed`. */
export function pageWith(handed: Handed): string {
  const slot = pristine.querySelector("#fhml-document");
  // Without a `<`, nothing in it can end its element.
  if (slot) slot.textContent = JSON.stringify(handed).replaceAll("<", "\\u003c");
  return `<!doctype html>\n${pristine.outerHTML}`;
}

/** What the link holds, or else the file. It fails if that is damaged. */
export async function handedDocument(): Promise<Handed | undefined> {
  if (location.hash.startsWith(LINK_MARK)) {
    const base64 = location.hash.slice(LINK_MARK.length).replaceAll("-", "+").replaceAll("_", "/");
    const script = new TextDecoder().decode(await unpacked(base64, MOST_LINKED_BYTES));
    return { kind: "session", title: "shared", script };
  }
  const found = JSON.parse(part("fhml-document").textContent) as Partial<Handed> | null;
  if (typeof found?.script !== "string") return undefined;
  const title = typeof found.title === "string" ? found.title.replace(/[/\\]/g, "-") : "";
  return {
    kind: found.kind === "sheet" ? "sheet" : "session",
    title: title || "shared",
    script: found.script,
  };
}

/** Work is stored under this, so that each page and each link has its own. */
export function pageKey(handed: Handed | undefined): string {
  if (!handed) return location.pathname;
  // FNV-1a.
  let hash = 0x811c9dc5;
  for (let index = 0; index < handed.script.length; index++) {
    hash = Math.imul(hash ^ handed.script.charCodeAt(index), 0x01000193);
  }
  return `${location.pathname}#${(hash >>> 0).toString(36)}`;
}

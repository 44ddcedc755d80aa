// A session that comes with the page: in its link, or inside the file itself.

import { part } from "./dom";

/** `docs/page.md` describes the format. A `sheet` is loaded, and a `session` is replayed. */
export interface Handed {
  kind: "session" | "sheet";
  title: string;
  script: string;
  /** The text in the editor. */
  draft?: string;
}

const LINK_MARK = "#session=";
const DRAFT_MARK = "&draft=";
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
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function linked(text: string): Promise<string> {
  const base64 = text.replaceAll("-", "+").replaceAll("_", "/");
  return new TextDecoder().decode(await unpacked(base64, MOST_LINKED_BYTES));
}

export async function linkTo({ script, draft }: Handed): Promise<string> {
  const rest = draft ? DRAFT_MARK + (await packed(draft)) : "";
  return `${location.href.replace(/#.*/s, "")}${LINK_MARK}${await packed(script)}${rest}`;
}

/** The sessions that come with the page. A handed-out page lacks the sheets, since they have solutions. */
export const examples = new Map(
  ["fhml-examples", "fhml-sheets"]
    .flatMap((id) => (JSON.parse(part(id).textContent) ?? []) as [name: string, text: string][])
    .sort(([first], [second]) => first.localeCompare(second)),
);

/** The text of a page like this one, which opens with `handed`. */
export function pageWith(handed: Handed | null): string {
  const slot = pristine.querySelector("#fhml-document");
  // Without a `<`, nothing in it can end its element.
  if (slot) slot.textContent = JSON.stringify(handed).replaceAll("<", "\\u003c");
  return `<!doctype html>\n${pristine.outerHTML}`;
}

/** What the link holds, or else the file. It fails if that is damaged. */
export async function handedDocument(): Promise<Handed | undefined> {
  if (location.hash.startsWith(LINK_MARK)) {
    const parts = location.hash.slice(LINK_MARK.length).split(DRAFT_MARK);
    const [script = "", draft] = await Promise.all(parts.map(linked));
    return { kind: "session", title: "shared", script, draft };
  }
  const found = JSON.parse(part("fhml-document").textContent) as Partial<Handed> | null;
  if (typeof found?.script !== "string") return undefined;
  const title = typeof found.title === "string" ? found.title.replace(/[/\\]/g, "-") : "";
  return {
    kind: found.kind === "sheet" ? "sheet" : "session",
    title: title || "shared",
    script: found.script,
    draft: typeof found.draft === "string" ? found.draft : undefined,
  };
}

/** Work is stored under this, so that each page and each link has its own. */
export function pageKey(handed: Handed | undefined): string {
  if (!handed) return location.pathname;
  const text = handed.script + (handed.draft ?? "");
  // FNV-1a.
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return `${location.pathname}#${(hash >>> 0).toString(36)}`;
}

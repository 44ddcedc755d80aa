// Carries a repair over to a text that the user may have changed since it ran.

import type { Language } from "./language";

/** The lines that differ: after the `first` that are alike, `removed` ones give way to those `added`. */
export function difference(before: string, after: string) {
  const [old, now] = [before.split("\n"), after.split("\n")];
  const most = Math.min(old.length, now.length);
  let [first, last] = [0, 0];
  while (first < most && old[first] === now[first]) first++;
  while (first + last < most && old.at(-1 - last) === now.at(-1 - last)) last++;
  return { first, removed: old.length - first - last, added: now.slice(first, now.length - last) };
}

/** `own` with the change from `before` to `after`, if it still has the lines concerned, whatever its comments. */
export function patched(own: string, before: string, after: string, language: Language): string | undefined {
  const code = (line: string) => {
    const [, comment = ""] = language.highlight(line).findLast(([meaning]) => meaning === "comment") ?? [];
    return line.slice(0, line.lastIndexOf(comment.trim())).trimEnd();
  };
  const { first, removed, added } = difference(before, after);
  const [lines, old] = [own.split("\n"), before.split("\n")];
  const [ownKeys = [], oldKeys = []] = [lines, old].map((all) =>
    all.map((it) => code(it).replace(/\s/g, "")),
  );
  // New lines are placed by the last code above them.
  const start = removed > 0 ? first : oldKeys.findLastIndex((key, index) => index < first && key !== "");
  const wanted = oldKeys.slice(start, start + Math.max(removed, 1));
  const places = (keys: string[]) =>
    [...keys.keys()].filter((at) => wanted.every((key, index) => keys[at + index] === key));
  // Two agents may have the same line.
  const [ownPlaces, oldPlaces] = [places(ownKeys), places(oldKeys)];
  const at = ownPlaces.length === oldPlaces.length ? ownPlaces[oldPlaces.indexOf(start)] : undefined;
  if (at === undefined) return undefined;
  const comments = lines.slice(at, at + removed).map((line) => line.slice(code(line).length));
  const kept = added.map((line, index) => (comments[index]?.trim() ? code(line) + comments[index] : line));
  const orphans = comments.slice(added.length).filter((comment) => comment.trim() !== "");
  return lines.toSpliced(removed > 0 ? at : at + 1, removed, ...kept, ...orphans).join("\n");
}

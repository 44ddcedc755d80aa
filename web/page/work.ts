// What is stored of a session, and how that of an earlier release becomes it.

import type { Entry } from "./entry";
import type { Action, Files } from "./protocol";

/** What was asked for, and is not yet done. */
export type Errand = { files: Files } | { action: Action; isUnasked?: boolean; hasBegun?: boolean };

/** All of a session that outlives the tab, apart from its files. */
export interface Work {
  version: 2;
  /** The session itself. The rest is only what the page shows around it. */
  journal: string;
  title: string;
  latest: string;
  log: Entry[];
  isLogCut: boolean;
  /** The text in the editor, and whether it has run as it stands. */
  draft: string;
  isDraftSettled: boolean;
  /** The text at the prompt. */
  typed: string;
  /** In their order. A reload stops the one that has begun, and the others then run. */
  errands: Errand[];
  /** The step or the stage that the user has turned the picture to. */
  frame?: number;
  /** The path by which each file was read. */
  paths: Map<string, string>;
  /** The file that is shown as a sheet, and the text in its questions' fields. */
  sheet?: string;
  fields: Map<string, string>;
  /** Version 1 did not have all in its journal. The session is then this one, after these actions. */
  detour?: { journal: string; actions: Action[] };
}

interface FirstWork {
  version?: undefined;
  title: string;
  journal: string;
  lecture?: { journal: string; actions: Action[] };
  isInLesson: boolean;
  remembered: Map<string, string>;
  log: Entry[];
  draft: string;
}

export type StoredWork = Work | FirstWork;

export function emptyWork(): Work {
  return {
    version: 2,
    journal: "",
    title: "",
    latest: "",
    log: [],
    isLogCut: false,
    draft: "",
    isDraftSettled: false,
    typed: "",
    errands: [],
    paths: new Map(),
    fields: new Map(),
  };
}

export function upgraded(stored: StoredWork): Work {
  if (stored.version !== undefined) return { ...emptyWork(), ...stored };
  const { title, journal, lecture, isInLesson, remembered, log, draft } = stored;
  const work = { ...emptyWork(), title, journal, log, draft, detour: lecture };
  const progress = remembered.get("tutorial.json")?.trim();
  if (!isInLesson || lecture || progress === undefined) return work;
  // Only the log tells whether the lesson's page waits to be read, or sets a task, which `tutorial` sets again.
  const lines = log.flatMap(({ lines }) =>
    lines.map(({ pieces }) => pieces.map(([, text]) => text).join("")),
  );
  const hasTask = /^(Exercise |» Your turn)/.test(
    lines.findLast((line) => /^(Exercise |» )/.test(line)) ?? "",
  );
  const placed = `${journal}//@ place {"progress":${progress},"waits":${hasTask ? "null" : '["reader"]'}}\n//=\n`;
  const actions: Action[] = hasTask ? [{ kind: "enter", text: "tutorial" }] : [];
  return { ...work, detour: { journal: placed, actions } };
}

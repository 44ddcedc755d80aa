// The licences of all that is inside the page, read from the packages themselves.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Package {
  name: string;
  version: string;
  license?: string | null;
  folder: string;
}

const web = join(import.meta.dirname, "..");
const TARGET = "wasm32-unknown-unknown";

function cargo(command: string) {
  return execFileSync("cargo", [...command.split(" "), "--locked"], {
    cwd: web,
    encoding: "utf8",
    maxBuffer: 1e8,
  });
}

/** The crates that are linked into the module: not those that only build it. */
function findCrates() {
  const linked = cargo(`tree --target ${TARGET} --edges normal,no-proc-macro --prefix none --format {p}`);
  const names = new Set(linked.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const { packages } = JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${TARGET}`)) as {
    packages: (Package & { manifest_path: string })[];
  };
  return packages
    .filter(({ name, version }) => name !== "fhml-web" && names.has(`${name} v${version}`))
    .map((crate) => ({ ...crate, folder: dirname(crate.manifest_path) }));
}

const crates = findCrates();

function modules(): Package[] {
  const { packages } = JSON.parse(readFileSync(join(web, "package-lock.json"), "utf8")) as {
    packages: Record<string, Package & { dev?: boolean }>;
  };
  return Object.entries(packages)
    .filter(([path, { dev }]) => path !== "" && !dev)
    .map(([path, module]) => ({
      ...module,
      name: path.replace(/.*node_modules\//, ""),
      folder: join(web, path),
    }));
}

/** A package's licence files. Where it offers a choice, MIT is taken. */
function licence({ license, folder }: Package) {
  const files = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[sc]e|copying|notice)/i.test(entry.name))
    .map(({ name }) => name);
  const hasMit = files.some((name) => /mit/i.test(name)) && /\bOR\b|\//.test(license ?? "");
  const taken = files.filter((name) => !hasMit || !/apache/i.test(name));
  const texts = taken.map((name) => readFileSync(join(folder, name), "utf8").trim());
  return texts.join("\n\n") || `Licensed under ${license ?? "its own terms"}.`;
}

export function version() {
  return crates.find(({ name }) => name === "fhml")?.version ?? "";
}

export function notices() {
  const users = new Map<string, string[]>();
  const own = ({ name }: Package) => Number(name === "fhml");
  for (const found of [...crates, ...modules()].sort((first, second) => own(second) - own(first))) {
    const text = licence(found);
    users.set(text, [...(users.get(text) ?? []), `${found.name} ${found.version}`]);
  }
  const sections = [...users].map(([text, names]) => `== ${names.join(", ")} ==\n\n${text}`);
  const rust =
    "Copyright (c) The Rust Project Contributors. Used under the MIT licence, whose text is above.";
  return [...sections, `== The Rust standard library ==\n\n${rust}`].join("\n\n\n");
}

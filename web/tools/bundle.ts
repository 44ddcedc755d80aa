// Puts the core, the page's code, its style and its notices into target/web/fhml.html.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { build, type Plugin } from "esbuild";
import { notices, version } from "./notices";

const web = join(import.meta.dirname, "..");
const out = join(web, "../target/web");
const read = (...path: string[]) => readFileSync(join(...path), "utf8");
const exporting = (value: unknown) => `export default ${JSON.stringify(value)};`;

/** `modules` has the source of each module that is called `embedded:NAME`. */
async function bundled(entry: string, modules: Record<string, string> = {}) {
  const embedded: Plugin = {
    name: "embedded",
    setup(builder) {
      builder.onResolve({ filter: /^embedded:/ }, ({ path }) => ({ path, namespace: "embedded" }));
      builder.onLoad({ filter: /./, namespace: "embedded" }, ({ path }) => ({
        contents: modules[path.replace("embedded:", "")],
      }));
    },
  };
  const { outputFiles } = await build({
    entryPoints: [join(web, "page", entry)],
    plugins: [embedded],
    loader: { ".ttf": "dataurl" },
    target: "es2022",
    legalComments: "none",
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles.map(({ text }) => text).join("");
}

/** The sheets stand apart from the other sessions, for `handout` to leave out. */
function shippedSessions() {
  const folder = join(web, "../sessions");
  const names = readdirSync(folder).filter((name) => name.endsWith(".fhml"));
  const sessions = names.sort().map((name) => [name, read(folder, name)] as const);
  const holding = (id: string, isSheet: boolean) => {
    const json = JSON.stringify(sessions.filter(([, text]) => /^exercise /m.test(text) === isSheet));
    return `<script type="application/json" id="${id}">${json.replaceAll("<", "\\u003c")}</script>`;
  };
  return [holding("fhml-examples", false), holding("fhml-sheets", true)];
}

const glue = `export default function () {\n${read(out, "core/core.js")}\nreturn wasm_bindgen;\n}`;
const worker = exporting(await bundled("worker.ts", { glue }));
const code = await bundled("main.ts", { glue, worker });
// esbuild disarms `</script` itself. After `<!--`, a `<script` would hide the element's end from the browser.
const script = code.replaceAll("<!--", "\\x3c!--");
const core = deflateSync(readFileSync(join(out, "core/core_bg.wasm")), { level: 9 }).toString("base64");

const policy = [
  "default-src 'none'",
  "connect-src 'none'",
  `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}' 'wasm-unsafe-eval'`,
  "worker-src blob:",
  // CodeMirror writes its own style sheet.
  "style-src 'unsafe-inline'",
  "img-src data:",
  "font-src data:",
  "base-uri 'none'",
  "form-action 'none'",
];

const fillings: Record<string, string> = {
  policy: policy.join("; "),
  icon: `data:image/svg+xml;base64,${btoa(read(web, "page/icon.svg"))}`,
  version: version(),
  notices: notices().replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
  style: `<style>${await bundled("style/all.css")}</style>`,
  scripts: [
    '<script type="application/json" id="fhml-document">null</script>',
    ...shippedSessions(),
    `<script type="application/octet-stream" id="fhml-core">${core}</script>`,
    `<script type="module">${script}</script>`,
  ].join("\n"),
};
const page = read(web, "page/index.html").replace(
  /(?:<!-- )?\{\{(\w+)\}\}(?: -->)?/g,
  (hole, name: string) => fillings[name] ?? hole,
);
writeFileSync(join(out, "fhml.html"), page);
console.log(`wrote target/web/fhml.html, ${(Buffer.byteLength(page) / 1e6).toFixed(1)} MB`);

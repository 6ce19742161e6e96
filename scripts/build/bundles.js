// Bundles the front end. A new part of the product is one more line in one of the two tables.

import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { root, ScriptError } from "../setup/commands.js";
import { bundleEmbed } from "./embed.js";
import { noticesFor } from "./notices.js";

/** @type {import("esbuild").BuildOptions} */
const COMMON = {
  absWorkingDir: root,
  bundle: true,
  format: "esm",
  target: "es2022",
  // Safari reads nested CSS only from 17.2, which is later than anything else that is used.
  supported: { nesting: false },
  loader: { ".scm": "text", ".rkt": "text" },
  metafile: true,
  logLevel: "warning",
};

/**
 * Each bundle: its entry, its name in the output folder (without `.js`), and its own options.
 * @type {[entry: string, name: string, options: import("esbuild").BuildOptions][]}
 */
const BUNDLES = [
  [
    "www/playground/main.tsx",
    "playground",
    { splitting: true, chunkNames: "chunks/[name]-[hash]" },
  ],
  ["www/worker/main.ts", "worker", { format: "iife" }],
  ["www/embed/iframe.ts", "embed", { format: "iife" }],
  ["www/embed/lazy.ts", "framewalk-lazy", { format: "iife" }],
  ["www/package/index.ts", "module/index", { minify: false }],
  [
    "www/cli/main.ts",
    "cli/main",
    { platform: "node", minify: false, splitting: true, chunkNames: "cli/[name]-[hash]" },
  ],
];

/** Files and folders that are copied as they are, and their names in the output folder. */
const COPIES = {
  "www/playground/index.html": "index.html",
  "www/embed/iframe.html": "embed.html",
  "www/lecture": "lecture",
  "www/generated/framewalk.wasm": "framewalk.wasm",
};

/**
 * Writes the site, the ES module and the command line.
 * @param {string} outdir
 * @param {{ debug?: boolean }} [options] `debug` keeps names and adds source maps.
 */
export async function bundleAll(outdir, { debug = false } = {}) {
  rmSync(outdir, { recursive: true, force: true });
  const builds = BUNDLES.map(([entry, name, options]) =>
    build({
      ...COMMON,
      minify: !debug,
      sourcemap: debug,
      ...options,
      entryPoints: { [name]: entry },
      outdir,
    }),
  );
  builds.push(bundleEmbed(outdir, { ...COMMON, minify: !debug }));
  const inputs = (await Promise.allSettled(builds)).flatMap((result) => {
    if (result.status === "rejected") {
      // esbuild has printed its own errors already.
      throw "errors" in result.reason ? new ScriptError("bundling failed") : result.reason;
    }
    return Object.keys(result.value.metafile?.inputs ?? {});
  });
  writeFileSync(join(outdir, "third-party-licenses.txt"), noticesFor(inputs));
  for (const [from, to] of Object.entries(COPIES)) {
    cpSync(join(root, from), join(outdir, to), { recursive: true });
  }
}

// Writes framewalk.js, the script of <frame-walk>, and the parts that it loads on demand.
//
// A browser refuses modules, workers and fetches from file:// and from a host without CORS headers,
// but never a classic script. So the wasm, the worker and the styles go inside the script, and each
// of esbuild's chunks becomes a function that www/embed/loader.ts links.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, transform } from "esbuild";
import { root } from "../setup/commands.js";

const ENTRY = "main.js";

/**
 * Escapes non-ASCII characters, so that the page's encoding does not matter. esbuild leaves those in
 * regular expressions.
 * @param {string} code
 */
const ascii = (code) =>
  code.replace(
    /[\x80-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/**
 * A chunk as the text of a `Part`, and the chunks that it imports.
 * @param {string} text
 * @param {boolean | undefined} minify
 */
async function asPart(text, minify) {
  const lazy = text.replace(/\bimport\((?="\.\/)/g, "loadPart(");
  const { code } = await transform(lazy, { format: "cjs", minify });
  const needs = [...code.matchAll(/\brequire\("(\.\/[^"]+)"\)/g)].map((match) => match[1] ?? "");
  const part = `{needs:${JSON.stringify(needs)},run(module,require,loadPart){${code}}}`;
  return { part, needs };
}

/**
 * @param {string} outdir
 * @param {import("esbuild").BuildOptions} common
 * @returns {Promise<import("esbuild").BuildResult>} The build of everything but the worker.
 */
export async function bundleEmbed(outdir, common) {
  /** @type {(options: import("esbuild").BuildOptions) => Promise<import("esbuild").BuildResult>} */
  const inMemory = (options) =>
    build({ ...common, outdir, write: false, sourcemap: false, ...options });
  /** @type {(entry: string, globalName?: string) => Promise<string | undefined>} */
  const alone = async (entry, globalName) =>
    (await inMemory({ entryPoints: [entry], format: "iife", globalName })).outputFiles?.[0]?.text;
  const [element, evaluator, loader] = await Promise.all([
    inMemory({ entryPoints: ["www/embed/main.ts"], splitting: true, chunkNames: "[name]-[hash]" }),
    alone("www/embed/evaluator.ts", "evaluator"),
    alone("www/embed/loader.ts"),
  ]);

  const files = new Map(element.outputFiles?.map(({ path, text }) => [basename(path), text]));
  const parts = new Map();
  for (const [name, text] of files) {
    if (name.endsWith(".js")) parts.set(`./${name}`, await asPart(text, common.minify));
  }
  // The entry and its static imports go inside the script. The other chunks load on demand.
  const inside = new Set([`./${ENTRY}`]);
  for (const name of inside) for (const need of parts.get(name).needs) inside.add(need);

  mkdirSync(join(outdir, "framewalk-parts"), { recursive: true });
  for (const [name, { part }] of parts) {
    if (inside.has(name)) continue;
    const code = `"use strict";document.currentScript.provided=${part};\n`;
    writeFileSync(join(outdir, "framewalk-parts", name), ascii(code));
  }
  const bundled = [
    `script:document.currentScript??document.querySelector('script[src*="framewalk.js"]')`,
    `wasm:"${readFileSync(join(root, "www/generated/small.wasm.gz"), "base64")}"`,
    `styles:${JSON.stringify(files.get("main.css"))}`,
    `evaluator:function(){"use strict";${evaluator}return evaluator}`,
    `parts:{${[...inside].map((name) => `"${name}":${parts.get(name).part}`)}}`,
  ];
  const script = `(()=>{"use strict";const BUNDLED={${bundled}};${loader}})();\n`;
  writeFileSync(join(outdir, "framewalk.js"), ascii(script));
  return element;
}

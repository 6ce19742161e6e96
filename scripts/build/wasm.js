// Compiles the crate and writes www/generated:
//
//   framewalk.wasm   the module, optimized for speed
//   small.wasm.gz    the same for the figures in a course page: optimized for size, without help
//   catalogue.js     the built-ins with their help, for a figure's editor
//   framewalk.d.ts   the types of everything that crosses the boundary
//   bindings.js      createBindings(), which gives fresh glue for one instance of the module
//   packed.js        the module, gzipped and in base64, for bundles that must stand alone

import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { root, run, ScriptError, say, startPackage } from "../setup/commands.js";
import { cargoForWasm, TARGET, targetFolder } from "../setup/rust.js";
import { copyCrateForFigures } from "./figure-crate.js";

const generated = join(root, "www/generated");

const INPUTS = [
  "src",
  "Cargo.toml",
  "Cargo.lock",
  "scripts/bindgen/Cargo.toml",
  "scripts/bindgen/src",
  "scripts/build/figure-crate.js",
  "scripts/build/wasm.js",
  "scripts/setup/rust.js",
];
/** What rustc emits by default, and every browser since 2021 runs. */
const FEATURES = [
  "bulk-memory",
  "multivalue",
  "mutable-globals",
  "nontrapping-float-to-int",
  "reference-types",
  "sign-ext",
].map((feature) => `--enable-${feature}`);
const PASSES = [
  // Without inlining, and sorted by name, similar functions lie together and gzip 5% better.
  ...["--one-caller-inline-max-function-size", "0", "--reorder-functions-by-name"],
  "--strip-debug",
  "--strip-producers",
  "--strip-target-features",
];

/**
 * What sets one build of the crate apart from the others.
 * @typedef {object} Variant
 * @property {string} name
 * @property {string[]} cargo
 * @property {string[]} rustc
 * @property {string[]} [bindgen] The flags of scripts/bindgen.
 * @property {string[]} [optimize] The options of wasm-opt, if it is to run.
 */

/** @type {Variant} */
const QUICK = { name: "quick", cargo: ["--profile", "quick"], rustc: ["-Copt-level=z"] };

/** @type {Variant} */
const FAST = {
  name: "fast",
  cargo: ["--profile", "release"],
  rustc: ["-Copt-level=3"],
  optimize: ["-O3"],
};

/** @returns {Variant} */
const small = () => ({
  name: "small",
  cargo: ["--profile", "release", "--manifest-path", copyCrateForFigures()],
  rustc: ["-Copt-level=z", "--cfg=without_help"],
  bindgen: ["--trap"],
  // -Oz gives fewer bytes, but they gzip worse. The lowest addresses are the far end of the stack.
  optimize: ["-O2", "--low-memory-unused", "--zero-filled-memory"],
});

function hashInputs() {
  const hash = createHash("sha256");
  /** @param {string} path */
  const add = (path) => {
    const file = join(root, path);
    if (!statSync(file).isDirectory()) hash.update(`${path}\0`).update(readFileSync(file));
    else for (const name of readdirSync(file).sort()) add(`${path}/${name}`);
  };
  INPUTS.forEach(add);
  return hash.digest("hex");
}

/** @param {string} lockFile */
function bindgenVersion(lockFile) {
  const text = readFileSync(join(root, lockFile), "utf8");
  return /name = "wasm-bindgen-shared"\s+version = "(.*)"/.exec(text)?.[1];
}

/**
 * @param {"framewalk-bindgen" | "gzip"} program One of those in scripts/bindgen.
 * @param {string[]} args
 */
function runTool(program, args) {
  const manifest = ["--manifest-path", "scripts/bindgen/Cargo.toml"];
  const env = { CARGO_TARGET_DIR: targetFolder("bindgen") };
  run("cargo", ["run", ...manifest, "--bin", program, "--", ...args], { env });
}

/** @param {Buffer} bytes */
function zopfli(bytes) {
  const file = targetFolder("bindings/packed");
  writeFileSync(file, bytes);
  runTool("gzip", [file, `${file}.gz`]);
  return readFileSync(`${file}.gz`);
}

/** @param {string[]} args */
function runBindgen(args) {
  const version = bindgenVersion("Cargo.lock");
  if (version !== bindgenVersion("scripts/bindgen/Cargo.lock")) {
    throw new ScriptError(
      `Cargo.lock has wasm-bindgen ${version}: name that version in scripts/bindgen/Cargo.toml, and run \`cargo update\` there`,
    );
  }
  runTool("framewalk-bindgen", args);
}

/**
 * The glue as the body of a function. wasm-bindgen keeps its one instance in module variables, but
 * each call of a function has its own, so an instance that trapped or grew large can be replaced.
 * @param {string} glue
 */
function bindingsBody(glue) {
  const { code } = transformSync(glue, { format: "iife", globalName: "bindings" });
  return `${code}return bindings;\n`;
}

/**
 * Compiles the crate and binds it. The crates that it uses are compiled once for each profile.
 * @param {Variant} variant
 * @returns {Promise<{ bytes: Buffer, glue: string, types: string }>} Cargo runs synchronously and
 *   wasm-opt does not, so a second call compiles while the first is being optimized.
 */
async function compile({ name, cargo, rustc, bindgen = [], optimize }) {
  // Were the type declared beside rlib in Cargo.toml, cargo would leave out link-time optimization.
  cargoForWasm("rustc", [...cargo, "--crate-type", "cdylib", "--", ...rustc]);
  const staging = targetFolder(`bindings/${name}`);
  const profile = optimize ? "release" : "quick";
  runBindgen([join(targetFolder("wasm"), TARGET, profile, "framewalk.wasm"), staging, ...bindgen]);
  const module = join(staging, "framewalk_bg.wasm");
  if (optimize) {
    const options = [...FEATURES, ...optimize, ...PASSES];
    await startPackage("binaryen/bin/wasm-opt", [...options, module, "-o", module]);
  }
  const text = (/** @type {string} */ file) => readFileSync(join(staging, file), "utf8");
  return { bytes: readFileSync(module), glue: text("framewalk.js"), types: text("framewalk.d.ts") };
}

/**
 * The built-ins with their help, as a module lists them.
 * @param {{ bytes: Buffer, glue: string }} compiled
 * @returns {unknown[]}
 */
function catalogueOf({ bytes, glue }) {
  const bindings = new Function(bindingsBody(glue))();
  bindings.initSync({ module: bytes });
  return bindings.builtins();
}

/**
 * Brings www/generated up to date. FRAMEWALK_KEEP_WASM=1 takes it as it is.
 * @param {{ quick?: boolean }} [options] `quick` makes one module for both uses, without link-time
 *   optimization, wasm-opt and Zopfli.
 */
export async function buildWasm({ quick = false } = {}) {
  const stampFile = join(generated, "stamp");
  const stamp = existsSync(stampFile) ? readFileSync(stampFile, "utf8") : undefined;
  if (stamp && process.env.FRAMEWALK_KEEP_WASM) return;
  const hash = hashInputs();
  const profile = quick ? "quick" : "release";
  if (stamp === `release ${hash}` || stamp === `${profile} ${hash}`) return;

  say(`compiling the evaluator to wasm${stamp ? "" : " (the first time takes a few minutes)"}`);
  const first = compile(quick ? QUICK : small());
  const [figure, fast, figureGzipped] = await Promise.all([
    first,
    quick ? first : compile(FAST),
    first.then(({ bytes }) => (quick ? gzipSync(bytes) : zopfli(bytes))),
  ]);
  if (figure.glue !== fast.glue) throw new ScriptError("the two modules need different bindings");
  const fastGzipped = gzipSync(fast.bytes, { level: 9 });

  const files = {
    "framewalk.wasm": fast.bytes,
    "small.wasm.gz": figureGzipped,
    "framewalk.d.ts": fast.types,
    "bindings.js": `export function createBindings() {\n${bindingsBody(fast.glue)}}\n`,
    "bindings.d.ts": 'export function createBindings(): typeof import("./framewalk.js");\n',
    "catalogue.js": `export const catalogue = ${JSON.stringify(catalogueOf(fast))};\n`,
    "catalogue.d.ts": 'export const catalogue: import("./framewalk.js").BuiltinInfo[];\n',
    "packed.js": `export const packed = "${fastGzipped.toString("base64")}";\n`,
    "packed.d.ts": "export const packed: string;\n",
    stamp: `${profile} ${hash}`,
  };
  rmSync(stampFile, { force: true });
  mkdirSync(generated, { recursive: true });
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(generated, name), content);
  const [fastKB, figureKB] = [fastGzipped, figureGzipped].map(({ length }) => (length / 1000) | 0);
  say(`gzipped, the wasm is ${fastKB} KB, and that of figures ${figureKB} KB`);
}

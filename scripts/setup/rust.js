// Finds or installs a Rust that can compile to wasm.

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { attempt, outputOf, root, run, ScriptError, say } from "./commands.js";
import { hasApt, installDebian, isInstalled, programIn } from "./debian.js";

export const TARGET = "wasm32-unknown-unknown";

const DEBIAN_RUST = ["rustc-web", "cargo-web", "rust-web-src", "lld-22"];
const RUSTUP_TIMEOUT_MS = 120_000;
/** The wasm's stack. Recursion in the crate is bounded, as for macro patterns, and fits in this. */
const STACK_BYTES = 4 << 20;
/**
 * Drops the formatting of panic messages from a release, since no program can reach a panic. It works
 * only where the standard library is built too. The module of `npm run dev` keeps the messages.
 */
const WITHOUT_PANICS = ["-Zunstable-options", "-Cpanic=immediate-abort"];

/**
 * A folder for one kind of build, so that different compilers never evict each other's work.
 * @param {string} name
 */
export function targetFolder(name) {
  return resolve(root, process.env.CARGO_TARGET_DIR ?? "target", name);
}

function hasTarget() {
  const folder = outputOf("rustc", ["--print", "target-libdir", "--target", TARGET]);
  return folder !== undefined && existsSync(folder);
}

/** @param {string[]} args */
function tryRustup(args) {
  if (outputOf("rustup", ["--version"]) === undefined) return false;
  say(`installing with: rustup ${args.join(" ")}`);
  return attempt("rustup", args, { timeout: RUSTUP_TIMEOUT_MS });
}

/**
 * Which Rust compiles to wasm: the one on PATH, or Debian's where rustup cannot add the target.
 * @returns {"path" | "debian"}
 */
function ensureWasmRust() {
  if (outputOf("cargo", ["--version"]) === undefined) {
    throw new ScriptError(
      "building needs Rust, and there is no cargo on PATH: see https://rustup.rs",
    );
  }
  if (hasTarget()) return "path";
  if (DEBIAN_RUST.every(isInstalled)) return "debian";
  if (tryRustup(["target", "add", TARGET]) && hasTarget()) return "path";
  if (hasApt() && installDebian(DEBIAN_RUST, "Debian's Rust, for its wasm target")) return "debian";
  throw new ScriptError(
    `Rust's wasm target could not be installed. Run: rustup target add ${TARGET}`,
  );
}

/**
 * Makes sure that a cargo subcommand of the Rust on PATH is there.
 * @param {string} subcommand
 * @param {string} component Its name in rustup.
 */
export function ensureComponent(subcommand, component) {
  if (outputOf("cargo", [subcommand, "--version"]) !== undefined) return;
  if (!tryRustup(["component", "add", component])) {
    throw new ScriptError(`${component} is missing. Run: rustup component add ${component}`);
  }
}

/**
 * Runs `cargo rustc` or `cargo clippy` on the crate for the wasm target.
 * @param {"rustc" | "clippy"} subcommand
 * @param {string[]} args
 */
export function cargoForWasm(subcommand, args) {
  const cargoHome = process.env.CARGO_HOME ?? join(homedir(), ".cargo");
  const flags = [
    `-Clink-arg=-zstack-size=${STACK_BYTES}`,
    // Most loops are short, and wasm engines unroll the others themselves.
    "-Cllvm-args=-unroll-runtime=false",
    `--remap-path-prefix=${cargoHome}=`,
  ];
  const env = {
    CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f"),
    CARGO_TARGET_DIR: targetFolder("wasm"),
  };
  const common = [subcommand, "--lib", "--target", TARGET];
  if (ensureWasmRust() === "path") return run("cargo", [...common, ...args], { env });

  const cargo = programIn("cargo-web", "cargo");
  const debian = {
    CARGO: cargo,
    RUSTC: programIn("rustc-web", "rustc"),
    // Debian ships no compiled library for this target; building one takes an unstable flag.
    RUSTC_BOOTSTRAP: "1",
    CARGO_ENCODED_RUSTFLAGS: [...flags, ...(args.includes("release") ? WITHOUT_PANICS : [])].join(
      "\x1f",
    ),
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: programIn("lld-22", "wasm-ld-22"),
  };
  // `cargo clippy` would find rustup's clippy first, which belongs to another compiler.
  const program = subcommand === "clippy" ? debianClippy() : cargo;
  run(program, [...common, "-Zbuild-std=std,panic_abort", ...args], { env: { ...env, ...debian } });
}

function debianClippy() {
  if (!installDebian(["rust-web-clippy"], "Debian's clippy, to lint the wasm bindings")) {
    throw new ScriptError("rust-web-clippy could not be installed");
  }
  return programIn("rust-web-clippy", "cargo-clippy");
}

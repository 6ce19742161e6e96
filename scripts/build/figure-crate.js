// Copies the crate for the build of the figures' wasm, without the comments of its Scheme libraries.
// The crate includes those files as text, so their comments would cost every reader 13 KB.

import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../setup/commands.js";
import { targetFolder } from "../setup/rust.js";

/**
 * A library without its remarks and its help. `Section` in src/builtins/declare.rs has the format.
 * @param {string} library
 */
function withoutProse(library) {
  const definitions = library.split("\n\n").filter((paragraph) => !/^\s*;;;/.test(paragraph));
  return definitions.map((paragraph) => paragraph.replace(/^(\s*;; .*?) -- .*/, "$1")).join("\n\n");
}

/** Writes the copy, and gives the path of its manifest. */
export function copyCrateForFigures() {
  const copy = targetFolder("figure-crate");
  rmSync(copy, { recursive: true, force: true });
  for (const name of ["Cargo.toml", "Cargo.lock", "src"]) {
    cpSync(join(root, name), join(copy, name), { recursive: true });
  }
  for (const name of readdirSync(copy, { recursive: true, encoding: "utf8" })) {
    const file = join(copy, name);
    if (name.endsWith(".scm")) writeFileSync(file, withoutProse(readFileSync(file, "utf8")));
  }
  return join(copy, "Cargo.toml");
}

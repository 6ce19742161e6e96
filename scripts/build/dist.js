// The whole build, from a fresh clone to dist/.

import { join } from "node:path";
import { root } from "../setup/commands.js";
import { ensurePackages } from "../setup/packages.js";

/** The folder of everything that ships. */
export const dist = join(root, "dist");

/** Installs what is missing and writes dist/. `--quick` on the command line skips optimizing. */
export async function buildDist() {
  ensurePackages();
  const { buildWasm } = await import("./wasm.js");
  const { bundleAll } = await import("./bundles.js");
  const { writeDeclarations } = await import("./declarations.js");
  await buildWasm({ quick: process.argv.includes("--quick") });
  await bundleAll(dist);
  writeDeclarations(dist);
}

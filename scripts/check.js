// npm run check: formatters, linters and types. It runs them all before it fails.

import { run, runPackage, ScriptError, say, script } from "./setup/commands.js";
import { ensurePackages } from "./setup/packages.js";
import { cargoForWasm, ensureComponent, targetFolder } from "./setup/rust.js";

const BINDGEN = ["--manifest-path", "scripts/bindgen/Cargo.toml"];
const STRICT = ["--locked", "--", "-D", "warnings"];

const CHECKS = {
  rustfmt: () => run("cargo", ["fmt", "--check"]),
  "rustfmt on scripts/bindgen": () => run("cargo", ["fmt", "--check", ...BINDGEN]),
  clippy: () => run("cargo", ["clippy", "--all-targets", ...STRICT]),
  "clippy for wasm": () => cargoForWasm("clippy", STRICT),
  "clippy on scripts/bindgen": () =>
    run("cargo", ["clippy", ...BINDGEN, ...STRICT], {
      env: { CARGO_TARGET_DIR: targetFolder("bindgen") },
    }),
  Biome: () => runPackage("@biomejs/biome/bin/biome", ["ci", "--error-on-warnings"]),
  tsc: () => runPackage("typescript/bin/tsc", []),
};

await script(async () => {
  ensurePackages();
  ensureComponent("fmt", "rustfmt");
  ensureComponent("clippy", "clippy");
  const { buildWasm } = await import("./build/wasm.js");
  await buildWasm({ quick: true });
  const failed = [];
  for (const [name, check] of Object.entries(CHECKS)) {
    say(`checking with ${name}`);
    try {
      check();
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      say(error.message);
      failed.push(name);
    }
  }
  if (failed.length > 0) throw new ScriptError(`failed: ${failed.join(", ")}`);
});

// npm test: the tests of the crate and of the built product.
// `-- --all` adds those that need TeX, Firefox, WebKit or the recipes' tools, and installs them.

import { buildDist } from "./build/dist.js";
import { attempt, run, ScriptError, script, startPackage } from "./setup/commands.js";
import { ensureExtras } from "./setup/extras.js";

await script(async () => {
  await buildDist();
  const { ensureBrowser } = await import("./setup/browser.js");
  ensureBrowser();
  if (process.argv.includes("--all")) {
    ensureExtras();
    process.env.FRAMEWALK_ALL_TESTS = "1";
  }
  run("cargo", ["test", "--no-run"]);
  // Each suite often leaves a core idle, so the two run side by side.
  const frontEnd = startPackage("vitest/vitest.mjs", ["run"]);
  const cratePassed = attempt("cargo", ["test"]);
  await frontEnd;
  if (!cratePassed) throw new ScriptError("this failed: cargo test");
});

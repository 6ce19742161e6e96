// npm run wasm [-- --quick]: writes www/generated and nothing else.

import { script } from "./setup/commands.js";
import { ensurePackages } from "./setup/packages.js";

await script(async () => {
  ensurePackages();
  const { buildWasm } = await import("./build/wasm.js");
  await buildWasm({ quick: process.argv.includes("--quick") });
});

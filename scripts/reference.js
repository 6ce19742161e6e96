// npm run reference: writes docs/builtins.md from the evaluator's own table of built-ins, and
// draws the manual's pictures.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildDist, dist } from "./build/dist.js";
import { PICTURES, referencePage } from "./build/reference.js";
import { root, say, script } from "./setup/commands.js";

await script(async () => {
  await buildDist();
  const { builtins } = await import(pathToFileURL(join(dist, "module/index.js")).href);
  writeFileSync(join(root, "docs/builtins.md"), referencePage(await builtins()));
  for (const [name, args] of Object.entries(PICTURES)) {
    const command = [join(dist, "cli/main.js"), ...args];
    writeFileSync(
      join(root, "docs/pictures", name),
      execFileSync(process.execPath, command, { cwd: root }),
    );
  }
  say("wrote docs/builtins.md and the pictures in docs/pictures");
});

// npm run bench [-- PART... OPTIONS]: builds, then measures what ships. See docs/performance.md.

import { cpus, loadavg } from "node:os";
import { parseArgs } from "node:util";
import { buildDist } from "./build/dist.js";
import { ScriptError, script } from "./setup/commands.js";

const PARTS = ["speed", "travel", "press", "layout", "grade", "growth", "heaps", "limits", "start"];
const USAGE = `npm run bench -- [${PARTS.join("] [")}] [--browser] [--only NAME,NAME] [--from FOLDER] [--build FOLDER] [--scheme NAME=COMMAND]`;

function readArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        browser: { type: "boolean" },
        only: { type: "string" },
        from: { type: "string" },
        build: { type: "string" },
        scheme: { type: "string", multiple: true },
      },
    });
  } catch (error) {
    throw new ScriptError(`${/** @type {Error} */ (error).message}\nusage: ${USAGE}`);
  }
}

await script(async () => {
  const { values, positionals } = readArguments();
  const unknown = positionals.find((part) => !PARTS.includes(part));
  if (unknown) throw new ScriptError(`there is no benchmark named ${unknown}\nusage: ${USAGE}`);
  await buildDist();
  if (values.browser) (await import("./setup/browser.js")).ensureBrowser();
  console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
  if ((loadavg()[0] ?? 0) > cpus().length) {
    console.log("This machine is busy, so the times below are not to be trusted.");
  }
  for (const part of positionals.length > 0 ? positionals : PARTS) {
    const { report } = await import(`../bench/${part}.js`);
    await report({ ...values, only: values.only?.split(",") });
  }
});

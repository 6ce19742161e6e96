// npm run dev: serves the playground, and reloads it after each edit to www/ or src/.

import { appendFileSync, readdirSync, watch } from "node:fs";
import { join } from "node:path";
import { root, ScriptError, say, script } from "./setup/commands.js";
import { ensurePackages } from "./setup/packages.js";

const SETTLE_MS = 50;
const site = join(root, "target/dev-site");

/**
 * Watches folder by folder: Node 20's recursive watch loses a file that an editor replaces.
 * @param {string} folder
 * @param {() => void} changed
 * @param {Set<string>} watched
 */
function watchTree(folder, changed, watched) {
  if (!watched.has(folder)) watch(folder, changed);
  watched.add(folder);
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory() && entry.name !== "generated") {
      watchTree(join(folder, entry.name), changed, watched);
    }
  }
}

await script(async () => {
  ensurePackages();
  const { context } = await import("esbuild");
  const { buildWasm } = await import("./build/wasm.js");
  const { bundleAll } = await import("./build/bundles.js");

  // esbuild's server tells the page whenever this script changes, which is once for each build.
  let builds = 0;
  const reload = 'new EventSource("/esbuild").addEventListener("change", () => location.reload());';
  const server = await context({
    entryPoints: ["reload"],
    outdir: site,
    write: false,
    plugins: [
      {
        name: "reload",
        setup(build) {
          build.onResolve({ filter: /.*/ }, ({ path }) => ({ path, namespace: "dev" }));
          build.onLoad({ filter: /.*/ }, () => ({ contents: `${reload} self.build = ${builds};` }));
        },
      },
    ],
  });

  /** @type {Set<string>} */
  const watched = new Set();
  /** @type {NodeJS.Timeout | undefined} */
  let timer;
  let queue = Promise.resolve();
  const changed = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      queue = queue.then(rebuild);
    }, SETTLE_MS);
  };
  const rebuild = async () => {
    for (const folder of ["src", "www"]) watchTree(join(root, folder), changed, watched);
    try {
      await buildWasm({ quick: true });
      await bundleAll(site, { debug: true });
      appendFileSync(join(site, "index.html"), '<script src="/reload.js"></script>\n');
      builds++;
      await server.rebuild();
      say("built");
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      say(`${error.message}; waiting for an edit`);
    }
  };

  queue = rebuild();
  await queue;
  const wanted = Number(process.env.PORT) || undefined;
  const { port } = await server.serve({ servedir: site, host: "127.0.0.1", port: wanted });
  console.log(`Framewalk is at http://127.0.0.1:${port}/ and follows your edits (Ctrl-C stops it)`);
});

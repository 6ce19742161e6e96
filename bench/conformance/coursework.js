// node bench/conformance/coursework.js FOLDER [--sample N] [--racket]: the share of the Scheme and
// Racket files under a folder that run, and that print what Racket prints. See docs/language.md.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { findProgram, ScriptError, script } from "../../scripts/setup/commands.js";
import { cli } from "../measure.js";

const CONFINED = fileURLToPath(new URL("confined.rkt", import.meta.url));
const TIMEOUT_MS = 30_000;

const OUTCOMES = {
  runs: "Runs to its end",
  unsupported: "Is refused for a feature or library that is not supported",
  missing: "Needs a file that is missing",
  limit: "Reaches a limit",
  error: "Ends with another error, the file's or Framewalk's",
};

/**
 * Up to `count` source files from each subfolder. They are ordered by a hash of their paths, which
 * makes the choice arbitrary and the same in every run.
 * @param {string} folder
 * @param {number} count
 */
function sample(folder, count) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => /\.(rkt|scm|ss)$/.test(path) && statSync(join(folder, path)).isFile())
    .map((path) => ({ path, hash: createHash("sha256").update(path).digest("hex") }))
    .sort((a, b) => (a.hash < b.hash ? -1 : 1));
  /** @type {Map<string, number>} */
  const seen = new Map();
  return paths.flatMap(({ path }) => {
    const subfolder = path.slice(0, path.indexOf(sep) + 1);
    const earlier = seen.get(subfolder) ?? 0;
    seen.set(subfolder, earlier + 1);
    return earlier < count ? [path] : [];
  });
}

/**
 * Runs a command on a file, in the file's folder and with no input.
 * @param {string} program
 * @param {string[]} args
 * @param {string} file
 */
function runOn(program, args, file) {
  return spawnSync(program, [...args, file], {
    cwd: dirname(file),
    input: "",
    encoding: "utf8",
    timeout: TIMEOUT_MS,
    killSignal: "SIGKILL",
    maxBuffer: 32 << 20,
  });
}

/**
 * @param {ReturnType<typeof runOn>} run A run of `framewalk run`.
 * @returns {keyof typeof OUTCOMES}
 */
function outcomeOf({ status, stderr }) {
  if (status === 0) return "runs";
  const message = stderr.match(/^.*:\d+:\d+: .*/gm)?.at(-1) ?? "";
  if (/not supported/.test(message)) return "unsupported";
  if (/cannot open/.test(message)) return "missing";
  return status === null || / limit of /.test(message) ? "limit" : "error";
}

/** @type {(part: number, whole: number) => string} */
const share = (part, whole) => `${part} of ${whole} (${Math.round((100 * part) / (whole || 1))}%)`;

await script(() => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { sample: { type: "string" }, racket: { type: "boolean" } },
  });
  const [folder = ""] = positionals;
  if (!existsSync(folder)) throw new ScriptError("give a folder of .rkt, .scm and .ss files");
  if (values.racket && !findProgram("racket")) throw new ScriptError("racket is not on PATH");
  const paths = sample(folder, Number(values.sample ?? Infinity));
  if (paths.length === 0)
    throw new ScriptError(`no .rkt, .scm or .ss file was chosen in ${folder}`);

  const results = paths.map((path) => {
    const file = resolve(folder, path);
    const ours = runOn(process.execPath, [cli, "run", "--test", "--max-steps", "1e8"], file);
    const outcome = outcomeOf(ours);
    const theirs = values.racket && outcome !== "unsupported" && runOn("racket", [CONFINED], file);
    const expected = theirs && theirs.status === 0 ? theirs.stdout : null;
    const agrees = outcome === "runs" && ours.stdout === expected;
    const verdict = expected === null ? "" : agrees ? ", same" : ", differs";
    console.error(`${outcome}${verdict}: ${path}`);
    return { outcome, expected, agrees };
  });

  for (const [name, words] of Object.entries(OUTCOMES)) {
    const count = results.filter(({ outcome }) => outcome === name).length;
    console.log(`${words}: ${share(count, results.length)}`);
  }
  if (!values.racket) return;
  const compared = results.filter(({ expected }) => expected !== null);
  const printing = compared.filter(({ expected }) => expected !== "");
  /** @param {typeof results} files */
  const agreeing = (files) => share(files.filter(({ agrees }) => agrees).length, files.length);
  console.log(
    `Prints the same, of the files that Racket runs and that are not refused: ${agreeing(compared)}`,
  );
  console.log(`Prints the same, of those that print anything: ${agreeing(printing)}`);
});

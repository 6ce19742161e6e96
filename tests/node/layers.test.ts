// The order of the stages in src/ and of the floors in www/.

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));
const STAGES = [
  ...["number", "languages", "models", "options", "syntax", "value", "runtime", "print"],
  ...[
    "builtins",
    "expand",
    "compile",
    "machine",
    "timeline",
    "snapshot",
    "derivation",
    "calls",
    "api",
  ],
];
/** The folders of www/, from the ground up. */
const FLOORS = [
  ["generated"],
  ["api"],
  ["diagram", "grade", "proof", "examples"],
  ["worker"],
  ["session"],
  ["panels", "editor"],
  ["views"],
  ["playground", "embed", "cli", "package"],
];

const filesIn = (folder, ending) =>
  readdirSync(join(root, folder), { recursive: true }).filter((name) => ending.test(name));
const matches = (path, pattern) =>
  [...readFileSync(join(root, path), "utf8").matchAll(pattern)].map((match) => match[1]);

test("a stage of the core uses only those before it", () => {
  const uses = filesIn("src", /\.rs$/)
    .filter((file) => file.includes(sep))
    .flatMap((file) => matches(join("src", file), /crate::(\w+)::/g).map((used) => [file, used]));
  const rank = (name) => STAGES.indexOf(name.split(sep)[0]);
  expect(uses.length).toBeGreaterThan(100);
  expect(uses.filter(([file, used]) => rank(used) > rank(file) || rank(used) < 0)).toEqual([]);
});

test("a folder of the front end imports nothing from a floor above its own", () => {
  const floor = (file) => FLOORS.findIndex((folders) => folders.includes(file.split(sep)[0]));
  const uses = filesIn("www", /\.(tsx?|css)$/)
    .filter((file) => file.includes(sep))
    .flatMap((file) =>
      matches(join("www", file), /(?:from |import |import\()"(\.[^"]+)"/g).map((to) => [
        file,
        join(dirname(file), to),
      ]),
    )
    .filter(([, used]) => !used.startsWith(".."));
  expect(uses.length).toBeGreaterThan(100);
  expect(uses.filter(([file, used]) => floor(used) > floor(file) || floor(used) < 0)).toEqual([]);
});

test("no module of the front end imports itself through others", () => {
  const imports = new Map(
    filesIn("www", /\.tsx?$/).map((file) => [
      file,
      matches(join("www", file), /^(?:import|export) (?!type )[^;]*?from "(\.[^"]+)";/gm).map(
        (to) => join(dirname(file), to),
      ),
    ]),
  );
  expect([...imports.values()].flat().length).toBeGreaterThan(100);
  const isFree = ([, used]) => !used.some((file) => imports.has(file));
  for (let free = [...imports].find(isFree); free; free = [...imports].find(isFree)) {
    imports.delete(free[0]);
  }
  expect([...imports.keys()]).toEqual([]);
});

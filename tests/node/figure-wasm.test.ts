// The wasm of figures is built apart, without help and comments. Nothing else may differ.

import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { type Core, instantiate } from "../../www/api/core.ts";
import { travel } from "../../www/api/travel.ts";

const read = (path: string) => readFileSync(new URL(path, import.meta.url));
const load = async (bytes: Buffer) => instantiate(await WebAssembly.compile(new Uint8Array(bytes)));
const fast = await load(read("../../www/generated/framewalk.wasm"));
const small = await load(gunzipSync(read("../../www/generated/small.wasm.gz")));

function outcome(core: Core, source: string, dialect: string) {
  const engine = new core.Engine({ dialect, echo: true, limits: { steps: 1_000_000 } });
  const number = engine.append(source);
  for (const { need } of travel(engine, { kind: "end" })) if (need.kind !== "time") break;
  const result = { ...engine.outcome(number), step: engine.step };
  engine.free();
  return result;
}

function expectAlike(source: string, dialect = "scheme") {
  expect(outcome(small, source, dialect), source.slice(0, 200)).toEqual(
    outcome(fast, source, dialect),
  );
}

test("it has the same built-ins", () => {
  const names = (core: Core) => core.builtins().map(({ help, ...rest }) => rest);
  expect(names(small)).toEqual(names(fast));
});

test("it runs the programs of the language's tests alike", () => {
  const folder = new URL("../programs/", import.meta.url);
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const programs = paths.filter((path) => /\.\w+$/.test(path));
  expect(programs.length).toBeGreaterThan(20);
  for (const path of programs) {
    expectAlike(read(`../programs/${path}`).toString(), /^(cs61a|racket)\b/.exec(path)?.[0]);
  }
});

test("its errors have all their words", () => {
  const cases = read("../snapshots/hints.txt").toString().split("\n\n").slice(1);
  for (const text of cases) expectAlike(text.split("\n")[0]?.replaceAll("\\n", "\n") ?? "");
  expectAlike("(lenght '(1))");
  expectAlike("(lamda (x) x)");
  expect(outcome(small, "(big-bang 0)", "racket").error?.hint).toBe("Graphics are not supported.");
});

test("a field of the wrong type is refused by name", () => {
  expect(() => new fast.Engine({ seed: -1 })).toThrow(/seed/);
  expect(() => new fast.Engine({ limits: { steps: 0.5 } })).toThrow(/steps/);
});

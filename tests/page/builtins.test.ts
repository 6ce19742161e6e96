// The built-ins that the editor offers in each language.

import { expect, test } from "vitest";
import type { Language } from "../../www/api/types.ts";
import { builtinsIn, helpOf } from "../../www/editor/builtins.ts";
import { builtins } from "../../www/package/index.ts";
import { INITIAL_STATE } from "../../www/session/state.ts";

test.each<[Language, string, RegExp | undefined]>([
  ["scheme", "car", /^The /],
  ["scheme", "match", /^Racket: /],
  ["scheme", "cases", /^EOPL: /],
  ["racket", "type-case", undefined],
  ["racket", "butfirst", undefined],
  ["plai", "hash-ref", /^Racket: /],
  ["plait", "hash-ref", /^plait: /],
  ["plait", "test", /^PLAI: /],
  ["plai-typed", "type-case", /^plai-typed: /],
])("in %s, the help for %s is %s", async (dialect, name, help) => {
  const state = { ...INITIAL_STATE, program: { ...INITIAL_STATE.program, dialect } };
  const entry = builtinsIn(state, await builtins()).find((builtin) => builtin.name === name);
  expect(entry && helpOf(entry)).toEqual(help && expect.stringMatching(help));
});

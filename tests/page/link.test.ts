// Encoding and decoding share links.

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { deflateSync } from "fflate";
import { expect, test } from "vitest";
import { decodeLink, encodeLink, LinkError } from "../../www/session/link.ts";
import { EMPTY_PROGRAM } from "../../www/session/state.ts";

const fixture = readFileSync(new URL("fixtures/link-v1.txt", import.meta.url), "utf8").trim();
const linkOf = (bytes) => `#v1=${Buffer.from(deflateSync(bytes)).toString("base64url")}`;
const sharing = (source) => ({
  program: { ...EMPTY_PROGRAM, source },
  step: 3,
  tab: "environments",
  diagram: {},
});

test("a link of version 1 still opens", () => {
  expect(decodeLink(fixture)).toEqual({
    program: {
      source: "(define λ-count 2) ; 🙂\n(define (twice x) (* λ-count x))",
      prelude: "",
      dialect: "racket",
      model: "lexical",
      seed: 7,
      entries: ["(twice 21)"],
      inputs: ["5\n", null],
      files: [{ name: "lib.rkt", text: "(define one 1)" }],
    },
    step: 4,
    tab: "environments",
    diagram: { finished: "hidden", lists: "inline" },
  });
});

test("a link of version 1 holds the notation and the memory limit", () => {
  const link = readFileSync(new URL("fixtures/link-v1-notation.txt", import.meta.url), "utf8");
  const shared = decodeLink(link);
  expect(shared.program.memory).toBe(64);
  expect(shared.diagram).toEqual({ notation: "labels", callers: true, hide: ["helper", "f3"] });
  expect(decodeLink(encodeLink(shared))).toEqual(shared);
});

test("an option with an unknown value is left at its default", () => {
  const record = { source: "", notation: "later", callers: 1, hide: [{}] };
  expect(decodeLink(linkOf(Buffer.from(JSON.stringify(record)))).diagram).toEqual({});
});

test("decoding undoes encoding", () => {
  const roundTrip = fc.property(
    fc.string({ unit: "binary", maxLength: 3000, size: "max" }),
    (text) => {
      expect(decodeLink(encodeLink(sharing(text)))).toEqual(sharing(text));
    },
  );
  fc.assert(roundTrip, { seed: 1, numRuns: 20 });
});

test("punctuation after a link is ignored", () => {
  expect(decodeLink(`${fixture}).`)).toEqual(decodeLink(fixture));
});

test("a link that is cut off anywhere says so", () => {
  for (let length = 2; length < fixture.length - 2; length++) {
    expect(() => decodeLink(fixture.slice(0, length))).toThrow(/cut off/);
  }
});

test("a changed character never gives any error but a LinkError", () => {
  const place = fc.nat(fixture.length - 1);
  const damage = fc.property(place, fc.constantFrom(..."Aq7_-%="), (at, character) => {
    try {
      const { program } = decodeLink(fixture.slice(0, at) + character + fixture.slice(at + 1));
      expect(typeof program.source).toBe("string");
    } catch (error) {
      expect(error).toBeInstanceOf(LinkError);
    }
  });
  fc.assert(damage, { seed: 1, numRuns: 500 });
});

test.each([
  [{ source: 1 }],
  [{ source: "", model: "constructor" }],
  [{ source: "", step: -1 }],
  [{ source: "", memory: 0 }],
  [[]],
])("a link holding %j is refused", (record) => {
  expect(() => decodeLink(linkOf(Buffer.from(JSON.stringify(record))))).toThrow(/damaged/);
});

test("a newer link says so", () => {
  expect(() => decodeLink("#v2=anything")).toThrow(/newer version/);
});

test("a link that is, or inflates to, too much is refused", () => {
  expect(() => decodeLink(`#v1=${"A".repeat(1_000_001)}`)).toThrow(/too large/);
  expect(() => decodeLink(linkOf(Buffer.alloc(20 << 20, " ")))).toThrow(/too large/);
  expect(() => encodeLink(sharing(" ".repeat(9 << 20)))).toThrow(/too large/);
});

test("a file brings nothing but its name and its text", () => {
  const deep = "[".repeat(100_000) + "]".repeat(100_000);
  const json = `{"source":"","files":[{"name":"a","text":"b","more":${deep}}]}`;
  const { program } = decodeLink(linkOf(Buffer.from(json)));
  expect(structuredClone(program).files).toEqual([{ name: "a", text: "b" }]);
});

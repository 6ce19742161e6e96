// Decoding the bytes of source files.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeSource } from "../../www/api/decode.ts";

const utf8 = (text) => Buffer.from(text);
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (c) => c.codePointAt(0)).buffer);
const ENCODINGS = {
  "UTF-8": utf8,
  "UTF-16LE": utf16,
  "UTF-16BE": (text) => utf16(text).swap16(),
  "UTF-32LE": utf32,
  "UTF-32BE": (text) => utf32(text).swap32(),
};

describe.each(Object.entries(ENCODINGS))("%s", (_, encode) => {
  test.each(["\uFEFF", ""])("gives back the text, with the mark %j", (mark) => {
    const words = fc.string({ unit: "grapheme", maxLength: 8 });
    const holds = fc.property(words, (word) => {
      const text = `(define greeting "${word}")\r\n(display (λ (x) x))\n`;
      expect(decodeSource(encode(mark + text))).toBe(text);
    });
    fc.assert(holds, { seed: 1 });
  });

  test.each(["", "1", "(f)"])("gives back the short text %j", (text) => {
    expect(decodeSource(encode(text))).toBe(text);
  });
});

test("what is not UTF-8 is Windows-1252, line by line", () => {
  const legacy = Buffer.from('"caf\xe9 \x80 \x93x\x94"\n', "latin1");
  expect(decodeSource(Buffer.concat([legacy, utf8("λ")]))).toBe('"café € “x”"\nλ');
});

test("a final Ctrl-Z is dropped", () => {
  expect(decodeSource(utf8("(f)\r\n\x1a"))).toBe("(f)\r\n");
});

test.each([
  ['#reader(lib"read.ss""wxme")WXME0107 ## \n', /version 7 .* Save Definitions as Text/],
  ["{\\rtf1\\ansi (define x 1)}", /rich text/],
  ["%PDF-1.7\n", /PDF/],
  ["PK\x03\x04word/", /Word/],
  ["\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0\x01\0\0\0", /binary/],
])("%j is refused by name", (content, cause) => {
  expect(() => decodeSource(Buffer.from(content, "latin1"))).toThrow(cause);
});

test("it takes an ArrayBuffer, and no string", () => {
  expect(decodeSource(new Uint8Array([49]).buffer)).toBe("1");
  expect(() => decodeSource("1")).toThrow(/^bytes must be/);
});

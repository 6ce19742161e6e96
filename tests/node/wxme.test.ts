// Reading DrRacket's WXME files.

import { describe, expect, test } from "vitest";
import { decodeSource } from "../../www/api/decode.ts";
import { framewalk } from "./terminal.ts";

const CLASSES = ["wxtext", '(lib "comment-snip.ss" "framework")', "wximage", "drscheme:number"];

/** Writes the items of a WXME stream, with strings as each version of DrRacket does. */
function writer(version: number) {
  const earlier: string[] = [];
  const bytes = (text: string): string[] => {
    const raw = Buffer.from(text).toString("latin1");
    const escaped = raw.replace(
      /[^ !#-[\]-~]/g,
      (c) => `\\${c.charCodeAt(0).toString(8).padStart(3, "0")}`,
    );
    const known = earlier.indexOf(raw);
    if (raw.length < 20) return [`${raw.length}`, `#"${escaped}"`];
    if (version === 8) return [`${raw.length}`, `(\n #"${escaped}"\n #""\n)`];
    if (known >= 0) return [`${raw.length}`, `${known}`];
    const id = earlier.push(raw) - 1;
    return [
      `${raw.length}`,
      version === 9 ? `(${id}\n #"${escaped}"\n)` : `(${id} ${raw.length}\n${raw}\n)`,
    ];
  };
  const zeros = (count: number) => Array<string>(count).fill("0");
  const sized = (kind: number, content: string[]) => [
    `${kind}`,
    `${content.length + 2}`,
    "0",
    ...content,
    "0",
  ];
  const editor = (styles: string[], snips: string[][]) => [
    "0",
    "0",
    ...styles,
    "0",
    `${snips.length}`,
    ...snips.flat(),
    "0",
  ];
  const classes = CLASSES.flatMap((name) => [...bytes(`${name}\0`), "3", "0"]);
  const text = (content: string) => ["0", "0", "3", ...bytes(content), "0"];
  return {
    text,
    comment: (...snips: string[][]) => sized(1, editor([], snips)),
    image: () =>
      sized(2, [...bytes("\0"), ...zeros(6), "1", ...bytes('\x89PNG ) #" \n raw picture data')]),
    fraction: (digits: string) =>
      sized(
        3,
        [digits, "", "mixed", "1"].flatMap((s) => bytes(`${s}\0`)),
      ),
    file(...snips: string[][]): Buffer {
      const style = [
        "0",
        ...bytes("\0"),
        "0",
        "75",
        ...bytes("\0"),
        ...zeros(version < 11 ? 28 : 32),
      ];
      const items = [`${CLASSES.length}`, ...classes, "0", ...editor(["2", ...style], snips)];
      const header = `#reader(lib"read.ss""wxme")WXME01${`${version}`.padStart(2, "0")} ## \n#|\n   A note.\n|#\n`;
      return Buffer.from(`${header}${items.join(" ")}\n`, "latin1");
    },
  };
}

describe.each([8, 9, 10, 11])("version %i", (version) => {
  const { text, comment, image, fraction, file } = writer(version);
  const line = '(display "λ, in a long line")\n';
  const saved = file(
    text(line),
    comment(text("two\nlines "), comment(text("inner"))),
    text(line),
    fraction("1/3"),
    text(" "),
    image(),
  );
  const program = `${line}; two\n; lines ; inner\n${line}1/3 #<image>`;

  test("gives the text, with comment boxes as comments", () => {
    expect(decodeSource(saved)).toBe(program);
  });

  test("survives Windows line ends", () => {
    const changed = saved.toString("latin1").replaceAll("\n", "\r\n");
    expect(decodeSource(Buffer.from(changed, "latin1"))).toBe(program);
  });

  test("says that the file is damaged, wherever it is cut", () => {
    for (let end = 36; end < saved.length - 2; end++) {
      expect(() => decodeSource(saved.subarray(0, end))).toThrow(/WXME format, but is damaged/);
    }
  });
});

test("boxes cannot nest without end", () => {
  const { text, comment, file } = writer(8);
  let box = text("x");
  for (let depth = 0; depth < 200; depth++) box = comment(box);
  expect(() => decodeSource(file(box))).toThrow(/damaged/);
});

test("a required file is read too, and an image is refused at its line", () => {
  const { text, comment, image, file } = writer(8);
  const files = {
    "one.rkt": file(
      text("#lang racket\n"),
      comment(text("(oops")),
      text("(provide n) (define n 1)"),
    ),
    "main.rkt": file(text('#lang racket\n(require "one.rkt") n\n(define cat '), image(), text(")")),
  };
  const { status, stdout, stderr } = framewalk(["run", "main.rkt"], { files });
  expect([status, stdout]).toEqual([1, "1\n"]);
  expect(stderr).toMatch(/main\.rkt:3:13.*#<image> is not supported/s);
});

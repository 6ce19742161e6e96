// Decodes the bytes of a saved file to source text. Line endings, unusual spaces and headers are left to the reader, so
// that pasted text gets the same treatment.

import { readWxme } from "./wxme.ts";

/** Bytes 0x80 to 0x9F of Windows-1252. Some versions of Node decode that encoding as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const SAVE_AS_TEXT = "save the program as plain text";
const NOT_SOURCE: [RegExp, string][] = [
  [/^\{\\rtf/, `this file is rich text (RTF): ${SAVE_AS_TEXT}`],
  [/^%PDF-/, `this file is a PDF document: ${SAVE_AS_TEXT}`],
  [/^PK\p{Cc}\p{Cc}/u, `this file is a zip archive or a Word document: ${SAVE_AS_TEXT}`],
];

const SAMPLE = 4096;
const LINE_FEED = 10;

/**
 * The text of a source file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or in
 * Windows-1252, or that DrRacket saved as WXME. Throws an `Error` that names the cause if the file is
 * not source text.
 */
export function decodeSource(bytes: Uint8Array | ArrayBuffer): string {
  if (!ArrayBuffer.isView(bytes) && !(bytes instanceof ArrayBuffer)) {
    throw new TypeError("bytes must be a Uint8Array or an ArrayBuffer");
  }
  const view = ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new Uint8Array(bytes);
  const program = readWxme(view);
  if (program !== undefined) return program;
  let text = decode(view).replace(/^\uFEFF+/, "");
  // DOS editors end a file with Ctrl-Z.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  const head = text.slice(0, SAMPLE);
  for (const [mark, cause] of NOT_SOURCE) if (mark.test(head)) throw new Error(cause);
  const controls = head.match(/(?![\t\n\v\f\r])\p{Cc}/gu)?.length ?? 0;
  if (controls > 2 + head.length / 25) throw new Error("this is a binary file, not source text");
  return text;
}

function decode(bytes: Uint8Array): string {
  const starts = (...mark: number[]) => mark.every((byte, i) => bytes[i] === byte);
  if (starts(0xff, 0xfe, 0, 0)) return fromUtf32(bytes, true);
  if (starts(0, 0, 0xfe, 0xff)) return fromUtf32(bytes, false);
  if (starts(0xff, 0xfe)) return fromUtf16(bytes, "le");
  if (starts(0xfe, 0xff)) return fromUtf16(bytes, "be");

  // Source is largely ASCII, so wide encodings show as zeros at fixed places.
  const head = bytes.subarray(0, SAMPLE);
  const [a, b, c, d] = [0, 1, 2, 3].map(
    (place) => head.filter((byte, i) => i % 4 === place && byte === 0).length > head.length / 16,
  );
  if (b && c && a !== d) return fromUtf32(bytes, !a);
  if (a !== b) return fromUtf16(bytes, b ? "le" : "be");
  return fromUtf8(bytes) ?? fromMixed(bytes);
}

function fromUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Decides line by line, since a file that went through two editors can hold both encodings. */
function fromMixed(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    text += fromUtf8(line) ?? Array.from(line, fromWindows1252).join("");
    start = end;
  }
  return text;
}

function fromWindows1252(byte: number): string {
  return WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
}

function fromUtf16(bytes: Uint8Array, order: "le" | "be"): string {
  // A tool that knows no UTF-16 may have added one byte, such as a final line feed.
  return new TextDecoder(`utf-16${order}`).decode(bytes.subarray(0, bytes.length & ~1));
}

function fromUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    text += code > 0x10ffff ? "\0" : String.fromCodePoint(code);
  }
  return text;
}

// Formats an error for a terminal.

import type { Problem, Span } from "../api/types.ts";
import type { Source } from "./files.ts";

/** The most characters of source that a report quotes. */
const WIDTH = 76;
const WIDE =
  /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\u3000-\u303f\uff01-\uff60]/u;
const ZERO_WIDTH = /[\p{M}\p{Cf}]/u;

/** Replaces control characters, so that source text cannot move the cursor or restyle the terminal. */
function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, (control) => (control === "\t" ? " " : "�"));
}

/** The number of terminal columns that a text occupies. */
function displayWidth(text: string): number {
  let total = 0;
  for (const character of text)
    total += ZERO_WIDTH.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return total;
}

/** The line on which a span starts, clipped around it, with carets below. */
function excerpt(text: string, { start, end }: Span): string {
  const near = 2 * WIDTH + 2;
  const left = [
    ...(text
      .slice(Math.max(0, start - near), start)
      .split(/[\r\n]/)
      .pop() ?? ""),
  ];
  const right = [...(text.slice(start, start + near).split(/[\r\n]/)[0] ?? "")];
  const leftWidth = Math.min(left.length, Math.max(WIDTH / 2, WIDTH - right.length));
  const rightWidth = WIDTH - leftWidth;
  const before = printable(
    (left.length > leftWidth ? ["…", ...left.slice(1 - leftWidth)] : left).join(""),
  );
  const after = printable(
    (right.length > rightWidth ? [...right.slice(0, rightWidth - 1), "…"] : right).join(""),
  );
  const carets = "^".repeat(Math.max(1, displayWidth(after.slice(0, end - start))));
  return `  ${before}${after}\n  ${" ".repeat(displayWidth(before))}${carets}\n`;
}

/** `FILE:LINE:COLUMN: message`, then the source line and the hint. `source` holds the span. */
export function formatProblem(
  { message, hint, span }: Pick<Problem, "message" | "hint" | "span">,
  source: Source,
): string {
  const place = span ? `${source.name}:${span.line}:${span.column}` : source.name;
  const quote = span ? excerpt(source.text, span) : "";
  return `${printable(`${place}: ${message}`)}\n${quote}${hint ? `hint: ${printable(hint)}\n` : ""}`;
}

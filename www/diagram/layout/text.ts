/** Text metrics without a DOM. Renderers hold each label to the width that is computed here. */
import { tokens } from "../../api/tokens.ts";
import { FONT_SIZE, type Font, type Label, type Tone } from "../drawing.ts";
import { printable } from "../wording.ts";

const ASCII = /^[ -~]*$/;
const ZERO_WIDTH = /[\p{M}\p{Cf}]/u;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\u{20000}-\u{3ffff}]/u;
const EMOJI = /\p{Emoji_Presentation}/u;
const MONOSPACE = 0.6;
const LONG_TOKEN = 14;

/** Advances of a Helvetica-like face in ems, for the characters that are not near 0.556. */
const SANS = new Map(
  Object.entries({
    "ijl'|": 0.222,
    " ftI.,:;!/\\[]·": 0.278,
    'r-()"`{}*': 0.333,
    cksvxyzJ: 0.5,
    "ABEFKPSTVXYZ&": 0.667,
    wCDGHNOQRU: 0.73,
    "mM%": 0.833,
    "W@…": 1,
  }).flatMap(([characters, width]) => [...characters].map((c) => [c, width] as const)),
);

const MOST_MEMOIZED = 4000;

/**
 * Caches a pure function of a text and a font or a width. The same texts are measured and broken
 * for each level of detail that is tried, and again at the next step.
 */
export function memoized<Key extends string | number, Result>(
  compute: (text: string, key: Key) => Result,
): (text: string, key: Key) => Result {
  const results = new Map<Key, Map<string, Result>>();
  let size = 0;
  return (text, key) => {
    const known = results.get(key)?.get(text);
    if (known !== undefined) return known;
    if (++size % MOST_MEMOIZED === 0) results.clear();
    const result = compute(text, key);
    results.set(key, (results.get(key) ?? new Map()).set(text, result));
    return result;
  };
}

const isMonospace = (font: Font) => font === "value" || font === "code";

function advance(character: string, font: Font): number {
  if (character > "~") {
    if (ZERO_WIDTH.test(character)) return 0;
    if (EMOJI.test(character)) return 1.25;
    if (WIDE.test(character)) return 1;
  }
  if (isMonospace(font)) return MONOSPACE;
  return (SANS.get(character) ?? 0.556) * (font === "title" ? 1.07 : 1);
}

const measure = memoized((text: string, font: Font) => {
  let ems = 0;
  for (const character of printable(text)) ems += advance(character, font);
  return Math.ceil(ems * FONT_SIZE[font]);
});

export function widthOf(text: string, font: Font): number {
  const isPlain = isMonospace(font) && ASCII.test(text);
  return isPlain ? Math.ceil(text.length * MONOSPACE * FONT_SIZE[font]) : measure(text, font);
}

/** The longest start of `text` that fits, never half a character. */
function fitting(text: string, font: Font, width: number): string {
  let room = width / FONT_SIZE[font];
  let end = 0;
  for (const character of text) {
    room -= advance(character, font);
    if (room < 0) break;
    end += character.length;
  }
  return text.slice(0, end);
}

/** Drops the token that a prefix of some code cuts in two, unless much of that token is in the prefix. */
function wholeTokens(start: string, code: string): string {
  for (const { from, to } of tokens(code)) {
    if (to <= start.length) continue;
    return from === 0 || start.length - from > LONG_TOKEN ? start : start.slice(0, from);
  }
  return start;
}

/** Cuts text short with `…` so that it fits. Code is cut between tokens. */
export function clip(text: string, font: Font, width: number): string {
  if (widthOf(text, font) <= width) return text;
  const whole = printable(text);
  const start = fitting(whole, font, width - widthOf("…", font) - 1);
  return `${(isMonospace(font) ? wholeTokens(start, whole) : start).trimEnd()}…`;
}

/** Breaks text into at most `most` lines, at spaces where it can, and cuts the last one short. */
export function wrap(text: string, font: Font, width: number, most: number): string[] {
  const lines: string[] = [];
  let rest = printable(text);
  while (lines.length < most - 1 && widthOf(rest, font) > width) {
    const start = fitting(rest, font, width - 1);
    const space = start.lastIndexOf(" ");
    const end = space > start.length / 3 ? space : Math.max(1, start.length);
    lines.push(rest.slice(0, end));
    rest = rest.slice(end).trimStart();
  }
  return [...lines, clip(rest, font, width)];
}

/** A label that starts at `x`; with `align` 0.5 it is centred there, and with 1 it ends there. */
export function label(
  text: string,
  font: Font,
  tone: Tone,
  x: number,
  y: number,
  align = 0,
): Label {
  const w = widthOf(text, font);
  return { kind: "label", text: printable(text), font, tone, x: x - w * align, y, w };
}

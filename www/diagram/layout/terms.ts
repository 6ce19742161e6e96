/** The substitution model's picture: its table, and under that the chain of rewritten terms. */
import type { Snapshot, Term } from "../../api/types.ts";
import type { Box, Drawing, Mark, Pen, Tone } from "../drawing.ts";
import { pen, type Scene } from "../scene/scene.ts";
import { count, renamings } from "../wording.ts";
import { MARGIN } from "./fit.ts";
import { label, widthOf, wrap } from "./text.ts";

/** Longer lines are hard to read, however wide the room. */
const WIDEST_TERM = 780;
/** The key of the fold that holds the earlier terms. */
const EARLIER = "terms";
const MOST_LINES = 80;
const LEADING = 22;
const GAP = 4;
/** The room for the arrow before a term. */
const GUTTER = 24;
/** A term's further lines start this much further in. */
const HANG = 16;

type Range = readonly [start: number, end: number];

/** The id of the box of the term at an index. It stays the same while the chain grows. */
export function termId({ termsOmitted = 0 }: Snapshot, index: number): string {
  return `t${termsOmitted + index + 1}`;
}

/** What took the place of the redex of the term before, where nothing else has changed. */
function replacement(before: Term | undefined, { text }: Term): Range | null {
  if (!before?.redex) return null;
  const [head, tail] = [before.text.slice(0, before.redex[0]), before.text.slice(before.redex[1])];
  const end = text.length - tail.length;
  return text.startsWith(head) && text.endsWith(tail) && end > head.length
    ? [head.length, end]
    : null;
}

function occurrences({ text, renamed }: Term): Range[] {
  return [...text.matchAll(/[^\s()`,]+/g)]
    .filter(([word]) => renamed.includes(word))
    .map(({ 0: word, index }) => [index, index + word.length]);
}

/** The marks of a term whose first line has its axis at 0, and the axis of the line after it. */
function termMarks(term: Term, fresh: Range | null, width: number): [Mark[], number] {
  const marks: Mark[] = [];
  let [start, y] = [0, 0];
  for (const line of wrap(term.text, "value", width, MOST_LINES)) {
    start = Math.max(start, term.text.indexOf(line, start));
    const left = GUTTER + (y > 0 ? HANG : 0);
    const stretch = (range: Range | null) => {
      const [from = 0, to = 0] = (range ?? []).map(
        (at) => left + widthOf(line.slice(0, Math.max(0, at - start)), "value"),
      );
      return to > from ? [{ x: from - 1, y: y - 10, w: to - from + 2, h: 20 }] : [];
    };
    const background = (
      range: Range | null,
      fill: Tone,
      tint: number,
      tone: Tone,
      dash?: Pen["dash"],
    ) => {
      const outline = { tone, weight: 0.8, dash };
      for (const rect of stretch(range))
        marks.push({ kind: "panel", ...rect, r: 4, fill, tint, pen: outline });
    };
    background(fresh, "changed", 0.14, "changed", "dashed");
    background(term.redex, "marker", 1, "lookup");
    for (const { x, w } of occurrences(term).flatMap(stretch)) {
      const stroke = { tone: "waiting", weight: 2.4 } as const;
      marks.push({ kind: "rule", from: [x, y + 8], to: [x + w, y + 8], pen: stroke });
    }
    marks.push(label(line, "value", "ink", left, y));
    start += line.length;
    y += LEADING;
  }
  return [marks, y];
}

/** The box of one term, at the top left of the picture. The exam version keeps the first term alone. */
function termBox(terms: Term[], index: number, width: number, { snapshot, settings }: Scene): Box {
  const [before, term = { text: "", redex: null, renamed: [] }] = [terms[index - 1], terms[index]];
  const isLast = index === terms.length - 1;
  const isBlank = settings.blank && before !== undefined;
  const fresh = isLast && !term.redex ? replacement(before, term) : null;
  const rule: Mark = { kind: "rule", from: [GUTTER, 9], to: [width, 9], pen: pen("muted") };
  let [marks, y]: [Mark[], number] = isBlank
    ? [[rule], LEADING + 6]
    : termMarks(settings.blank ? { ...term, redex: null } : term, fresh, width);
  if (before || snapshot.termsOmitted) marks.push(label("→", "value", "muted", 2, 0));
  const notes = isBlank ? [] : renamings(before, term);
  if (isLast && term.redex && snapshot.error && !isBlank)
    notes.push("stuck: this cannot be rewritten");
  for (const line of notes.flatMap((note) => wrap(note, "note", width, 3))) {
    marks.push(label(line, "note", "waiting", GUTTER, y - 2));
    y += 17;
  }
  const w = Math.max(...marks.map((mark) => (mark.kind === "rule" ? mark.to[0] : mark.x + mark.w)));
  const bounds = { x: 0, y: 0, w, h: y };
  return {
    id: termId(snapshot, index),
    role: "term",
    x: 0,
    y: LEADING / 2,
    bounds,
    marks,
    spots: [],
  };
}

/** The note that stands for earlier terms. It opens if the snapshot has some of them. */
function earlierBox(folded: number, omitted: number): Box {
  const note = label(
    `… ${count(folded + omitted)} earlier rewrites`,
    "note",
    "muted",
    2,
    LEADING / 2,
  );
  const bounds = { x: 0, y: 0, w: note.w + 4, h: LEADING };
  const spots = folded > 0 ? [{ ...bounds, fold: { key: EARLIER, text: note.text } }] : [];
  return {
    id: EARLIER,
    role: folded > 0 ? "fold" : "note",
    x: 0,
    y: 0,
    bounds,
    marks: [note],
    spots,
  };
}

/** Adds the terms under the table. The earliest fold away if the room is too low for all. */
export function withTerms(table: Drawing, terms: Term[], scene: Scene): Drawing {
  const { snapshot, settings } = scene;
  const width = Math.min(WIDEST_TERM, Math.max(200, settings.width - 2 * MARGIN - GUTTER - HANG));
  const all = terms.map((_, index) => termBox(terms, index, width, scene));
  const room = settings.height - table.height - 2 * MARGIN - LEADING - GAP;
  const mayFold = !settings.blank && !settings.isOpen(EARLIER);
  let folded = 0;
  let height = all.reduce((sum, { bounds }) => sum + bounds.h + GAP, 0);
  while (mayFold && folded < all.length - 2 && height > room)
    height -= (all[folded++]?.bounds.h ?? 0) + GAP;
  const { termsOmitted = 0 } = snapshot;
  const earlier = folded + termsOmitted > 0 ? [earlierBox(folded, termsOmitted)] : [];

  let bottom = table.height + MARGIN;
  const boxes = [...earlier, ...all.slice(folded)].map((box) => {
    const bounds = { ...box.bounds, x: MARGIN, y: bottom };
    bottom += bounds.h + GAP;
    return { ...box, x: bounds.x, y: bounds.y + box.y, bounds };
  });
  const right = Math.max(0, ...boxes.map(({ bounds }) => bounds.x + bounds.w));
  return {
    width: Math.max(table.width, Math.ceil(right) + MARGIN),
    height: bottom + MARGIN - GAP,
    boxes: [...table.boxes, ...boxes],
    arrows: table.arrows,
  };
}

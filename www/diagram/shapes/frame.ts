/** A frame: its border and heading around its rows. And a fold of frames. */
import type { Frame } from "../../api/types.ts";
import type { Fold, Mark } from "../drawing.ts";
import { clip, label, widthOf } from "../layout/text.ts";
import type { FrameNode } from "../scene/frame-tree.ts";
import { foundFrameOf, type Scene, toneOf, wasSearched } from "../scene/scene.ts";
import { frameName, frameTitle, parentLabel, printable, stateWords } from "../wording.ts";
import { preview, type Row, type RowPlace, returnsByArrow } from "./rows.ts";
import {
  dot,
  foldPanel,
  HALF,
  LEADING,
  type Painting,
  type Port,
  port,
  ROW,
  type Shape,
  shapeOf,
  snap,
} from "./shape.ts";

/** A node that is a frame, and not a fold. */
export type Drawn = Extract<FrameNode, { frame: Frame }>;

/** The space between a frame's border and its text. */
export const PAD = 9;
/** The heading always keeps this much room for the state, so that a change of state moves nothing. */
const STATE_WIDTH = 53;
const RESULT_WIDTH = 104;

/** A frame's heading, without its state. */
export const titleOf = ({ frame }: Drawn, { settings }: Scene): string =>
  clip(frameTitle(frame, settings.notation), "title", 260);

/** The second line of the heading, which the `labels` notation has in place of an arrow. */
function subtitleOf({ frame: { parent } }: Drawn, { settings }: Scene): string {
  return settings.notation === "labels" && parent ? parentLabel(parent, settings.blank) : "";
}

/** The height of a frame's heading. */
export const headingOf = (node: Drawn, scene: Scene): number =>
  subtitleOf(node, scene) ? ROW + LEADING : ROW;

/** The exam version and a sketch show no states. Nor does substitution, where evaluation happens in a term. */
const hidesStates = ({ settings, snapshot }: Scene) =>
  settings.blank || settings.sketch || snapshot.terms !== undefined;

/** The state in a word, or else the value that was returned. A closure is named if that fits `room`. */
function stateOf({ frame }: Drawn, room: number, scene: Scene): string {
  const { id, state, returned } = frame;
  if (hidesStates(scene)) return "";
  if (id === "global") return stateWords(frame, scene.settings.notation);
  const needsWord = state === "captured" && scene.detail.terse;
  const word = state === "captured" ? "kept" : state;
  if (!returned || returnsByArrow(frame, scene) || needsWord) return word;
  const result = `⇒ ${clip(preview(returned, scene), "note", RESULT_WIDTH)}`;
  const isClosure = scene.objects.get(returned.ref ?? "")?.kind === "closure";
  if (widthOf(result, "note") <= room) return result;
  if (isClosure) return "⇒ λ";
  // A value that does not print readably is not worth a wider frame.
  return returned.text.includes("#<") ? word : result;
}

/** A frame's state and result in full. Its heading has room for one of them at most. */
function tooltipOf({ frame }: Drawn, scene: Scene): string | undefined {
  if (hidesStates(scene)) return undefined;
  const state = stateWords(frame, scene.settings.notation);
  return printable(frame.returned ? `${state}, returned ${frame.returned.text}` : state);
}

/** What the search for a name found in a frame, in the longest wording that fits. */
function lookupNote(node: FrameNode, room: number, scene: Scene): string {
  const { kind, name = "", value } = scene.snapshot.event;
  const verb = kind === "set" ? "changed" : "found";
  const isPlain = kind !== "set" && value && !value.ref && !value.text.startsWith("#<");
  const found = [isPlain ? `${name} found: ${value.text}` : "", `${name} ${verb}`, verb];
  const wordings = foundFrameOf(scene) === node.id ? found : [`no ${name} here`, "not here"];
  return wordings.find((text) => text && widthOf(text, "note") <= room) ?? wordings.at(-1) ?? "";
}

/**
 * The background, border and heading of a frame that is `w` by `h`. A lookup's note takes the place of
 * the state, and may be `room` wide.
 */
function borderAndHeading(node: Drawn, w: number, h: number, room: number, scene: Scene): Mark[] {
  const { event } = scene.snapshot;
  const tone = toneOf(node, scene);
  const state = hidesStates(scene) ? undefined : node.frame.state;
  const panel = { kind: "panel", x: 0, y: 0, w, h, r: 6 } as const;
  // Orange that is dark enough for text is brown as a tint.
  const tint =
    tone === "captured" ? ({ fill: "amber", tint: 0.14 } as const) : { fill: tone, tint: 0.1 };
  const dash = state === "finished" ? "dashed" : undefined;
  const [heading, subtitle] = [headingOf(node, scene), subtitleOf(node, scene)];
  const marks: Mark[] = [
    { ...panel, fill: "paper" },
    { ...panel, h: heading, cap: h > heading, ...tint },
    { ...panel, pen: { tone, weight: state === "running" ? 2.8 : 1.4, dash } },
    label(titleOf(node, scene), "title", tone, PAD, HALF),
  ];
  if (subtitle)
    marks.push(label(subtitle, "code", toneOf(node.under, scene), PAD, HALF + LEADING + 1));
  const isSearched = wasSearched(node, scene);
  const text = isSearched ? lookupNote(node, room, scene) : stateOf(node, room, scene);
  const isReturning = event.kind === "return" && event.frame === node.id && text.startsWith("⇒");
  const note = label(text, "note", isSearched || isReturning ? "ink" : "muted", w - PAD, HALF, 1);
  const chip = { kind: "panel", x: note.x - 4, y: 4, w: note.w + 8, h: LEADING, r: 7 } as const;
  if (isSearched) {
    const fill = foundFrameOf(scene) === node.id ? "marker" : "paper";
    marks.push({ ...chip, fill, pen: { tone: "lookup", weight: 1.2 } });
  } else if (isReturning) {
    marks.push({ ...chip, fill: "changed", tint: 0.18, pen: { tone: "changed", weight: 0.8 } });
  }
  return text ? [...marks, note] : marks;
}

/** A frame that is `w` by `h`, with its heading and no rows yet. A lookup's note may be `room` wide. */
export function emptyFrame(
  node: Drawn,
  w: number,
  h: number,
  room: number,
  scene: Scene,
): Painting {
  const marks = borderAndHeading(node, w, h, room, scene);
  return { title: tooltipOf(node, scene), marks, spots: [], exits: [], entries: [] };
}

/** Paints a row in a frame. If it has an arrow, that starts at a dot and leaves through one of `ports`. */
export function addRow(frame: Painting, row: Row, place: RowPlace, ports: [Port, ...Port[]]): void {
  const { marks, spots = [] } = row.paint(place);
  frame.marks.push(...marks);
  frame.spots.push(...spots);
  if (!row.arrow) return;
  frame.marks.push(dot(ports[0].x, ports[0].y, row.arrow.pen.tone));
  frame.exits.push({ kind: "binding", key: row.cell ?? 0, ...row.arrow, ports });
}

/** The notes at the foot of a frame: what keeps it alive, and a parent that has no arrow. */
function footnotes({ frame, linked }: Drawn, scene: Scene): string[] {
  const { blank, notation } = scene.settings;
  if (blank) return [];
  const notes: string[] = [];
  if (frame.state === "captured" && !scene.detail.terse) notes.push(stateWords(frame, notation));
  if (frame.parent && !linked && notation !== "labels")
    notes.push(`parent ${frameName(frame.parent, notation)}, not drawn`);
  return notes;
}

/** A frame, with each row at the y that `tops` gives. */
export function frameShape(node: Drawn, rows: Row[], tops: number[], scene: Scene): Shape {
  const title = widthOf(titleOf(node, scene), "title") + 8;
  const notes = footnotes(node, scene).map((note) => clip(note, "note", 200));
  const inner = Math.max(
    title + Math.max(STATE_WIDTH, widthOf(stateOf(node, 0, scene), "note")),
    ...rows.map((row) => row.w + (row.arrow ? 14 : 0)),
    widthOf(subtitleOf(node, scene), "code"),
    ...notes.map((note) => widthOf(note, "note")),
  );
  const w = snap(inner + 2 * PAD);
  const foot = (tops.at(-1) ?? headingOf(node, scene)) + (rows.at(-1)?.h ?? 0);
  const h = foot + notes.length * LEADING;

  return shapeOf(node.id, "frame", w, h, () => {
    const painting = emptyFrame(node, w, h, w - 2 * PAD - title, scene);
    rows.forEach((row, i) => {
      const top = tops[i] ?? 0;
      const place = { left: PAD, right: w - PAD - (row.arrow ? 14 : 0), end: w - 5, top };
      const [x, y] = [w - HALF, top + HALF];
      const downward = top + row.h === h ? [port(x, y, "bottom")] : [];
      addRow(painting, row, place, [port(x, y, "right"), ...downward]);
    });
    painting.marks.push(
      ...notes.map((note, i) => label(note, "note", "muted", PAD, foot + 7 + i * LEADING)),
    );
    if (node.brief) {
      const fold = { key: `frame:${node.id}`, text: `the rest of ${titleOf(node, scene)}` };
      painting.spots.push({ x: 0, y: 0, w, h, fold });
    }
    return painting;
  });
}

/** The box that stands for folded frames. Its text breaks before "of". */
export function frameFoldShape(id: string, fold: Fold): Shape {
  const lines = fold.text.split(/ (of .*)/s, 2).map((line) => clip(line, "note", 136));
  const w = snap(Math.max(...lines.map((line) => widthOf(line, "note"))) + 2 * PAD);
  const rect = { x: 0, y: 0, w, h: ROW + (lines.length - 1) * LEADING };
  return shapeOf(id, "fold", w, rect.h, () => ({
    marks: [
      foldPanel(rect, 6),
      ...lines.map((line, i) => label(line, "note", "muted", PAD, HALF + i * LEADING)),
    ],
    spots: [{ ...rect, fold }],
    exits: [],
    entries: [],
  }));
}

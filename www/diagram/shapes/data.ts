/** Data as a strip of cells: two for a pair, and a tag and captioned cells for everything else. */
import type { Value } from "../../api/types.ts";
import { contentsOf, type Data } from "../contents.ts";
import type { ArrowKind, Fold, Mark, Spot } from "../drawing.ts";
import { clip, label, widthOf } from "../layout/text.ts";
import { isEndCell } from "../scene/heap-plan.ts";
import { appearance, isFaded, pen, type Scene, toneOf } from "../scene/scene.ts";
import { count, frameName, parentLabel } from "../wording.ts";
import { preview } from "./rows.ts";
import {
  dot,
  type Exit,
  foldPanel,
  HALF,
  LEADING,
  type Painting,
  port,
  ROW,
  type Shape,
  shapeOf,
  snap,
  TILE,
} from "./shape.ts";

interface Cell {
  caption?: string;
  text?: string;
  /** The text is a note, and not a value. */
  aside?: boolean;
  fold?: Fold;
  exit?: Pick<Exit, "kind" | "key" | "to">;
}

const TEXT_WIDTH = 200;
const CAPTION_WIDTH = 140;

function valueCell(value: Value, kind: ArrowKind, key: number, scene: Scene): Cell {
  if (scene.settings.blank) return {};
  const { to, fold } = appearance(value, scene);
  if (to) return { exit: { kind, key, to } };
  return { fold, text: clip(preview(value, scene), "value", TEXT_WIDTH) };
}

function frameCell(object: Data, scene: Scene): Cell[] {
  const { blank, notation } = scene.settings;
  const env = "env" in object && object.env;
  if (!env) return [];
  const to = scene.nodeOf.get(env)?.id;
  if (blank) return [{ caption: "frame" }];
  if (notation === "labels")
    return [{ caption: "frame", text: parentLabel(env, false), aside: true }];
  if (!to) return [{ caption: "frame", text: frameName(env, notation) }];
  return [{ caption: "frame", exit: { kind: "env", key: "env", to } }];
}

/** Folds the middle of a wide object, but never a cell with an arrow. `absent` more follow. */
function folded(cells: Cell[], absent: number, id: string, scene: Scene): Cell[] {
  const key = `cells:${id}`;
  const open = scene.settings.isOpen(key);
  const kept: Cell[] = [];
  let hidden = 0;
  const close = (more: number) => {
    const text = `… ${count(hidden + more)} more`;
    if (hidden > 0) kept.push({ text, aside: true, fold: { key, text } });
    else if (more > 0) kept.push({ text, aside: true });
    hidden = 0;
  };
  cells.forEach((cell, i) => {
    const end = isEndCell(i, cells.length) && !(absent > 0 && i >= 8);
    if (open || cell.exit || end) {
      close(0);
      kept.push(cell);
    } else hidden += 1;
  });
  close(absent);
  return kept;
}

/** The ports of a box of cells: at its left end, and at the top and bottom of its first cell. */
const entriesOf = (entryY: number, h: number) => [
  port(0, entryY, "left"),
  ...[HALF, HALF + TILE].flatMap((x, i) => [port(x, 0, "top", 3 * i), port(x, h, "bottom", 3 * i)]),
];

const isEmptyList = ({ text }: Cell, object: Data) => object.kind === "pair" && text === "()";
const captionOf = ({ caption = "" }: Cell) => clip(caption, "note", CAPTION_WIDTH);
const fontOf = ({ aside }: Cell) => (aside ? "note" : "value");

function cellWidth(cell: Cell, object: Data, { settings }: Scene): number {
  const { text = "", fold, exit } = cell;
  const inner = Math.max(
    isEmptyList(cell, object) ? 0 : widthOf(text, fontOf(cell)) + (fold ? 6 : 0),
    widthOf(captionOf(cell), "note"),
  );
  const w = Math.max(settings.blank ? 40 : ROW, snap(inner + 8));
  // A dot lies on a lane, so its cell is an odd number of tiles wide.
  return exit && w % (2 * TILE) === 0 ? w + TILE : w;
}

/** Any object but a closure. */
export function dataShape(object: Data, scene: Scene): Shape {
  const { blank } = scene.settings;
  const isPair = object.kind === "pair";
  const { tag, values, captions, absent = 0 } = contentsOf(object, blank);
  const held = values.map((value, i) =>
    isPair
      ? valueCell(value, i ? "cdr" : "car", i, scene)
      : { ...valueCell(value, "item", i, scene), caption: captions?.[i] },
  );
  const cells = [...frameCell(object, scene), ...folded(held, absent, object.id, scene)];
  // A library's procedure that shows none of what it holds is not empty.
  const nothing = object.kind === "procedure" ? "…" : "empty";
  if (cells.length === 0) cells.push({ text: nothing, aside: true });
  const name = clip(tag, "note", CAPTION_WIDTH);
  const tagWidth = isPair ? 0 : Math.max(ROW, snap(widthOf(name, "note") + 10));
  const widths = cells.map((cell) => cellWidth(cell, object, scene));
  const width = widths.reduce((sum, w) => sum + w, tagWidth);
  const h = cells.some((cell) => cell.caption) ? ROW + LEADING : ROW;
  const y = h - HALF;

  const paint = (): Painting => {
    const ink = isFaded(object.id, scene) ? "muted" : "ink";
    const line = pen(ink === "muted" ? "finished" : ink);
    const thin = { ...line, weight: 1 };
    const body = { kind: "panel", x: 0, y: 0, w: width, h, r: 4 } as const;
    const marks: Mark[] = [{ ...body, fill: "paper" }];
    const spots: Spot[] = [];
    const exits: Exit[] = [];
    if (!blank && scene.snapshot.event.object === object.id) {
      marks.push({ ...body, fill: "changed", tint: 0.25 });
    }
    if (!isPair) {
      marks.push(
        { ...body, w: tagWidth, fill: "muted", tint: 0.12 },
        label(name, "note", ink, tagWidth / 2, h / 2, 0.5),
      );
    }
    let x = tagWidth;
    for (const [i, cell] of cells.entries()) {
      const { text, aside, fold, exit } = cell;
      const [w = 0, caption] = [widths[i], captionOf(cell)];
      const middle = x + w / 2;
      if (x > 0) marks.push({ kind: "rule", from: [x, 0], to: [x, h], pen: thin });
      if (caption) marks.push(label(caption, "note", "muted", middle, 10, 0.5));
      if (fold) {
        const rect = { x: x + 3, y: y - 9, w: w - 6, h: 18 };
        marks.push({ kind: "panel", ...rect, r: 4, fill: "muted", tint: 0.1 });
        spots.push({ ...rect, fold });
      }
      if (exit) {
        const ports = i === cells.length - 1 ? [port(middle, y, "right")] : [];
        ports.push(port(middle, y, "bottom"));
        if (!caption) ports.push(port(middle, y, "top", 1));
        const isToFrame = exit.kind === "env" && ink !== "muted";
        const stroke = isToFrame ? pen(toneOf(scene.nodeOf.get(exit.to), scene)) : line;
        exits.push({ ...exit, pen: stroke, ports });
        marks.push(dot(middle, y, stroke.tone));
      } else if (isEmptyList(cell, object)) {
        marks.push({ kind: "rule", from: [x + 3, h - 3], to: [x + w - 3, 3], pen: thin });
      } else if (text) marks.push(label(text, fontOf(cell), aside ? "muted" : ink, middle, y, 0.5));
      x += w;
    }
    marks.push({ ...body, pen: line });
    return { marks, spots, exits, entries: entriesOf(y, h) };
  };
  return { id: object.id, role: "object", w: width, h, entryX: HALF, entryY: y, paint };
}

/** A printed value, or the folded middle of a list that goes on at the box `next`. */
export function dataFoldShape(id: string, fold: Fold, next: string | undefined): Shape {
  const font = fold.text.startsWith("…") ? "note" : "code";
  const text = label(clip(fold.text, font, TEXT_WIDTH), font, "muted", 8, HALF);
  const rect = { x: 0, y: 0, w: Math.max(2 * ROW, snap(text.w + (next ? 8 + ROW : 16))), h: ROW };
  const x = rect.w - HALF;
  const ports = [port(x, HALF, "right"), port(x, HALF, "bottom")];
  return shapeOf(id, "fold", rect.w, ROW, () => ({
    marks: [foldPanel(rect, 6), text, ...(next ? [dot(x, HALF, "ink")] : [])],
    spots: [{ ...rect, fold }],
    exits: next ? [{ kind: "cdr", key: 1, to: next, pen: pen("ink"), ports }] : [],
    entries: entriesOf(HALF, ROW),
  }));
}

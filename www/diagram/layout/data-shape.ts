/** Data as a strip of cells: two for a pair, and a tag and captioned cells for everything else. */
import type { Value } from "../../api/types.ts";
import { contentsOf, type Data } from "../contents.ts";
import type { Fold, Mark, Spot } from "../drawing.ts";
import { count } from "../wording.ts";
import { isEndCell } from "./heap-plan.ts";
import { appearance, isFaded, pen, type Scene, toneOf } from "./scene.ts";
import { CELL, dot, type Exit, foldPanel, HALF, type Shape, type Stance } from "./shape.ts";
import { clip, label, widthOf } from "./text.ts";

interface Cell {
  caption?: string;
  text?: string;
  /** The text is the picture's own words, not a value. */
  aside?: boolean;
  fold?: Fold;
  exit?: Pick<Exit, "kind" | "cell" | "to">;
}

const CAPTION = 15;
const TEXT_WIDTH = 220;
const FOLD_WIDTH = 150;

function valueCell(value: Value, kind: Exit["kind"], cell: number, scene: Scene): Cell {
  if (scene.settings.blank) return {};
  const { to, fold } = appearance(value, scene);
  if (to) return { exit: { kind, cell, to } };
  if (fold) return { fold, text: clip(value.text, "value", FOLD_WIDTH) };
  return { text: clip(value.text, "value", TEXT_WIDTH) };
}

function frameCell(object: Data, scene: Scene): Cell[] {
  const env = "env" in object && object.env;
  if (!env) return [];
  const to = scene.nodeOf.get(env)?.id;
  if (scene.settings.blank) return [{ caption: "frame" }];
  return [{ caption: "frame", ...(to ? { exit: { kind: "env", cell: -1, to } } : { text: env }) }];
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

/** Draws any object but a closure. */
export function dataShape(object: Data, stance: Stance, scene: Scene): Shape {
  const isPair = object.kind === "pair";
  const { tag, values, captions, absent = 0 } = contentsOf(object, scene.settings.blank);
  const held = values.map((value, i) =>
    isPair
      ? valueCell(value, i ? "cdr" : "car", i, scene)
      : { ...valueCell(value, "item", i, scene), caption: captions?.[i] },
  );
  const cells = [...frameCell(object, scene), ...folded(held, absent, object.id, scene)];
  if (cells.length === 0) cells.push({ text: "empty", aside: true });
  const ink = isFaded(object.id, scene) ? "muted" : "ink";
  const line = pen(ink === "muted" ? "finished" : ink);
  const thin = { ...line, weight: 1 };
  const up = cells.some((cell) => cell.caption) ? HALF + CAPTION : HALF;
  const body = { kind: "panel", x: 0, y: -up, h: up + HALF, r: 4 } as const;
  const marks: Mark[] = [];
  const spots: Spot[] = [];
  const exits: Exit[] = [];

  let x = 0;
  if (!isPair) {
    const name = label(clip(tag, "note", 140), "note", ink, 8, (HALF - up) / 2);
    x = Math.max(CELL, 2 * Math.ceil(name.w / 2) + 16);
    marks.push({ ...body, w: x, fill: "muted", tint: 0.12 }, name);
  }
  for (const [i, { caption = "", text = "", aside, fold, exit }] of cells.entries()) {
    const font = aside ? "note" : "value";
    const heading = clip(caption, "note", 140);
    const empty = isPair && text === "()";
    const inner = Math.max(
      empty ? 0 : widthOf(text, font) + (fold ? 6 : 0),
      widthOf(heading, "note"),
    );
    const w = Math.max(scene.settings.blank ? 44 : CELL, 2 * Math.ceil(inner / 2) + 14);
    const middle = x + w / 2;

    if (x > 0) marks.push({ kind: "rule", from: [x, -up], to: [x, HALF], pen: thin });
    if (heading) marks.push(label(heading, "note", "muted", middle, 9 - up, 0.5));
    if (fold) {
      const rect = { x: x + 4, y: 3 - HALF, w: w - 8, h: 2 * HALF - 6 };
      marks.push(foldPanel(rect, 4));
      spots.push({ ...rect, fold });
    }
    if (exit) {
      const either = isPair && (exit.kind === "cdr" || stance !== "hung");
      exits.push({
        ...exit,
        x: middle,
        way: either ? "either" : "down",
        last: i === cells.length - 1,
      });
      const toFrame = exit.kind === "env" && ink !== "muted";
      marks.push(dot(middle, 0, toFrame ? toneOf(scene.nodeOf.get(exit.to), scene) : line.tone));
    } else if (empty) {
      marks.push({ kind: "rule", from: [x + 3, HALF - 3], to: [x + w - 3, 3 - HALF], pen: thin });
    } else if (text) marks.push(label(text, font, aside ? "muted" : ink, middle, 0, 0.5));
    x += w;
  }
  const ground: Mark[] = [{ ...body, w: x, fill: "paper" }];
  if (!scene.settings.blank && scene.snapshot.event.object === object.id) {
    ground.push({ ...body, w: x, fill: "changed", tint: 0.25 });
  }
  // Arrows enter at the first cell, or beside it where one leaves from there.
  const door = isPair && cells[0]?.exit ? CELL : CELL / 2;
  return {
    id: object.id,
    role: "object",
    w: x,
    up,
    down: HALF,
    marks: [...ground, ...marks, { ...body, w: x, pen: line }],
    spots,
    exits,
    top: stance === "hung" ? CELL / 2 : door,
    bottom: door,
  };
}

/** Draws the folded middle of a list, which goes on at the box `next`. */
export function stretchShape(id: string, fold: Fold, next: string | undefined): Shape {
  const text = label(fold.text, "note", "muted", 12, 0);
  const rect = { x: 0, y: -HALF, w: 2 * Math.ceil(text.w / 2) + 36, h: 2 * HALF };
  const x = rect.w - 12;
  return {
    id,
    role: "fold",
    w: rect.w,
    up: HALF,
    down: HALF,
    marks: [foldPanel(rect, 6), text, ...(next ? [dot(x, 0, "ink")] : [])],
    spots: [{ ...rect, fold }],
    exits: next ? [{ kind: "cdr", cell: 1, to: next, x, way: "either", last: true }] : [],
    top: CELL,
    bottom: CELL,
  };
}

/** The rows inside a frame: its heading, its bindings, what it returned, and the built-ins. */
import type { Frame, Value } from "../../api/types.ts";
import type { Mark, Spot, Tone } from "../drawing.ts";
import { count, frameTitle, parameters, stateWords } from "../wording.ts";
import type { FrameNode } from "./frame-tree.ts";
import { appearance, isFaded, pen, type Scene, toneOf } from "./scene.ts";
import { dot, foldPanel } from "./shape.ts";
import { clip, label, widthOf, wrap } from "./text.ts";

/** A row reaches `up` and `down` from its axis, and needs a frame at least `w` wide. */
export interface FrameRow {
  w: number;
  up: number;
  down: number;
  /** The index of its value among those of the frame. */
  cell?: number;
  /** The box that its arrow points at. */
  to?: string | undefined;
  /** Whether this step changed it. */
  changed?: boolean;
  /** Draws the row on the axis `y` of a frame that is `w` wide. */
  paint: (w: number, y: number) => { marks: Mark[]; spots?: Spot[] };
}

/** The space between a frame's border and its text. */
export const PAD = 12;
/** How far from a frame's right border its arrows start. */
export const DOT_INSET = 18;
const NARROWEST = 208;
const WIDEST_TEXT = 440;
const STATE_WIDTH = 112;
/** A state that would make the heading wider than this goes under the title. */
const WIDEST_HEADING = 240;
const LEADING = 17;

/** The frame in which this step found its name. */
export function holderOf({ snapshot: { event } }: Scene): string | undefined {
  return event.kind === "error" ? undefined : (event.frame ?? event.path?.at(-1));
}

function heading(node: FrameNode, scene: Scene): FrameRow {
  if (!node.frame) {
    const text = clip(node.fold.text, "note", 300);
    const paint = (_: number, y: number) => ({ marks: [label(text, "note", "ink", PAD, y)] });
    return { w: Math.max(NARROWEST, widthOf(text, "note") + 2 * PAD), up: 16, down: 16, paint };
  }
  const title = clip(frameTitle(node.frame), "title", 260);
  const state = scene.settings.blank ? "" : clip(stateWords(node.frame), "note", 260);
  const abreast = (width: number) => widthOf(title, "title") + width + 2 * PAD + 8;
  const below = abreast(widthOf(state, "note")) > Math.max(WIDEST_HEADING, abreast(STATE_WIDTH));
  // Room for the usual states is always kept, so that a change of state moves nothing.
  const w = Math.max(NARROWEST, abreast(Math.max(STATE_WIDTH, below ? 0 : widthOf(state, "note"))));
  return {
    w: Math.max(w, widthOf(state, "note") + 2 * PAD),
    up: 14,
    down: below ? 28 : 14,
    paint: (width, y) => {
      const marks = [label(title, "title", toneOf(node, scene), PAD, y)];
      if (below) marks.push(label(state, "note", "muted", PAD, y + 16));
      else if (state) marks.push(label(state, "note", "muted", width - PAD, y, 1));
      return { marks };
    },
  };
}

/** The ground of a row that was found or changed. It has an outline, for where colours are forced. */
function emphasis(tone: Tone, w: number, y: number, extra = 0): Mark {
  const fill = tone === "lookup" ? { fill: "marker" as const } : { fill: tone, tint: 0.18 };
  const rect = { x: 5, y: y - 11, w: w - 10, h: 22 + extra };
  return { kind: "panel", ...rect, r: 5, ...fill, pen: { tone, weight: 0.8 } };
}

/** A few words beside an arrow whose target is elsewhere, which may be out of view. */
function preview(frame: Frame, cell: number, value: Value, scene: Scene): string {
  const object = scene.objects.get(value.ref ?? "");
  if (frame.id === "global" || scene.beside.get(frame.id)?.named.has(cell)) return "";
  if (object?.kind !== "closure") return value.text;
  if (object.env === frame.id) return "";
  const isAlias = object.name && object.name !== frame.bindings[cell]?.name;
  return `λ ${isAlias ? object.name : parameters(object)}`;
}

function valueRow(frame: Frame, cell: number, value: Value, scene: Scene): FrameRow {
  const { blank } = scene.settings;
  const { event } = scene.snapshot;
  const binding = frame.bindings[cell];
  const ink = isFaded(frame.id, scene) ? "muted" : "ink";
  const name = binding
    ? label(clip(binding.name, "value", WIDEST_TEXT + 60), "value", ink, PAD, 0)
    : label("returned", "note", "muted", PAD, 0);
  const isAbout = binding ? event.name === binding.name : event.kind === "return";
  const here = !blank && isAbout && holderOf(scene) === frame.id;
  const changed = here && (!binding || event.kind === "set" || event.kind === "define");
  const found = here && event.kind === "lookup";
  const old = changed && binding && event.old ? clip(event.old.text, "value", 120) : "";
  const oldWidth = old ? widthOf(old, "value") + 22 : 0;

  const { to, fold } = appearance(value, scene);
  const font = binding?.placeholder ? "note" : "value";
  const text = binding?.placeholder ? "not assigned yet" : value.text;
  let lines = to || blank ? [] : wrap(text, font, fold ? 240 : WIDEST_TEXT, fold ? 1 : 3);
  if (binding?.placeholder && !blank) lines = [text];
  const valueWidth = Math.max(blank ? 90 : 12, ...lines.map((line) => widthOf(line, font)));
  const abreast = name.w + 20 + oldWidth + valueWidth;
  const drop = lines.length > 0 && abreast > WIDEST_TEXT + 40 ? LEADING : 0;
  const extra = drop + Math.max(0, lines.length - 1) * LEADING;
  return {
    w: (drop ? Math.max(name.w, oldWidth + valueWidth) : abreast) + 2 * PAD,
    up: blank ? 16 : 12,
    down: (blank ? 16 : 12) + extra,
    cell,
    to,
    changed,
    paint: (w, y) => {
      const marks: Mark[] = [];
      const spots: Spot[] = [];
      const x = w - PAD - valueWidth;
      const level = y + drop;
      if (found || changed) marks.push(emphasis(found ? "lookup" : "changed", w, y, extra));
      if (binding) spots.push({ x: 5, y: y - 11, w: w - 10, h: 22 + extra, binding: cell });
      marks.push({ ...name, y });
      if (old) {
        const was = label(old, "value", "muted", x - oldWidth, level);
        const strike = { tone: "muted", weight: 1 } as const;
        marks.push(was, label("→", "value", "muted", x - 11, level, 0.5));
        marks.push({
          kind: "rule",
          from: [was.x - 1, level],
          to: [was.x + was.w + 1, level],
          pen: strike,
        });
      }
      if (fold || (binding?.placeholder && !blank)) {
        const rect = { x: x - 4, y: level - 10, w: valueWidth + 8, h: 20 };
        marks.push(foldPanel(rect, 4));
        if (fold) spots.push({ ...rect, fold });
      }
      const hint = to && !old ? preview(frame, cell, value, scene) : "";
      const room = w - DOT_INSET - 10 - (PAD + name.w + 14);
      if (hint && room > 40)
        marks.push(label(clip(hint, "code", room), "code", "muted", w - DOT_INSET - 10, y, 1));
      if (to) marks.push(dot(w - DOT_INSET, y, ink === "muted" ? "finished" : ink));
      if (blank)
        marks.push({
          kind: "rule",
          from: [x, y + 9],
          to: [w - PAD, y + 9],
          pen: { ...pen("muted"), weight: 1 },
        });
      lines.forEach((line, i) => {
        const at = lines.length > 1 ? x : w - PAD - widthOf(line, font);
        marks.push(label(line, font, font === "note" ? "muted" : ink, at, level + i * LEADING));
      });
      return { marks, spots };
    },
  };
}

function noteRow(text: string, found = false): FrameRow {
  return {
    w: NARROWEST,
    up: 11,
    down: 11,
    paint: (w, y) => {
      const note = label(clip(text, "note", w - 2 * PAD), "note", found ? "ink" : "muted", PAD, y);
      return { marks: found ? [emphasis("lookup", w, y), note] : [note] };
    },
  };
}

function builtinsRow(frame: Frame, names: string[], scene: Scene): FrameRow {
  const { kind, name = "" } = scene.snapshot.event;
  const found =
    !scene.settings.blank &&
    kind === "lookup" &&
    holderOf(scene) === frame.id &&
    !frame.bindings.some((binding) => binding.name === name);
  // A name that was just found must not be among those that are cut off.
  const late = found && widthOf(names.slice(0, names.indexOf(name) + 1).join("  "), "note") > 120;
  const order = late ? [name, ...names.filter((other) => other !== name)] : names;
  return noteRow(`built in:  ${order.join("  ")}`, found);
}

/** A row with nothing in it, which makes a frame reach down to a closure beside it. */
export const SPACER: FrameRow = { w: 0, up: 6, down: 8, paint: () => ({ marks: [] }) };

/** The rows of a frame or of a fold of frames, the heading first. */
export function frameRows(node: FrameNode, scene: Scene): FrameRow[] {
  const rows = [heading(node, scene)];
  const { frame } = node;
  if (!frame) return rows;
  for (const [i, { value }] of frame.bindings.entries())
    rows.push(valueRow(frame, i, value, scene));
  if (frame.omittedBindings) rows.push(noteRow(`… ${count(frame.omittedBindings)} more names`));
  if (frame.returned) rows.push(valueRow(frame, frame.bindings.length, frame.returned, scene));
  if (frame.builtins?.length) rows.push(builtinsRow(frame, frame.builtins, scene));
  if (rows.length === 1) rows.push(noteRow(frame.id === "global" ? "no names yet" : "no names"));
  return rows;
}

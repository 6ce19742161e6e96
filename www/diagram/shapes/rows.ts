/** The rows of a frame, and of the global band: its bindings, what it returned, and notes. */
import { tokens } from "../../api/tokens.ts";
import type { Binding, Frame, Value } from "../../api/types.ts";
import type { Fold, Mark, Pen, Spot, Tone } from "../drawing.ts";
import { clip, label, widthOf, wrap } from "../layout/text.ts";
import { appearance, foundFrameOf, isFaded, pen, type Scene } from "../scene/scene.ts";
import { count, parameters } from "../wording.ts";
import { foldPanel, HALF, LEADING, ROW } from "./shape.ts";

/** Where a row is painted. Its text ends at `right`, and its highlight at `end`. */
export interface RowPlace {
  left: number;
  right: number;
  end: number;
  top: number;
}

/** One row. Its owner draws the dot of its arrow, if it has one. */
export interface Row {
  /** The width of its text. */
  w: number;
  h: number;
  /** The index of its value among those of the frame. */
  cell?: number;
  arrow?: { to: string; pen: Pen } | undefined;
  paint: (place: RowPlace) => { marks: Mark[]; spots?: Spot[] };
}

const NAME_WIDTH = 500;
const SHORT = 128;
const LONG = 288;
const GAP = 12;
const STRUCT = "#(struct:";

/** The background of a row that was found or changed. It has an outline, for where colours are forced. */
function emphasis(tone: Tone, { left, end, top }: RowPlace, h: number): Mark {
  const fill = tone === "lookup" ? { fill: "marker" as const } : { fill: tone, tint: 0.18 };
  const rect = { x: left - 4, y: top + 2, w: end - left + 4, h: h - 4 };
  return { kind: "panel", ...rect, r: 4, ...fill, pen: { tone, weight: 0.8 } };
}

/** Writes `#(struct:point 1 2)` as Racket prints it, `(point 1 2)`, so that a syntax tree can be read. */
function withConstructors(text: string): string {
  if (!text.includes(STRUCT)) return text;
  let [written, from] = ["", 0];
  for (const token of tokens(text)) {
    if (token.kind !== "open" || !text.startsWith(STRUCT, token.from)) continue;
    written += `${text.slice(from, token.from)}(`;
    from = token.from + STRUCT.length;
  }
  return written + text.slice(from);
}

/** A value in few words: a closure by its name or its parameters, anything else as it prints. */
export function preview(value: Value, scene: Scene, name?: string): string {
  const object = scene.objects.get(value.ref ?? "");
  if (object?.kind !== "closure") return value.ref ? withConstructors(value.text) : value.text;
  return `λ ${object.name && object.name !== name ? object.name : parameters(object)}`;
}

/** Whether an arrow is enough for a value, because it leads to something near and quickly read. */
function needsNoPreview(frame: Frame, cell: number, value: Value, scene: Scene): boolean {
  const object = scene.objects.get(value.ref ?? "");
  if (frame.id === "global" || !object || cell === frame.bindings.length) return true;
  if (value.text.startsWith("#<") && object.kind !== "closure") return true;
  const chain = scene.beside.get(frame.id)?.named.get(cell);
  return chain?.every(({ object, below }) => object?.kind !== "pair" || below.size === 0) ?? false;
}

function valueRow(frame: Frame, cell: number, scene: Scene, room: number, isBrief: boolean): Row {
  const { blank } = scene.settings;
  const { event } = scene.snapshot;
  const binding: Binding | undefined = frame.bindings[cell];
  const value = binding?.value ?? frame.returned ?? { text: "" };
  const ink = isFaded(frame.id, scene) ? "muted" : "ink";
  const name = binding
    ? label(clip(binding.name, "value", NAME_WIDTH), "value", ink, 0, 0)
    : label("returned", "note", "muted", 0, 0);
  const isAbout = binding ? event.name === binding.name : event.kind === "return";
  const isHere = !blank && isAbout && foundFrameOf(scene) === frame.id;
  const isChanged = isHere && (!binding || event.kind === "set" || event.kind === "define");
  const isFound = isHere && event.kind === "lookup";
  const was = isChanged && binding && event.old ? preview(event.old, scene) : "";
  const old = was && clip(was, "code", SHORT);
  const oldWidth = old ? widthOf(old, "code") + 20 : 0;

  const { to, fold }: ReturnType<typeof appearance> = isBrief ? {} : appearance(value, scene);
  const isPlaceholder = binding?.placeholder === true && !blank;
  const font = isPlaceholder ? "note" : value.ref ? "code" : "value";
  const isShort = isBrief || (scene.detail.terse && !scene.family.pinned.has(frame.id));
  const limit = Math.min(isShort ? SHORT : LONG, room);
  const isBelow = room - name.w - GAP - oldWidth < Math.min(SHORT / 2, widthOf(value.text, font));
  const width = isBelow ? limit : Math.min(limit, room - name.w - GAP - oldWidth);
  let lines = wrap(preview(value, scene, binding?.name), font, width, isShort ? 1 : to ? 2 : 3);
  if (isPlaceholder) lines = ["not assigned yet"];
  else if (blank || (to && needsNoPreview(frame, cell, value, scene))) lines = [];
  const textWidth = Math.max(blank ? 72 : 0, ...lines.map((line) => widthOf(line, font)));
  const valueWidth = oldWidth + textWidth;
  const drop = isBelow && lines.length > 0 ? LEADING : 0;
  const h = (blank ? ROW + 8 : ROW) + drop + Math.max(0, lines.length - 1) * LEADING;
  const stroke = isChanged
    ? { ...pen("changed"), weight: 2 }
    : pen(ink === "ink" ? ink : "finished");

  const paint = (place: RowPlace) => {
    const { left, right, end, top } = place;
    const [x, y] = [right - textWidth, top + HALF + drop];
    const marks: Mark[] = [];
    const spots: Spot[] = [];
    if (isFound || isChanged) marks.push(emphasis(isFound ? "lookup" : "changed", place, h));
    if (binding)
      spots.push({ x: left - 4, y: top + 1, w: end - left + 4, h: h - 2, binding: cell });
    marks.push({ ...name, x: left, y: top + HALF });
    if (old) {
      const struck = label(old, "code", "muted", x - oldWidth, y);
      const line = { tone: "muted", weight: 1 } as const;
      marks.push(struck, label("→", "value", "muted", x - 10, y, 0.5));
      marks.push({
        kind: "rule",
        from: [struck.x - 1, y],
        to: [struck.x + struck.w + 1, y],
        pen: line,
      });
    }
    const background = { x: x - 3, y: y - 9, w: textWidth + 6, h: 2 + lines.length * LEADING };
    if (isPlaceholder) marks.push(foldPanel(background, 4));
    else if (fold) {
      marks.push({ kind: "panel", ...background, r: 4, fill: "muted", tint: 0.1 });
      spots.push({ ...background, fold });
    }
    if (blank)
      marks.push({
        kind: "rule",
        from: [x, y + 10],
        to: [right, y + 10],
        pen: { tone: "muted", weight: 1 },
      });
    const tone = isPlaceholder || to ? "muted" : ink;
    marks.push(...lines.map((line, i) => label(line, font, tone, x, y + i * LEADING)));
    return { marks, spots };
  };
  const w = drop ? Math.max(name.w, valueWidth) : name.w + (valueWidth && GAP + valueWidth);
  return { w, h, cell, arrow: to ? { to, pen: stroke } : undefined, paint };
}

/** A row that holds a note, and no binding. */
export function noteRow(words: string, room: number, fold?: Fold, isFound = false): Row {
  const text = clip(words, "note", room);
  const paint = (place: RowPlace) => {
    const { left, end, top } = place;
    const note = label(text, "note", isFound ? "ink" : "muted", left, top + HALF);
    const spots = fold ? [{ x: left - 4, y: top + 1, w: end - left + 4, h: ROW - 2, fold }] : [];
    return { marks: isFound ? [emphasis("lookup", place, ROW), note] : [note], spots };
  };
  return { w: widthOf(text, "note"), h: ROW, paint };
}

/** The procedures that one `struct` or the like made, by its label. Those of a closed group share a row. */
function groupsOf(frame: Frame, scene: Scene): Map<string | undefined, Binding[]> {
  const groups = new Map<string | undefined, Binding[]>();
  for (const binding of frame.bindings) {
    const { madeBy, value } = binding;
    if (!madeBy || !isGrouped(value) || scene.settings.isOpen(`names:${madeBy}`)) continue;
    if (!groups.get(madeBy)?.push(binding)) groups.set(madeBy, [binding]);
  }
  return groups;
}

const isGrouped = ({ ref, text }: Value) => !ref && text.startsWith("#<procedure");

function groupRow(frame: Frame, madeBy: string, group: Binding[], scene: Scene, room: number): Row {
  const { kind, name } = scene.snapshot.event;
  const isHere = !scene.settings.blank && kind === "lookup" && foundFrameOf(scene) === frame.id;
  const text = `${madeBy}: ${count(group.length)} procedures`;
  const fold = { key: `names:${madeBy}`, text };
  return noteRow(text, room, fold, isHere && group.some((binding) => binding.name === name));
}

/**
 * Whether what a frame returned has a row and an arrow: where it stands beside the frame, or has
 * been changed since. Otherwise the heading says it.
 */
export function returnsByArrow({ id, bindings, returned }: Frame, scene: Scene): boolean {
  const node = scene.nodeOf.get(id);
  const ref = returned?.ref;
  if (!ref || !node?.frame || node.brief) return false;
  const isChanged = scene.boxOf.has(ref) && scene.mutated.has(ref);
  return isChanged || (scene.beside.get(id)?.named.has(bindings.length) ?? false);
}

/** The rows of a frame, whose text may be `room` wide. A brief frame has three at most. */
export function rowsOf(frame: Frame, isBrief: boolean, scene: Scene, room: number): Row[] {
  const { bindings, omittedBindings = 0 } = frame;
  const groups = groupsOf(frame, scene);
  const shown = isBrief && bindings.length > 3 ? bindings.slice(0, 2) : bindings;
  const rows = shown.flatMap((binding, cell) => {
    const { madeBy = "", value } = binding;
    const group = (isGrouped(value) && groups.get(madeBy)) || [];
    if (group.length < 2) return [valueRow(frame, cell, scene, room, isBrief)];
    return group[0] === binding ? [groupRow(frame, madeBy, group, scene, room)] : [];
  });
  const more = bindings.length - shown.length + omittedBindings;
  if (more > 0) rows.push(noteRow(`… ${count(more)} more names`, room));
  if (scene.settings.blank ? frame.returned : returnsByArrow(frame, scene)) {
    rows.push(valueRow(frame, bindings.length, scene, room, false));
  }
  return rows;
}

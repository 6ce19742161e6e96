/** A closure: two circles, one for its frame and one for its code, and that code beside them. */
import type { Label, Mark, Tone } from "../drawing.ts";
import { clip, label, memoized, widthOf } from "../layout/text.ts";
import { isFaded, pen, type Scene, toneOf } from "../scene/scene.ts";
import { type Closure, freeVariables, parameters, parentLabel } from "../wording.ts";
import { codeLines } from "./code-lines.ts";
import { circle, dot, HALF, LEADING, type Painting, port, ROW, type Shape, snap } from "./shape.ts";

/** The space for a closure and its code. */
export interface ClosureRoom {
  width: number;
  /** Where further lines of code may go: under the circles, under the parameters, or nowhere. */
  lines: "under" | "beside" | "none";
}

const WIDEST_CODE = 304;
const ONE_LINE = 168;
/** In less width than this, too little of the code would be left to be worth writing. */
const [NARROWEST_LINE, NARROWEST_BODY] = [80, 192];
const [MOST_LINES, MOST_OPENED_LINES] = [4, 24];

const bodyLine = memoized((body, width: number) => clip(body, "code", width));
const bodyLines = memoized((body, width: number) => codeLines(body, width, MOST_LINES));

/** How much of a closure's code is written. */
function extentOf(closure: Closure, room: ClosureRoom, scene: Scene) {
  const { code } = scene.detail;
  const { event } = scene.snapshot;
  if (scene.settings.isOpen(`code:${closure.id}`)) return "opened";
  const isNew = event.kind === "closure" && event.object === closure.id && !scene.settings.blank;
  if (code === "none" && closure.env !== "global" && !isNew) return "none";
  if (
    code === "none" ||
    code === "parameters" ||
    (code !== "whole" && scene.firstWithSource.get(closure.source) !== closure.id)
  ) {
    return isNew ? "line" : "parameters";
  }
  return code === "line" || room.lines === "none" || room.width < NARROWEST_BODY ? "line" : "whole";
}

/** The text of a closure whose circles end at `left`, and whether some of its code is left out. */
function codeOf(closure: Closure, left: number, tone: Tone, room: ClosureRoom, scene: Scene) {
  const { blank, notation } = scene.settings;
  const ink = tone === "finished" ? "muted" : "ink";
  const extent = extentOf(closure, room, scene);
  const width = extent === "opened" ? WIDEST_CODE + 96 : Math.min(WIDEST_CODE, room.width - left);
  let head = extent === "none" ? "…" : clip(parameters(closure), "code", Math.max(width, 64));
  if (notation === "labels" && closure.env) head += ` ${parentLabel(closure.env, blank)}`;
  const labels: Label[] = [label(head, "code", tone, left, HALF)];
  const after = left + widthOf(head, "code") + 7;
  const rest = Math.min(left + width - after, scene.detail.code === "line" ? ONE_LINE : Infinity);
  if (extent === "parameters" || extent === "none") return { labels, isCut: true };

  const isBeside = extent === "line" || widthOf(closure.body, "code") <= rest;
  const x = room.lines === "under" ? 0 : left;
  const bodyWidth = Math.max(96, left + width - x);
  let lines: string[] = [];
  if (!isBeside) {
    lines =
      extent === "opened"
        ? codeLines(closure.body, bodyWidth, MOST_OPENED_LINES)
        : bodyLines(closure.body, bodyWidth);
  } else if (rest >= Math.min(NARROWEST_LINE, widthOf(closure.body, "code"))) {
    lines = [bodyLine(closure.body, rest)];
  }
  let y = isBeside ? HALF : HALF + 4;
  for (const line of lines) {
    const code = line.trimStart();
    if (!isBeside) y += LEADING;
    labels.push(
      label(code, "code", ink, isBeside ? after : x + (line.length - code.length) * 7.2, y),
    );
  }
  const free = closure.free.filter((one) => !one.builtin);
  if (free.length > 0 && extent !== "line" && !blank) {
    const groups = freeVariables(free, closure.env, notation);
    const text = clip(`free: ${groups.join(";  ")}`, "note", bodyWidth);
    labels.push(label(text, "note", "muted", x, Math.max(y, HALF + 4) + LEADING));
  }
  return { labels, isCut: lines.length === 0 || lines.some((line) => line.endsWith("…")) };
}

/** The circles come first, then the parameters, then as much of the body as the room allows. */
export function closureShape(closure: Closure, room: ClosureRoom, scene: Scene): Shape {
  const { blank, notation } = scene.settings;
  const { id, env } = closure;
  const envNode = env && !blank ? scene.nodeOf.get(env) : undefined;
  const tone = isFaded(id, scene) ? "finished" : envNode?.frame ? toneOf(envNode, scene) : "ink";

  // Where the model gives a closure no frame, or the notation names it, there is no circle for one.
  const hasFrame = env !== null && notation !== "labels";
  const centres = hasFrame ? [HALF, ROW + HALF] : [HALF];
  const [frameX = HALF, codeX = HALF] = notation === "sicp" ? centres.toReversed() : centres;
  const left = centres.length * ROW + 6;
  const { labels, isCut } = codeOf(closure, left, tone, room, scene);
  const w = snap(Math.max(...labels.map(({ x, w }) => x + w)));
  const h = snap(Math.max(ROW, ...labels.map(({ y }) => y + 7)));

  const paint = (): Painting => {
    const { event } = scene.snapshot;
    const marks: Mark[] = centres.map((x) => circle(x, HALF, HALF - 0.5, "paper", pen(tone)));
    if (!blank && event.object === id) {
      const background =
        event.kind === "call"
          ? ({ fill: "marker" } as const)
          : ({ fill: "changed", tint: 0.25 } as const);
      marks.push(...centres.map((x) => ({ ...circle(x, HALF, HALF - 1.5), ...background })));
    }
    if (hasFrame && envNode) marks.push(dot(frameX, HALF, tone));
    else if (hasFrame && !blank) marks.push(label("…", "note", "muted", frameX, HALF, 0.5));
    marks.push(label("λ", "value", tone, codeX, HALF, 0.5), ...labels);

    const isOpenBelow = labels.every(({ x, y }) => x >= left || y === HALF);
    const vertical = (x: number, inset: number) => [
      port(x, inset, "top"),
      ...(isOpenBelow ? [port(x, ROW - inset, "bottom", 4)] : []),
    ];
    const ports = [
      ...vertical(frameX, HALF),
      ...(frameX === HALF ? [port(HALF, HALF, "left")] : []),
    ];
    const fold = { key: `code:${id}`, text: `the code of λ ${parameters(closure)}` };
    return {
      marks,
      spots: isCut && !blank ? [{ x: left - 2, y: 2, w: w - left + 2, h: h - 4, fold }] : [],
      exits:
        hasFrame && envNode
          ? [{ kind: "env", key: "env", to: envNode.id, pen: pen(tone), ports }]
          : [],
      entries: [port(0, HALF, "left"), ...vertical(codeX, 0)],
    };
  };
  return { id, role: "object", w, h, entryX: codeX, entryY: HALF, paint };
}

/** From a snapshot to a drawing: a pure function, the same in the page, the CLI and the tests. */
import type { Snapshot } from "../../api/types.ts";
import type { Arrow, Box, Drawing } from "../drawing.ts";
import type { Settings } from "../options.ts";
import type { Scene } from "../scene/scene.ts";
import { LEADING, TILE } from "../shapes/shape.ts";
import { hiddenNote } from "../wording.ts";
import { bottomMarginOf, type Fit, fitOf, MARGIN, placeAt } from "./fit.ts";
import { Grid } from "./grid.ts";
import { linksOf } from "./links.ts";
import { routeAll } from "./router.ts";
import { withTerms } from "./terms.ts";
import { clip, label } from "./text.ts";

/** What is drawn, and where. */
export interface Layout {
  scene: Scene;
  drawing: Drawing;
}

/** When an arrow finds no lane, it is routed first and every gap is widened by the next of these numbers of tiles. */
const WIDENINGS = [0, 0, 1, 2, 2, 4, 4, 6, 8, 8, 12, 16];
/** How many states the router may search in all those attempts. A tangle of 200 boxes can need 5 million. */
const ROUTING_FUEL = 8_000_000;
/** If they all fail, arrows may share lanes in gaps that are this much wider, so that there is always a picture. */
const LAST_WIDENING = 8;

/** Where arrows share a line, the one that matters more is painted later. */
const prominence = ({ pen }: Arrow) => (pen.tone === "finished" ? 0 : pen.weight);

/** One attempt to route the arrows, with gaps that are wider by some tiles. It reports the fuel that is left. */
function attempt(
  fit: Fit,
  tiles: number,
  fuel: number,
  urgent: Set<string>,
): { drawing?: Drawing; fuel: number } {
  const extra = tiles * TILE;
  const placement = extra === 0 ? fit.placement : placeAt(fit.scene, fit.scale, extra);
  const margin = MARGIN + extra;
  const parts = placement.parts.map(({ shape: { id, role, w, h, paint }, x, y }) => ({
    id,
    role,
    bounds: { x: x + margin, y: y + MARGIN, w, h },
    painting: paint(),
  }));
  const [width, bottom] = [placement.width + 2 * margin, MARGIN + placement.height];
  const rects = parts.map(({ bounds }) => bounds);
  const grid = new Grid(rects, width, bottom + 3 * TILE + extra, fuel);
  const arrows = routeAll(linksOf(parts, fit.scene), grid, urgent);
  if (!arrows) return { fuel: grid.fuel };
  arrows.sort((a, b) => prominence(a) - prominence(b));
  const lowest = arrows
    .flatMap(({ points }) => points)
    .reduce((y, point) => Math.max(y, point[1]), 0);
  const boxes = parts.map(({ id, role, bounds, painting: { marks, spots, title } }): Box => {
    return { id, role, x: bounds.x, y: bounds.y, bounds, marks, spots, title };
  });
  const height = Math.max(bottom, lowest + TILE / 2) + MARGIN;
  return { drawing: { width, height, boxes, arrows }, fuel: grid.fuel };
}

/** Paints the boxes and routes the arrows, with the narrowest gaps that leave each a lane of its own. */
function draw(fit: Fit): Drawing {
  const urgent = new Set<string>();
  let fuel = ROUTING_FUEL;
  for (const tiles of WIDENINGS) {
    const result = attempt(fit, tiles, fuel, urgent);
    if (result.drawing) return result.drawing;
    fuel = result.fuel;
    if (fuel <= 0) break;
  }
  const { drawing } = attempt(fit, LAST_WIDENING, Infinity, urgent);
  if (!drawing) throw new Error("an arrow has no way round the boxes");
  return drawing;
}

/** Adds the line that says what `hide` has left out. */
function withHiddenNote(drawing: Drawing, { hiddenNames }: Scene): Drawing {
  if (hiddenNames.length === 0) return drawing;
  const text = clip(hiddenNote(hiddenNames), "note", drawing.width - 2 * MARGIN);
  const note = label(text, "note", "muted", 0, TILE);
  const bounds = { x: MARGIN, y: drawing.height + TILE / 2, w: note.w, h: LEADING };
  const box: Box = {
    id: "hidden",
    role: "note",
    x: bounds.x,
    y: bounds.y,
    bounds,
    marks: [note],
    spots: [],
  };
  return { ...drawing, height: drawing.height + LEADING + TILE, boxes: [...drawing.boxes, box] };
}

/** The scale, at most 1, at which a layout is within the width and height that were asked for. */
export function scaleToRoom({ scene: { settings }, drawing }: Layout): number {
  const across = settings.spans ? settings.width / drawing.width : 1;
  return Math.min(1, across, settings.height / drawing.height);
}

/** The size of the drawing, near enough to reserve room for it, found without routing its arrows. */
export function sizeOf(snapshot: Snapshot, settings: Settings): { width: number; height: number } {
  if (snapshot.terms) return layOut(snapshot, settings).drawing;
  const { scene, placement } = fitOf(snapshot, settings);
  const { width, height } = placement;
  return { width: width + 2 * MARGIN, height: height + 2 * MARGIN + bottomMarginOf(scene) };
}

/** Places everything. No two boxes overlap, and no arrow meets text or a box that is not its own. */
export function layOut(snapshot: Snapshot, settings: Settings): Layout {
  const fit = fitOf(snapshot, settings);
  const { scene } = fit;
  const frames = draw(fit);
  const drawing = snapshot.terms ? withTerms(frames, snapshot.terms, scene) : frames;
  return { scene, drawing: withHiddenNote(drawing, scene) };
}

/**
 * A box before it has a place: its size, its marks, and where arrows may leave and enter it.
 * Sizes are whole tiles and ports lie on the middle of a tile, where the router's lanes run.
 */
import type { ArrowKind, Box, Mark, Panel, Pen, Rect, Spot, Tone } from "../drawing.ts";
import { pen } from "../scene/scene.ts";

/** The side of a square of the layout's grid, and the distance between neighbouring arrows. */
export const TILE = 8;
/** The height of a row, a cell and a closure's circles. */
export const ROW = 3 * TILE;
/** The height of each further line of text. */
export const LEADING = 2 * TILE;
/** From the top of a row to its middle, and from the left of a cell to its dot. */
export const HALF = ROW / 2;

/** A length rounded up to whole tiles. */
export const snap = (length: number): number => Math.ceil(length / TILE) * TILE;

/** The sides of a box, clockwise. A side is also the direction that leads out through it. */
export const SIDES = ["right", "bottom", "left", "top"] as const;

export type Side = (typeof SIDES)[number];

/** A point at which an arrow starts or ends. From there it runs straight out through `side`. */
export interface Port {
  x: number;
  y: number;
  side: Side;
  /** The router's penalty for using this port, in tiles of length. */
  cost: number;
}

export const port = (x: number, y: number, side: Side, cost = 0): Port => ({ x, y, side, cost });

/** An arrow that starts at a box, through any one of `ports`. */
export interface Exit {
  kind: ArrowKind;
  /** Tells the arrows of one box apart, the same from step to step. */
  key: string | number;
  to: string;
  pen: Pen;
  ports: Port[];
}

/** The contents of a box, in coordinates from its top left corner. */
export interface Painting {
  marks: Mark[];
  spots: Spot[];
  title?: string | undefined;
  exits: Exit[];
  /** Where arrows may end. A frame has none: they end anywhere on its border. */
  entries: Port[];
}

/** A measured box. Fitting measures several levels of detail, and only the chosen one is painted. */
export interface Shape {
  id: string;
  role: Box["role"];
  w: number;
  h: number;
  /** The x at which a straight arrow from above enters. */
  entryX: number;
  /** The y at which a straight arrow from the left enters. */
  entryY: number;
  paint: () => Painting;
}

/** A shape that is entered at the middle of its first cell or of its heading. */
export function shapeOf(
  id: string,
  role: Shape["role"],
  w: number,
  h: number,
  paint: Shape["paint"],
): Shape {
  return { id, role, w, h, entryX: HALF, entryY: HALF, paint };
}

export const circle = (x: number, y: number, r: number, fill?: Tone, pen?: Pen): Panel => ({
  kind: "panel",
  x: x - r,
  y: y - r,
  w: 2 * r,
  h: 2 * r,
  r,
  fill,
  pen,
});

/** The dot at the tail of an arrow. */
export const dot = (x: number, y: number, fill: Tone): Panel => circle(x, y, 3.2, fill);

/** The dashed background that marks something which can be opened. */
export const foldPanel = (rect: Rect, r: number): Panel => ({
  kind: "panel",
  ...rect,
  r,
  fill: "muted",
  tint: 0.07,
  pen: { ...pen("muted", "dashed"), weight: 1 },
});

/** What the layout yields and every renderer reads: shapes at their places, in CSS pixels. */

/** A colour, by its meaning. */
export type Tone =
  | "paper"
  | "ink"
  | "muted"
  | "global"
  | "captured"
  | "amber"
  | "running"
  | "waiting"
  | "finished"
  | "lookup"
  | "marker"
  | "changed"
  | "pointed";

/** The type styles. `value` and `code` are monospace. */
export type Font = "value" | "code" | "title" | "note";

/** The size of each type style. */
export const FONT_SIZE: Record<Font, number> = { value: 13, code: 12, title: 13, note: 11 };

export type Point = readonly [number, number];

export interface Rect {
  x: number;
  y: number;
  w: number;
  h: number;
}

/** How a line is stroked. */
export interface Pen {
  tone: Tone;
  weight: number;
  dash?: "dashed" | "dotted" | undefined;
}

/** A rectangle with corners of radius `r`; a circle where that is half of its side. */
export interface Panel extends Rect {
  kind: "panel";
  r: number;
  fill?: Tone;
  /** The opacity of the fill. */
  tint?: number;
  pen?: Pen;
  /** Only the upper corners are round. */
  cap?: boolean;
}

/** A straight line, as in a typesetter's rule. */
export interface Rule {
  kind: "rule";
  from: Point;
  to: Point;
  pen: Pen;
}

/** One line of text, from `x`, centred on `y`. Renderers make it exactly `w` wide in any font. */
export interface Label {
  kind: "label";
  x: number;
  y: number;
  w: number;
  text: string;
  font: Font;
  tone: Tone;
}

/** Anything that is painted in a box. */
export type Mark = Panel | Rule | Label;

/** Something left out that the reader can open. */
export interface Fold {
  key: string;
  text: string;
  /** Set where opening takes a snapshot with more detail. */
  missing?: boolean | undefined;
}

/** A part of a box that can be pointed at. */
export interface Spot extends Rect {
  /** The index of a binding in its frame. */
  binding?: number;
  fold?: Fold | undefined;
}

/** A frame, an object, a fold, a term or a note. Its marks and spots are relative to `x` and `y`. */
export interface Box {
  id: string;
  role: "frame" | "object" | "fold" | "term" | "note";
  x: number;
  y: number;
  /** Encloses every mark, in the picture's coordinates. */
  bounds: Rect;
  marks: Mark[];
  spots: Spot[];
  /** What the box has no room to say, as a tooltip. */
  title?: string | undefined;
}

/** What an arrow stands for. */
export type ArrowKind = "parent" | "binding" | "env" | "car" | "cdr" | "item" | "caller";

/** An arrow between two boxes. */
export interface Arrow {
  /** The same from step to step. */
  key: string;
  kind: ArrowKind;
  from: string;
  to: string;
  pen: Pen;
  /** Its corners. Every stretch is horizontal or vertical. */
  points: Point[];
}

export interface Drawing {
  width: number;
  height: number;
  boxes: Box[];
  /** In painting order. */
  arrows: Arrow[];
}

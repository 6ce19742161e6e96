/** The global frame: a band along the top, whose bindings stand in columns across it. */
import type { Mark } from "../drawing.ts";
import { clip, label, widthOf } from "../layout/text.ts";
import { foundFrameOf, type Scene } from "../scene/scene.ts";
import { addRow, type Drawn, emptyFrame, PAD, titleOf } from "./frame.ts";
import { noteRow, type Row, rowsOf } from "./rows.ts";
import { HALF, type Painting, port, ROW, snap, TILE } from "./shape.ts";

/** Rows one above the other. Each arrow runs straight down a lane of its own, to their right. */
export interface Column {
  rows: Row[];
  w: number;
  h: number;
  /** The x of the innermost lane, which is the lowest arrow's. */
  lane: number;
}

/** The space between columns, and between them and the band's border. */
export const COLUMN_GAP = TILE;
/** The room in the heading for the state or a lookup's note. */
const NOTE_WIDTH = 128;
const INSET = 6;

function columnOf(rows: Row[]): Column {
  const arrows = rows.filter((row) => row.arrow).length;
  const text = snap(Math.max(...rows.map((row) => row.w)) + INSET + INSET);
  const h = rows.reduce((sum, row) => sum + row.h, 0);
  return { rows, w: text + (arrows && (arrows + 1) * TILE), h, lane: text + TILE / 2 };
}

/** The width of a band that holds these columns side by side. */
export const bandWidth = (columns: Column[]): number =>
  columns.reduce((sum, { w }) => sum + w + COLUMN_GAP, COLUMN_GAP);

/** The height of a band that holds these columns. */
export const bandHeight = (columns: Column[]): number =>
  ROW + Math.max(...columns.map(({ h }) => h)) + TILE;

/** Deals the global bindings into the shortest columns that fit `width`. */
export function columnsOf({ frame }: Drawn, scene: Scene, width: number): Column[] {
  const room = width - 2 * (COLUMN_GAP + INSET) - ROW;
  const rows = rowsOf(frame, false, scene, room);
  if (rows.length === 0) rows.push(noteRow("no names yet", room));
  // Beyond 32 rows the height grows geometrically, which keeps the time nearly linear in the rows.
  for (let size = 1; ; size += 1 + (size >> 5)) {
    const columns: Column[] = [];
    for (let start = 0; start < rows.length && bandWidth(columns) <= width; start += size) {
      columns.push(columnOf(rows.slice(start, start + size)));
    }
    if (size >= rows.length || bandWidth(columns) <= width) return columns;
  }
}

/** The built-ins that the program has used, in `room`. One that was just found comes first if need be. */
function builtinsNote({ frame }: Drawn, x: number, room: number, scene: Scene): Mark[] {
  const { builtins = [], bindings } = frame;
  if (builtins.length === 0 || room < 72) return [];
  const { kind, name = "" } = scene.snapshot.event;
  const isHere = !scene.settings.blank && kind === "lookup" && foundFrameOf(scene) === frame.id;
  const index = isHere && !bindings.some((one) => one.name === name) ? builtins.indexOf(name) : -1;
  const words = (names: string[]) => ["built in:", ...names].join("  ");
  const isCut = widthOf(`${words(builtins.slice(0, index + 1))} …`, "note") > room;
  const names = index >= 0 && isCut ? [name, ...builtins.filter((one) => one !== name)] : builtins;
  const note = label(
    clip(words(names), "note", room),
    "note",
    index < 0 ? "muted" : "ink",
    x,
    HALF,
  );
  if (index < 0) return [note];
  const right = Math.min(note.w, widthOf(words(names.slice(0, names.indexOf(name) + 1)), "note"));
  const w = Math.min(right, widthOf(name, "note"));
  const rect = { x: x + right - w - 3, y: 4, w: w + 6, h: 16 };
  return [
    { kind: "panel", ...rect, r: 4, fill: "marker", pen: { tone: "lookup", weight: 0.8 } },
    note,
  ];
}

/** The least width of the band's heading. */
export function headingWidth(node: Drawn, scene: Scene): number {
  const builtins = node.frame.builtins?.length ? 112 : 0;
  return snap(widthOf(titleOf(node, scene), "title") + 2 * PAD + NOTE_WIDTH + builtins);
}

/** Paints the band `w` wide, with each column at the x that `lefts` gives. */
export function paintBand(
  node: Drawn,
  columns: Column[],
  lefts: number[],
  w: number,
  scene: Scene,
): Painting {
  const h = bandHeight(columns);
  const after = PAD + widthOf(titleOf(node, scene), "title") + 16;
  const noteWidth = Math.min(NOTE_WIDTH, w / 4);
  const painting = emptyFrame(node, w, h, noteWidth, scene);
  painting.marks.push(...builtinsNote(node, after, w - PAD - noteWidth - 12 - after, scene));
  columns.forEach((column, index) => {
    const x = lefts[index] ?? 0;
    let top = ROW + TILE / 2;
    let lanes = column.rows.filter((row) => row.arrow).length;
    const right = x + (lanes ? column.lane - TILE : column.w - INSET);
    painting.marks.push({
      kind: "panel",
      x,
      y: top,
      w: column.w,
      h: column.h,
      r: 4,
      fill: "muted",
      tint: 0.06,
    });
    for (const row of column.rows) {
      if (row.arrow) lanes -= 1;
      const tail = port(x + column.lane + lanes * TILE, top + HALF, "bottom");
      addRow(painting, row, { left: x + INSET, right, end: x + column.w - 2, top }, [tail]);
      top += row.h;
    }
  });
  return painting;
}

// Places the boxes of a tree of calls. The unit across is one monospace character, and down one em.

import type { Call } from "../../api/types.ts";
import { columnsOf } from "../../proof/format/layout.ts";
import { type Contour, pack } from "../../proof/format/pack.ts";
import type { Item } from "./folding.ts";
import { callLines, foldText, resultLines, tagOf } from "./wording.ts";

/** A way to draw the tree. */
export interface Style {
  /** Callees below their caller, or one box to a row with callees indented. */
  shape: "tree" | "list";
  /** The length at which lines break in a crowded level. */
  columns: number;
  /** Whether a result stands beside its call where that fits. */
  inline: boolean;
  /** The room for edges between two levels of a tree. */
  gap: number;
}

/** An item with its place. */
export interface Box {
  item: Item;
  /** The call's text, and whether the result is to stand beside it. */
  lines: string[];
  inline: boolean;
  /** The length at which its lines break. */
  columns: number;
  x: number;
  y: number;
  width: number;
  height: number;
  parent: Box | null;
  children: Box[];
}

/** The boxes, each before its children, and the size of the whole. */
export interface Drawing {
  boxes: Box[];
  width: number;
  height: number;
}

/** The height of a line of text. The style sheet has the same. */
export const LINE = 1.3;
/** How far a tag reaches above and below the top border of its box, in a tree. */
export const TAG_REACH = 0.45;
/** How far a list indents each level. */
export const INDENT = 2.4;
const TAG_SCALE = 0.85;
const LONGEST_LINE = 60;
/** The part of a box's share of its level that goes to padding and gaps. */
const SHARE_MARGIN = 4;
const PADDING = { across: 1.6, down: 0.5 };
const GAP = { siblings: 1.2, trees: 3, rows: 0.3, forest: 2 };

const widest = (lines: string[]) => Math.max(0, ...lines.map(columnsOf));
const tagWidth = (call: Call) => columnsOf(tagOf(call)) * TAG_SCALE;

/** A box's lines, and the room for its result. */
interface Text {
  lines: string[];
  width: number;
  resultRows: number;
  resultWidth: number;
}

/** Fitting lays out the same calls dozens of times, and breaking their lines is most of the work. */
const texts = new WeakMap<Call, Map<number, Text>>();

/** A box has room for every result that its call will have, so it keeps its size as it is stepped. */
function textOf(call: Call, columns: number): Text {
  const known = texts.get(call) ?? new Map<number, Text>();
  let text = known.get(columns);
  if (!text) {
    const lines = callLines(call, columns);
    const results = [undefined, ...call.changes].map((end) => resultLines(end, columns));
    const resultRows = results.reduce((most, { length }) => Math.max(most, length), 0);
    const resultWidth = results.reduce((most, result) => Math.max(most, widest(result)), 0);
    text = { lines, width: widest(lines), resultRows, resultWidth };
    texts.set(call, known.set(columns, text));
  }
  return text;
}

function textOfFold(calls: number): Text {
  const lines = [foldText(calls)];
  return { lines, width: widest(lines), resultRows: 0, resultWidth: 0 };
}

function measure({ call, fold }: Item, { columns, inline: mayInline, shape }: Style) {
  const { lines, resultRows, resultWidth, ...own } = fold
    ? textOfFold(fold.count)
    : textOf(call, columns);
  const beside = own.width + 1 + resultWidth;
  const inline = mayInline && lines.length === 1 && resultRows === 1 && beside <= columns;
  const text = inline ? beside : Math.max(own.width, resultWidth);
  const tag = shape === "tree" ? tagWidth(call) : 0;
  const width = Math.max(text, tag) + PADDING.across;
  const rows = lines.length + (inline ? 0 : resultRows);
  const height = rows * LINE + PADDING.down + (tag > 0 ? TAG_REACH / 2 : 0);
  return { lines, inline, columns, width, height };
}

/** A level with few boxes, such as the root's, shares out the room and has longer lines. */
function boxesOf(items: Item[], style: Style, room: number): Box[] {
  const counts: number[] = [];
  for (const { depth } of items) counts[depth] = (counts[depth] ?? 0) + 1;
  const boxes = new Map<Item | null, Box>();
  for (const item of items) {
    const share = style.shape === "tree" ? room / (counts[item.depth] ?? 1) - SHARE_MARGIN : 0;
    const columns = Math.floor(Math.max(style.columns, Math.min(share, LONGEST_LINE)));
    const parent = boxes.get(item.parent) ?? null;
    const box = { item, ...measure(item, { ...style, columns }), x: 0, y: 0, parent, children: [] };
    parent?.children.push(box);
    boxes.set(item, box);
  }
  return [...boxes.values()];
}

/** A tail call is not indented, since the stack does not grow. */
function asList(boxes: Box[]): Drawing {
  let [width, y] = [0, 0];
  for (const box of boxes) {
    const { parent, item } = box;
    box.x = parent ? parent.x + (item.call.tail ? 0 : INDENT) : 0;
    box.y = y + (item.call.tail ? GAP.rows : 0);
    y = box.y + box.height + GAP.rows;
    width = Math.max(width, box.x + box.width + 1 + tagWidth(box.item.call));
  }
  return { boxes, width, height: y };
}

/** Lays out the boxes of one root as a tidy tree, with its top left corner at the origin. */
function asTree(boxes: Box[], gap: number): Drawing {
  const contours = new Map<Box, Contour>();
  for (const box of boxes.toReversed()) {
    const subtrees = box.children.map((child) => ({ x: 0, contour: contours.get(child) ?? [] }));
    const below = pack(subtrees, GAP.siblings);
    const middles = box.children.map((child, at) => (subtrees[at]?.x ?? 0) + child.width / 2);
    const offset = box.width / 2 - ((middles[0] ?? 0) + (middles.at(-1) ?? 0)) / 2;
    // Until the second pass, a child's x is relative to its parent's.
    for (const [at, child] of box.children.entries()) child.x = (subtrees[at]?.x ?? 0) + offset;
    const contour: Contour = below.map(([left, right]) => [left + offset, right + offset]);
    contours.set(box, [...contour, [0, box.width]]);
  }
  const heights: number[] = [];
  for (const { item, height } of boxes)
    heights[item.depth] = Math.max(heights[item.depth] ?? 0, height);
  for (const box of boxes) {
    if (!box.parent) continue;
    box.x += box.parent.x;
    box.y = box.parent.y + (heights[box.parent.item.depth] ?? 0) + gap;
  }
  const left = boxes.reduce((least, { x }) => Math.min(least, x), 0);
  shift(boxes, -left, 0);
  const width = boxes.reduce((most, box) => Math.max(most, box.x + box.width), 0);
  const height = boxes.reduce((most, box) => Math.max(most, box.y + box.height), 0);
  return { boxes, width, height };
}

function shift(boxes: Box[], across: number, down: number): void {
  for (const box of boxes) [box.x, box.y] = [box.x + across, box.y + down];
}

/** Sets the trees of the top-level calls side by side, in rows that wrap at `room`. */
function asForest(boxes: Box[], gap: number, room: number): Drawing {
  const starts = [...boxes.keys()].filter((index) => !boxes[index]?.parent);
  let [x, y, width, height] = [0, 0, 0, 0];
  for (const [at, start] of starts.entries()) {
    const tree = asTree(boxes.slice(start, starts[at + 1]), gap);
    if (x > 0 && x + tree.width > room) [x, y] = [0, height + GAP.forest];
    shift(tree.boxes, x, y);
    [width, height] = [Math.max(width, x + tree.width), Math.max(height, y + tree.height)];
    x += tree.width + GAP.trees;
  }
  return { boxes, width, height };
}

/** Lays out items, each of which comes before its children, in a room of this many characters. */
export function layOut(items: Item[], style: Style, room: number): Drawing {
  const boxes = boxesOf(items, style, room);
  return style.shape === "list" ? asList(boxes) : asForest(boxes, style.gap, room);
}

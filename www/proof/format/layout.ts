// Places a proof's judgements and bars. The unit across is one monospace character; rows count up.

import { widthOf } from "../../diagram/layout/text.ts";
import type { Proof } from "../proof.ts";
import { type Contour, pack } from "./pack.ts";

/** A judgement or a side condition, with its position. */
export interface Placed {
  /** A judgement's node, or for a side condition the node that it belongs to. */
  node: Proof;
  /** For a side condition, its index among the premises. */
  condition?: number;
  text: string;
  row: number;
  x: number;
  width: number;
  /** A judgement's bar, above it. */
  bar?: { from: number; to: number };
}

/** Chooses the text and the visible premises of each node. */
export interface Appearance {
  text(text: string): string;
  /** The placeholder for a node's premises, if they are folded. */
  folded(node: Proof): string | undefined;
  /** How many of a node's premises take up room; by default all. */
  reached?(node: Proof): number;
}

/** The size of a rule's name, relative to a judgement's. */
export const LABEL_SCALE = 0.8;
const GAP = 2;
const CHARACTER = widthOf("0".repeat(100), "code") / 100;

/** The width of a text in characters. */
export const columnsOf = (text: string): number => widthOf(text, "code") / CHARACTER;

interface Box extends Placed {
  above: Box[];
  contour: Contour;
}

/** Centres a conclusion under its premises. Their positions become relative to the conclusion's. */
function centreConclusion(box: Box): void {
  const contour = pack(box.above, GAP);
  const last = box.above.at(-1);
  const span = last ? last.x + last.width : 0;
  const shift = (box.width - span) / 2;
  for (const above of box.above) above.x += shift;
  box.contour = contour.map(([left, right]) => [left + shift, right + shift]);
  box.bar = { from: Math.min(0, shift), to: Math.max(box.width, shift + span) };
  const label = box.node.rule ? (columnsOf(box.node.rule) + 1) * LABEL_SCALE + 0.6 : 0;
  const left = box.bar.from - (box.node.side === "left" ? label : 0);
  const right = box.bar.to + (box.node.side === "left" ? 0 : label);
  // The bar and its label lie between two rows, and claim room in both.
  const [l, r] = box.contour.pop() ?? [left, right];
  box.contour.push([Math.min(l, left), Math.max(r, right)], [left, right]);
}

/** The texts of a proof, each judgement before its premises, with the size of the whole. */
export function layOut(root: Proof, appearance: Appearance) {
  const boxOf = (node: Proof, text: string, row: number, condition?: number): Box => {
    const width = columnsOf(text);
    return { node, condition, text, row, x: 0, width, above: [], contour: [[0, width]] };
  };
  const judgement = (node: Proof, row: number) =>
    boxOf(node, appearance.text(node.conclusion), row);
  const first = judgement(root, 0);
  const boxes: Box[] = [];
  for (const stack = [first]; stack.length > 0; ) {
    const box = stack.pop() as Box;
    boxes.push(box);
    if (box.condition !== undefined) continue;
    const [folded, row] = [appearance.folded(box.node), box.row + 1];
    box.above = folded
      ? [boxOf(box.node, folded, row, -1)]
      : box.node.premises
          .slice(0, appearance.reached?.(box.node))
          .map((premise, index) =>
            typeof premise === "string"
              ? boxOf(box.node, appearance.text(premise), row, index)
              : judgement(premise, row),
          );
    for (const above of box.above.toReversed()) stack.push(above);
  }
  for (const box of boxes.toReversed()) if (box.condition === undefined) centreConclusion(box);
  first.x = -first.contour.reduce((least, [left]) => Math.min(least, left), 0);
  for (const box of boxes) {
    for (const above of box.above) above.x += box.x;
    if (box.bar) box.bar = { from: box.bar.from + box.x, to: box.bar.to + box.x };
  }
  const width = first.x + first.contour.reduce((most, [, right]) => Math.max(most, right), 0);
  const rows = boxes.reduce((most, { row, bar }) => Math.max(most, row + (bar ? 1.4 : 1)), 0);
  return { placed: boxes as Placed[], width, rows };
}

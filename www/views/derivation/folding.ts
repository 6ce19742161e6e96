// Which part of a large tree is drawn, and what of it has been reached at a step.

import { printable } from "../../diagram/wording.ts";
import { layOut } from "../../proof/format/layout.ts";
import { partsOf } from "../../proof/format/parts.ts";
import { type Proof, shorten, subproofs } from "../../proof/proof.ts";

/** The levels of folding, from the widest: how many judgements to draw, and the fewest levels under the current one. */
const EXTENTS = [
  [60, 12],
  [40, 8],
  [26, 6],
  [18, 4],
  [12, 3],
  [7, 2],
] as const;
/** A tree of up to this many judgements is drawn whole, and keeps its shape while it grows. */
export const SMALL = 14;
/** Of a node with very many premises, this many are drawn. */
export const MAX_PREMISES = 200;

/** Whether the machine has come to a judgement. The root waits from the start. */
export const isBegun = (node: Proof, step: number) => (node.start ?? 0) <= step;

/** Whether a judgement's value is known. */
export const isConcluded = (node: Proof, step: number) =>
  node.start === undefined || (node.end !== undefined && node.end <= step);

/** How many of a node's premises the machine has come to. */
export function reachedAt(node: Proof, step: number): number {
  if (isBegun(node, step) && isConcluded(node, step)) return node.premises.length;
  return node.premises.findLastIndex((p) => typeof p !== "string" && isBegun(p, step)) + 1;
}

/** The path from the root to the judgement that a step concluded or works on. It is empty at the end of the run. */
export function pathAt(root: Proof, step: number): Proof[] {
  const path: Proof[] = [];
  const isAtHand = (node: Proof) => isBegun(node, step) && !isConcluded(node, step - 1);
  const isFresh = (node: Proof) => node.end === step && node.start !== step;
  for (let node = isAtHand(root) ? root : undefined; node; ) {
    path.push(node);
    const above: Proof[] = isFresh(node) ? [] : subproofs(node);
    node = above.find(isFresh) ?? above.find((p) => isBegun(p, step) && !isConcluded(p, step));
  }
  return path;
}

/** A text as the tree shows it. Each part is cut by itself, so that the signs between them stay. */
export function brief(text: string): string {
  const [lookup, value] = text.split(/(?<=^\S+\) = )(?=⟨)/);
  if (value) return printable(shorten(lookup ?? "", 40) + shorten(value, 26));
  const most = { environment: 40, sign: 3, plain: 72, value: 26 };
  return printable(
    partsOf(text)
      .map(([part, role]) => shorten(part, most[role]))
      .join(""),
  );
}

/** The lowest node to draw, its level, and the nodes that are open unless the reader folds them. */
export interface Extent {
  base: Proof;
  cut: number;
  open: Set<Proof>;
}

function extentOf(
  root: Proof,
  path: Proof[],
  step: number,
  budget: number,
  levels: number,
): Extent {
  // The base moves in strides, so that the picture does not shift at every step.
  const cut = path.length > levels ? (Math.floor((path.length - 1) / levels) - 1) * levels : 0;
  const base = cut > 0 ? (path[cut] ?? root) : root;
  const open = new Set(path.slice(cut));
  const queue = [base];
  for (const node of queue) {
    const above = subproofs(node).filter((premise) => isBegun(premise, step));
    if (node !== base && above.length > 0 && queue.length + above.length > budget) continue;
    open.add(node);
    for (const premise of above) queue.push(premise);
  }
  return { base, cut, open };
}

/** As much of a tree of `size` judgements, around the end of `path`, as fits in `columns`. */
export function extentFor(
  root: Proof,
  size: number,
  path: Proof[],
  step: number,
  columns: number,
): Extent {
  if (size <= SMALL || columns === Infinity) return extentOf(root, path, step, Infinity, Infinity);
  for (const [budget, levels] of EXTENTS.slice(0, -1)) {
    const extent = extentOf(root, path, step, budget, levels);
    const isOpen = (node: Proof) => extent.open.has(node) && node.premises.length <= MAX_PREMISES;
    const folded = (node: Proof) => (isOpen(node) ? undefined : "⋮ 10 more");
    const reached = (node: Proof) => reachedAt(node, step);
    if (layOut(extent.base, { text: brief, folded, reached }).width <= columns) return extent;
  }
  return extentOf(root, path, step, ...EXTENTS[5]);
}

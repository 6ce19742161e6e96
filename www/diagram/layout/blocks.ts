/** Blocks: a frame with the closures and data that stand beside it, or a chain with its sublists. */
import type { FrameNode } from "../scene/frame-tree.ts";
import type { Chain, Entry } from "../scene/heap-plan.ts";
import type { Scene } from "../scene/scene.ts";
import { type ClosureRoom, closureShape } from "../shapes/closure.ts";
import { dataFoldShape, dataShape } from "../shapes/data.ts";
import { frameFoldShape, frameShape, headingOf, PAD } from "../shapes/frame.ts";
import { rowsOf } from "../shapes/rows.ts";
import { HALF, ROW, type Shape, TILE } from "../shapes/shape.ts";

/** A shape at a place. */
export interface Part {
  shape: Shape;
  x: number;
  y: number;
}

/** Shapes that move together. The first is the block's head, which lies at its left. */
export interface Block {
  parts: Part[];
  w: number;
  h: number;
  /** The space to keep free below its head, for the arrows that shift away from it. */
  marginBelow: number;
}

/** The room that blocks are made for. */
export interface Spacing {
  /** No block is wider than this, unless a single box is. */
  width: number;
  /** A frame and the code of its closures take no more than this. */
  closureWidth: number;
  /** What is added to every gap, to make lanes for many arrows. */
  extra: number;
}

/** Between a box and the one that its arrow shifts straight to. */
const ARROW_GAP = 3 * TILE;
/** Between a frame and what stands beside it. */
const SIDE_GAP = 4 * TILE;
/** A row moves down by at most this much to be level with the box that it points at. */
const MOST_SHIFT = 8 * TILE;
/** With less room than this beside a frame, its neighbours go below it. */
const NARROWEST_SIDE = 12 * TILE;

const single = (shape: Shape, marginBelow = 0, marginRight = 0): Block => ({
  parts: [{ shape, x: 0, y: 0 }],
  w: shape.w + marginRight,
  h: shape.h,
  marginBelow,
});

export const emptyBlock = (): Block => ({ parts: [], w: 0, h: 0, marginBelow: 0 });

/** Adds one block to another, with its top left corner at `x` and `y`. */
export function attach(block: Block, other: Block, x: number, y: number): void {
  for (const part of other.parts)
    block.parts.push({ shape: part.shape, x: part.x + x, y: part.y + y });
  block.w = Math.max(block.w, x + other.w);
  block.h = Math.max(block.h, y + other.h);
}

/** The y at which a straight arrow from the left enters a block. */
const entryYOf = ({ parts: [head] }: Block) => (head ? head.y + head.shape.entryY : 0);

/** The x at which a straight arrow from above enters a block. */
export const entryXOf = ({ parts: [head] }: Block): number => head?.shape.entryX ?? 0;

function entryShape(entry: Entry, room: ClosureRoom, scene: Scene): Shape {
  if (!entry.object) return dataFoldShape(entry.id, entry.fold, entry.next);
  const { object } = entry;
  return object.kind === "closure" ? closureShape(object, room, scene) : dataShape(object, scene);
}

/** One box, with the chains that hang from its cells side by side below it. */
function entryBlock(entry: Entry, room: ClosureRoom, extra: number, scene: Scene): Block {
  const shape = entryShape(entry, room, scene);
  const block = single(shape);
  if (entry.below.size === 0) return block;
  const { exits } = shape.paint();
  let [left, top] = [0, shape.h + ARROW_GAP + extra];
  for (const [cell, chain] of [...entry.below].sort(([a], [b]) => a - b)) {
    const hung = chainBlock(chain, { width: room.width, lines: "none" }, extra, scene);
    const from = exits.find(({ key }) => key === cell)?.ports[0]?.x ?? 0;
    let x = Math.max(left, Math.min(from - entryXOf(hung), room.width - hung.w));
    if (x > 0 && x + hung.w > room.width) [x, top] = [0, block.h + ARROW_GAP + extra];
    x = Math.floor(x / TILE) * TILE;
    attach(block, hung, x, top);
    left = x + hung.w + ARROW_GAP + extra;
  }
  return block;
}

/** A chain running to the right, and wrapping where it meets the edge of its room. */
export function chainBlock(chain: Chain, room: ClosureRoom, extra: number, scene: Scene): Block {
  const entries = chain.map((entry) => entryBlock(entry, room, extra, scene));
  // The dots of a line lie on one axis, though some boxes have captions above theirs.
  const rise = entries.reduce((most, entry) => Math.max(most, entryYOf(entry)), 0);
  const block = emptyBlock();
  let [right, axis] = [-ARROW_GAP - extra, rise];
  for (const next of entries) {
    let x = right + ARROW_GAP + extra;
    if (x > 0 && x + next.w > room.width) [x, axis] = [0, block.h + SIDE_GAP + extra + rise];
    attach(block, next, x, axis - entryYOf(next));
    right = x + next.w;
  }
  return block;
}

/** The space to leave between two neighbours of one frame. Closures need only a lane for an arrow. */
const gapAfter = (block: Block) => (entryXOf(block) > HALF ? TILE : 2 * TILE);

/** A frame, with the objects that it names beside their rows, and its other closures below those. */
export function frameBlock(
  node: FrameNode,
  { width, closureWidth, extra }: Spacing,
  scene: Scene,
): Block {
  if (!node.frame) return single(frameFoldShape(node.id, node.fold));
  const rows = rowsOf(node.frame, node.brief, scene, width - 2 * PAD - ROW);
  const { named = new Map<number, Chain>(), others = [] } =
    (!scene.settings.blank && scene.beside.get(node.id)) || {};
  const stacked = (shifts: number[]) => {
    let top = headingOf(node, scene);
    return rows.map((row, i) => {
      top += (shifts[i] ?? 0) + row.h;
      return top - row.h;
    });
  };
  const plain = frameShape(node, rows, stacked([]), scene);
  const namedByRow = rows.map((row) => named.get(row.cell ?? -1));
  const chains = [...namedByRow.filter((chain) => chain !== undefined), ...others];
  // Arrows that shift away from the block need lanes beside the frame.
  const lanes = TILE * Math.min(2, rows.filter((row, i) => row.arrow && !namedByRow[i]).length);
  if (chains.length === 0) return single(plain, lanes, lanes);

  const isBeside = width - plain.w - SIDE_GAP - extra >= NARROWEST_SIDE;
  const x = isBeside ? plain.w + SIDE_GAP + extra : SIDE_GAP;
  const blockOf = (chain: Chain) => {
    const lines = chain === chains.at(-1) ? "beside" : "none";
    const isClosure = chain[0]?.object?.kind === "closure";
    const room = isClosure ? Math.max(closureWidth - x, NARROWEST_SIDE) : width - x;
    return chainBlock(chain, { width: room, lines }, extra, scene);
  };
  const placed: [Block, number][] = [];
  let bottom = isBeside ? 0 : plain.h + ARROW_GAP + extra;
  const put = (block: Block, y: number) => {
    placed.push([block, y]);
    bottom = y + block.h + gapAfter(block) + extra;
  };
  let top = headingOf(node, scene);
  const shifts = rows.map((row, i) => {
    const chain = namedByRow[i];
    let shift = 0;
    if (chain) {
      const block = blockOf(chain);
      const level = top + HALF - entryYOf(block);
      if (isBeside && bottom - level <= MOST_SHIFT) shift = Math.max(0, bottom - level);
      put(block, Math.max(level, bottom));
    }
    top += shift + row.h;
    return shift;
  });
  for (const chain of others) put(blockOf(chain), Math.max(bottom, ROW));
  const shape = shifts.some(Boolean) ? frameShape(node, rows, stacked(shifts), scene) : plain;
  const block = single(shape, lanes);
  for (const [neighbour, y] of placed) attach(block, neighbour, x, y);
  return block;
}

/**
 * Gives every box its place. Sibling blocks run left to right and wrap into lines, and the children
 * of a line follow under it. Each block rises until it meets the skyline of those before it.
 */
import type { FrameNode } from "../scene/frame-tree.ts";
import type { Chain } from "../scene/heap-plan.ts";
import { inOrderOfCreation, type Scene } from "../scene/scene.ts";
import {
  bandHeight,
  bandWidth,
  COLUMN_GAP,
  type Column,
  columnsOf,
  headingWidth,
  paintBand,
} from "../shapes/band.ts";
import { HALF, shapeOf, snap, TILE } from "../shapes/shape.ts";
import {
  attach,
  type Block,
  chainBlock,
  emptyBlock,
  entryXOf,
  frameBlock,
  type Part,
  type Spacing,
} from "./blocks.ts";

/** Shapes at their places, from the top left corner of the band. */
export interface Placement {
  parts: Part[];
  width: number;
  height: number;
}

/** A block that waits for its place. */
interface Item {
  block: Block;
  node?: FrameNode;
  /** The width of the widest block that will hang straight below it, if that is wider. */
  span?: number;
  preferredX: number;
  minY: number;
  /** Items with the same parent keep their reading order. */
  parent: unknown;
}

/** Between blocks side by side: one lane. */
const GAP_ACROSS = 3 * TILE;
/** Between a block and those below it: two lanes. */
const GAP_DOWN = 4 * TILE;
/** The band overhangs the blocks, so that arrows which pass them at the sides go straight into it. */
const [LEFT, RIGHT] = [3 * TILE, TILE];
/** A block stands up to this much lower than it could, to be level with the next in its line. */
const MOST_LEVELLING = 6 * TILE;
/** An arrow can easily go round an obstacle that is further than this above its target. */
const NEAR_ABOVE = 12 * TILE;
/** The least room for a global closure and its code. */
const NARROWEST_CLOSURE = 17 * TILE;

/** The x of each of some widths in a line: in order, inside `room` if they fit, and near their preferred places. */
function spread(items: { w: number; preferredX: number }[], gap: number, room: number): number[] {
  let rest = items.reduce((sum, { w }) => sum + w + gap, -gap);
  let left = 0;
  return items.map(({ w, preferredX }) => {
    const x = Math.max(left, Math.floor(Math.min(preferredX, room - rest) / TILE) * TILE);
    left = x + w + gap;
    rest -= w + gap;
    return x;
  });
}

/** Breaks items into lines. Three or more calls of one procedure in a row go to a new line together. */
function wrapped(items: Item[], gap: number, room: number): Item[][] {
  const fits = (line: Item[], item: Item) =>
    line.reduce((sum, { block }) => sum + gap + block.w, item.block.w) <= room;
  const lines: Item[][] = [];
  for (const item of items) {
    const line = lines.at(-1) ?? [];
    if (line.length > 0 && fits(line, item)) {
      line.push(item);
      continue;
    }
    const label = item.node?.frame?.label;
    const start = line.findLastIndex(({ node }) => !label || node?.frame?.label !== label) + 1;
    const isRun = start > 0 && line.length - start >= 2 && fits(line.slice(start), item);
    lines.push([...(isRun ? line.splice(start) : []), item]);
  }
  return lines;
}

/** The x from which an arrow can drop to a box: over its entry, or else just right of what is in the way. */
function clearLane(target: Part, parts: Part[]): number {
  let lane = target.x + target.shape.entryX;
  const above = parts
    .filter(({ y, shape }) => y < target.y && y + shape.h > target.y - NEAR_ABOVE)
    .sort((a, b) => a.x - b.x);
  for (const { x, shape } of above) {
    if (x - TILE < lane && lane < x + shape.w + TILE) lane = x + shape.w + HALF;
  }
  return lane;
}

/** For each column of tiles, the lowest edge of what has been placed there. */
class Skyline {
  readonly bottoms: number[] = [];

  /** The highest y at which a block at `x` keeps its distance from everything placed. */
  fit({ parts }: Block, x: number, across: number, down: number): number {
    let y = 0;
    for (const part of parts) {
      const [from, to] = [x + part.x - across, x + part.x + part.shape.w + across];
      for (let tile = Math.max(0, from / TILE); tile < to / TILE; tile++) {
        y = Math.max(y, (this.bottoms[tile] ?? -Infinity) + down - part.y);
      }
    }
    return y;
  }

  raise({ shape, x, y }: Part, marginBelow = 0): void {
    for (let tile = x / TILE; tile < (x + shape.w) / TILE; tile++) {
      this.bottoms[tile] = Math.max(this.bottoms[tile] ?? 0, y + shape.h + marginBelow);
    }
  }
}

/** The boxes that stand under each box. Past `detail.depth`, descendants stand in their ancestor's line. */
function childrenOf(scene: Scene, root: FrameNode): Map<FrameNode, FrameNode[]> {
  if (scene.settings.blank) return new Map([[root, inOrderOfCreation(scene).slice(1)]]);
  const children = new Map<FrameNode, FrameNode[]>();
  const above = new Map<FrameNode | null, FrameNode>();
  for (const node of scene.nodes.slice(1)) {
    const parent = (node.depth > scene.detail.depth ? above.get(node.under) : node.under) ?? root;
    above.set(node, parent);
    if (!children.get(parent)?.push(node)) children.set(parent, [node]);
  }
  return children;
}

/** For each column of the band, the objects that hang from its names, stacked in the order of their lanes. */
function blocksUnderBand(
  columns: Column[],
  { width, extra }: Spacing,
  scene: Scene,
): (Block | undefined)[] {
  const named = scene.beside.get("global")?.named;
  const chains = columns.map(({ rows }) =>
    rows.map(({ cell = -1 }) => named?.get(cell)).filter((chain) => chain !== undefined),
  );
  const share =
    (width + GAP_ACROSS) / chains.filter((stacked) => stacked.length > 0).length - GAP_ACROSS;
  return chains.map((stacked) => {
    const lanes = (stacked.length - 1) * TILE;
    const block = emptyBlock();
    for (const chain of stacked.reverse()) {
      const isClosure = chain[0]?.object?.kind === "closure";
      const room = isClosure ? Math.max(NARROWEST_CLOSURE, share - lanes - TILE) : width - lanes;
      const next = chainBlock(chain, { width: room, lines: "under" }, extra, scene);
      attach(block, next, 0, block.h && block.h + GAP_DOWN + extra);
    }
    return stacked.length > 0 ? { ...block, w: block.w + lanes } : undefined;
  });
}

/** The lines of blocks directly under the band. `lanes` has the x of each column's innermost arrow. */
function topLines(
  columns: Column[],
  lanes: number[],
  frames: Item[],
  spacing: Spacing,
  scene: Scene,
): Item[][] {
  const { width, extra } = spacing;
  const alone = (block: Block, preferredX = 0): Item => ({
    block,
    preferredX,
    minY: 0,
    parent: block,
  });
  const blockOf = (chain: Chain, more = 0) =>
    chainBlock(chain, { width, lines: "under" }, extra + more, scene);
  const lines = (...groups: Item[][]) =>
    groups.flatMap((items) => wrapped(items, GAP_ACROSS + extra, width));
  if (scene.settings.blank) {
    // Where an object stood would tell what names it, so each stands by itself.
    const objects = scene.snapshot.objects.filter(({ id }) => scene.boxOf.get(id) === id);
    return lines(
      frames,
      objects.map((object) => alone(blockOf([{ id: object.id, object, below: new Map() }]))),
    );
  }
  const hung = blocksUnderBand(columns, spacing, scene).flatMap((block, i) =>
    block ? [alone(block, (lanes[i] ?? 0) - entryXOf(block))] : [],
  );
  const last = scene.shared.map((chain) => alone(blockOf(chain, GAP_DOWN), 8 * TILE));
  for (const chain of [...(scene.beside.get("global")?.others ?? []), ...scene.intermediate]) {
    // A closure made at top level is about to be named. Other values come last, and so move nothing.
    const isGlobal = chain[0]?.object?.kind === "closure" && scene.snapshot.current === "global";
    (isGlobal ? hung : last).push(alone(blockOf(chain)));
  }
  // Frames share a line with what hangs from the band only when room is short and that saves a line.
  const apart = lines(hung, frames, last);
  if (!scene.detail.terse) return apart;
  const shared = lines([...hung.map((item) => ({ ...item, preferredX: 0 })), ...frames], last);
  return shared.length < apart.length ? shared : apart;
}

/** Places lines of blocks, and under each line its children. Stops once they are taller than `limit`. */
function stack(
  top: Item[][],
  itemsUnder: (node: FrameNode, preferredX: number, minY: number) => Item[],
  { width, extra }: Spacing,
  limit: number,
): Placement {
  const [across, down] = [GAP_ACROSS + extra, GAP_DOWN + extra];
  const placement: Placement = { parts: [], width: 0, height: 0 };
  const skyline = new Skyline();
  /** For each parent, the bottom of its last child in the lines so far. */
  const bottoms = new Map<unknown, number>();
  const pending = [...top].reverse();
  for (let line = pending.pop(); line && placement.height <= limit; line = pending.pop()) {
    // Where there is room, a block keeps clear of the wide descendants of the one before it.
    let clear = 0;
    const preferred = line.map(({ block, preferredX, span = block.w }) => {
      const x = Math.max(preferredX, clear);
      clear = x + span + across;
      return { w: block.w, preferredX: x };
    });
    const xs = spread(preferred, across, width);
    const slots = line.map((item, i) => {
      const x = xs[i] ?? 0;
      const order = (bottoms.get(item.parent) ?? -down) + down;
      const { block, node, parent, minY } = item;
      const y = Math.max(minY, order, skyline.fit(block, x, across, down));
      return { block, node, parent, x, y };
    });
    slots.forEach((slot, i) => {
      const before = slots[i - 1];
      if (before && (before.parent === slot.parent || before.y - slot.y <= MOST_LEVELLING))
        slot.y = Math.max(slot.y, before.y);
    });
    slots.reduceRight((next, slot) => {
      if (next.y - slot.y <= MOST_LEVELLING) slot.y = Math.max(slot.y, next.y);
      return slot;
    });
    const children = slots.flatMap(({ block, node, parent, x, y }) => {
      for (const part of block.parts) {
        const placed = { shape: part.shape, x: x + part.x, y: y + part.y };
        placement.parts.push(placed);
        skyline.raise(placed, part === block.parts[0] ? block.marginBelow : 0);
      }
      const bottom = y + (block.parts[0]?.shape.h ?? 0);
      bottoms.set(parent, bottom);
      placement.width = Math.max(placement.width, x + block.w);
      placement.height = Math.max(placement.height, y + block.h);
      return node && placement.height <= limit ? itemsUnder(node, x, bottom + down) : [];
    });
    pending.push(...wrapped(children, across, width).reverse());
  }
  return placement;
}

/**
 * Places a scene in a room. The band spans the room if a width was asked for, and else just what hangs
 * from it. Once the picture is taller than `limit`, the rest is left unplaced.
 */
export function place(scene: Scene, room: Spacing, limit = Infinity): Placement {
  const [root] = scene.nodes;
  if (!root?.frame) throw new TypeError("snapshot.frames must start with the global frame");
  const spacing = { ...room, width: room.width - LEFT - RIGHT };
  const columns = columnsOf(root, scene, room.width);
  const inBand = (preferred: number[], width: number) => {
    const items = columns.map(({ w }, i) => ({ w, preferredX: (preferred[i] ?? 0) - COLUMN_GAP }));
    return spread(items, COLUMN_GAP, width - 2 * COLUMN_GAP).map((x) => x + COLUMN_GAP);
  };
  const children = childrenOf(scene, root);
  const blocks = new Map<FrameNode, Block>();
  const blockOf = (node: FrameNode) => {
    const block = blocks.get(node) ?? frameBlock(node, spacing, scene);
    blocks.set(node, block);
    return block;
  };
  // Width is reserved only for captured frames. Reserving it for a call would shift blocks at every call.
  const spanOf = (node: FrameNode, levels: number): number => {
    const kept = children.get(node)?.find(({ frame }) => frame?.state === "captured");
    return Math.max(blockOf(node).w, kept && levels > 0 ? spanOf(kept, levels - 1) : 0);
  };
  const itemsUnder = (parent: FrameNode, preferredX = 0, minY = 0): Item[] =>
    (children.get(parent) ?? []).map((node) => ({
      block: blockOf(node),
      span: spanOf(node, 2),
      node,
      preferredX,
      minY,
      parent,
    }));
  const lanes = inBand([], room.width).map((x, i) => x + (columns[i]?.lane ?? 0) - LEFT);
  const lines = topLines(columns, lanes, itemsUnder(root), spacing, scene);
  const top = bandHeight(columns) + (lines.length > 0 ? GAP_DOWN + room.extra : 0);
  const below = stack(lines, itemsUnder, spacing, limit - top);
  const parts = below.parts.map(({ shape, x, y }) => ({ shape, x: x + LEFT, y: y + top }));

  const least = scene.settings.spans ? room.width : Math.min(room.width, headingWidth(root, scene));
  const width = snap(Math.max(least, bandWidth(columns), LEFT + below.width + RIGHT));
  const band = shapeOf(root.id, "frame", width, bandHeight(columns), () => {
    // Each name moves along the band to stand over the box that it points at.
    const partOf = new Map(parts.map((part) => [part.shape.id, part]));
    const preferred = columns.map(({ rows, lane }) => {
      const target = partOf.get(rows.findLast((row) => row.arrow)?.arrow?.to ?? "");
      return target ? clearLane(target, parts) - lane : 0;
    });
    return paintBand(root, columns, inBand(preferred, width), width, scene);
  });
  return { parts: [{ shape: band, x: 0, y: 0 }, ...parts], width, height: top + below.height };
}

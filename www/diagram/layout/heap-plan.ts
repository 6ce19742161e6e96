/** Decides which objects are drawn, beside which frame, and as part of which row. */
import type { Frame, HeapObject, Skip, Snapshot, Value } from "../../api/types.ts";
import { contentsOf } from "../contents.ts";
import type { Fold } from "../drawing.ts";
import type { Settings } from "../options.ts";
import { reachable, valuesIn, valuesOf } from "../references.ts";
import { count } from "../wording.ts";
import type { FrameTree } from "./frame-tree.ts";

/** An object, or a folded stretch of a list that goes on at `next`. */
export type Entry = { id: string; below: Map<number, Row> } & (
  | { object: HeapObject; fold?: undefined }
  | { object?: undefined; fold: Fold; next: string | undefined }
);

/** Boxes side by side, each pointing at the next. `below` hangs a row from the cell of that index. */
export type Row = Entry[];

/** What stands beside one frame. */
export interface Neighbours {
  /** By the index of a frame's value: the row that it points at, then any that did not fit. */
  named: Map<number, Row[]>;
  /** Closures that captured the frame, and that it does not name. */
  closures: Row[];
  /** Values on their way, which no frame names yet. */
  loose: Row[];
}

/** Where every drawn object belongs. */
export interface HeapPlan {
  objects: Map<string, HeapObject>;
  beside: Map<string, Neighbours>;
  /** For an object's id, the id of the box that stands for it. */
  boxOf: Map<string, string>;
  /** The objects that only finished frames lead to. */
  dead: Set<string>;
}

/** A longer list is folded to its ends, or wrapped once it is opened. */
const LONGEST_ROW = 12;
/** Deeper data starts again at the left, which also bounds the recursion that places rows. */
const DEEPEST = 16;
/** With more objects than this, less of each structure is unfolded. */
const CROWD = 100;

/** Whether a cell of a wide object is drawn whatever it holds. */
export const isEndCell = (index: number, cells: number): boolean =>
  cells <= LONGEST_ROW || index < 8 || index === cells - 1;

/** The index of the value that may continue an object's row. */
export const onwardCell = (object: HeapObject): number =>
  object.kind === "closure" ? -1 : (contentsOf(object).onward ?? -1);

/** An object on a list's spine, or `size` pairs that the snapshot left out. */
interface Link {
  id: string;
  size: number;
  object?: HeapObject;
}

class Planner {
  readonly boxOf = new Map<string, string>();
  /** Closures that were met away from the frame that they captured. */
  readonly wanted = new Set<string>();
  /** Closures that are kept for the binding that names them in their own frame. */
  readonly reserved = new Set<string>();
  readonly pinned = new Set<string | undefined>();
  readonly objects: Map<string, HeapObject>;
  readonly tree: FrameTree;
  readonly settings: Settings;

  constructor(objects: Map<string, HeapObject>, tree: FrameTree, settings: Settings) {
    this.objects = objects;
    this.tree = tree;
    this.settings = settings;
  }

  /** The drawn frame that a closure captured. */
  homeOf(object: HeapObject | undefined): string | undefined {
    if (object?.kind !== "closure" || !object.env) return undefined;
    return this.tree.nodeOf.get(object.env)?.frame?.id;
  }

  /** The object, if it may be put beside `frame`. */
  free(id: string | undefined, frame: string | null): HeapObject | undefined {
    const object = id && !this.boxOf.has(id) ? this.objects.get(id) : undefined;
    if (!object || this.reserved.has(object.id)) return undefined;
    if (object.kind === "pair" && this.settings.lists === "inline") return undefined;
    const home = this.homeOf(object);
    if (!home || home === frame) return object;
    this.wanted.add(object.id);
    return undefined;
  }

  /** Whether a pair points at the front and the rear of one list, which then keeps its own row. */
  isQueue(pair: HeapObject): boolean {
    if (pair.kind !== "pair" || !pair.cdr.ref) return false;
    let link = this.objects.get(pair.car.ref ?? "");
    for (let n = 0; n < CROWD && link?.kind === "pair" && link !== pair; n++) {
      if (link.id === pair.cdr.ref) return true;
      link = this.objects.get(link.cdr.ref ?? "");
    }
    return false;
  }

  spine(head: HeapObject, frame: string): Link[] {
    const links: Link[] = [];
    for (let object: HeapObject | undefined = head; object; ) {
      links.push({ id: object.id, size: 1, object });
      this.boxOf.set(object.id, object.id);
      let next: string | undefined = valuesOf(object)[onwardCell(object)]?.ref;
      const skip: Skip | undefined = object.kind === "pair" ? object.skip : undefined;
      if (skip && next && !this.objects.has(next) && !this.boxOf.has(next)) {
        links.push({ id: next, size: skip.count });
        this.boxOf.set(next, next);
        next = skip.to;
      }
      object = object === head && this.isQueue(head) ? undefined : this.free(next, frame);
    }
    return links;
  }

  /** A spine as boxes, with the middle of a long one folded. */
  entries(links: Link[]): Entry[] {
    const key = `list:${links[0]?.id}`;
    const long = links.length > LONGEST_ROW || links.some((link) => !link.object);
    const folds = long && !this.settings.isOpen(key);
    const groups: Link[][] = [];
    let joining = false;
    links.forEach((link, i) => {
      const middle = i >= 3 && i < links.length - 2 && !this.pinned.has(link.id);
      const hidden = !link.object || (folds && middle);
      if (hidden && joining) groups.at(-1)?.push(link);
      else groups.push([link]);
      joining = hidden;
    });
    return groups.map((group, i): Entry => {
      const object = group.length === 1 && group[0]?.object;
      if (object) return { id: object.id, object, below: new Map() };
      const id = `list:${group[0]?.id}`;
      for (const link of group) this.boxOf.set(link.id, id);
      const cells = group.filter((link) => !link.object || link.object.kind === "pair");
      const size = cells.reduce((n, link) => n + link.size, 0) || group.length;
      const missing = group.every((link) => !link.object);
      const fold = { key, text: `… ${count(size)} more`, missing };
      return { id, fold, next: groups[i + 1]?.[0]?.id, below: new Map() };
    });
  }

  /** Takes a structure breadth first, until about `boxes` are drawn. Returns the rows at the left. */
  claim(root: string | undefined, frame: string, boxes: number): Row[] {
    const rows: Row[] = [];
    type Want = { id: string | undefined; depth: number; budget: { left: number } };
    const queue: (Want & { hang?: (row: Row) => void })[] = [
      { id: root, depth: 0, budget: { left: boxes } },
    ];
    for (let { id, depth, budget, hang } of queue) {
      const head = this.free(id, frame);
      if (!head) continue;
      if (budget.left <= 0) {
        if (this.settings.isOpen(`object:${id}`)) budget = { left: 16 };
        else if (!this.pinned.has(id) || !hang) continue;
      }
      const entries = this.entries(this.spine(head, frame));
      budget.left -= entries.length;
      for (let start = 0; start < entries.length; start += LONGEST_ROW) {
        const row = entries.slice(start, start + LONGEST_ROW);
        if (hang && start === 0 && depth % DEEPEST > 0) hang(row);
        else rows.push(row);
      }
      for (const { object, below } of entries) {
        const values = object ? valuesOf(object) : [];
        const open = this.settings.isOpen(`cells:${object?.id}`);
        values.forEach(({ ref }, i) => {
          if (!ref || !(open || isEndCell(i, values.length))) return;
          queue.push({ id: ref, depth: depth + 1, budget, hang: (row) => below.set(i, row) });
        });
      }
    }
    return rows;
  }
}

/** The objects that no frame leads to, each structure from its head. */
function looseIn(snapshot: Snapshot, objects: Map<string, HeapObject>): HeapObject[] {
  const named = reachable(snapshot.frames.flatMap(valuesIn), objects);
  const loose = snapshot.objects.filter(({ id }) => !named.has(id));
  const inner = reachable(loose.flatMap(valuesOf), objects);
  const heads = loose.filter(({ id }) => !inner.has(id));
  // With frames left out, most of these belong to them and not to the step at hand.
  if (snapshot.omitted.frames + snapshot.omitted.objects > 0) return heads.slice(-3);
  const led = reachable(heads.flatMap(valuesOf), objects);
  return [...heads, ...loose.filter(({ id }) => inner.has(id) && !led.has(id))];
}

/** Gives each object a place: a closure by its frame, data by the frame that first names it. */
export function planHeap(snapshot: Snapshot, tree: FrameTree, settings: Settings): HeapPlan {
  const objects = new Map(snapshot.objects.map((object) => [object.id, object]));
  const planner = new Planner(objects, tree, settings);
  const frames = snapshot.frames.filter(({ id }) => tree.nodeOf.get(id)?.frame);
  const beside = new Map<string, Neighbours>();
  const crowded = objects.size > CROWD;
  const isLive = (frame: Frame) => frame.state !== "finished";
  planner.pinned.add(snapshot.event.object).add(snapshot.event.value?.ref);
  for (const frame of frames) {
    beside.set(frame.id, { named: new Map(), closures: [], loose: [] });
    for (const { value } of frame.bindings) {
      if (isLive(frame) || !crowded) planner.pinned.add(value.ref);
      if (value.ref && planner.homeOf(objects.get(value.ref)) === frame.id) {
        planner.reserved.add(value.ref);
      }
    }
  }

  const budget = crowded ? 14 : 48;
  for (const frame of frames) {
    for (const [i, { ref }] of valuesIn(frame).entries()) {
      if (!ref) continue;
      const ownClosure = planner.homeOf(objects.get(ref)) === frame.id;
      if (ownClosure && i === frame.bindings.length) {
        planner.wanted.add(ref);
        continue;
      }
      if (ownClosure) planner.reserved.delete(ref);
      const rows = planner.claim(ref, frame.id, crowded && !isLive(frame) ? 0 : budget);
      if (rows.length > 0) beside.get(frame.id)?.named.set(i, rows);
    }
  }
  const loose = looseIn(snapshot, objects);
  for (const object of loose) {
    if (planner.homeOf(object)) planner.wanted.add(object.id);
    else
      beside
        .get(snapshot.current)
        ?.loose.push(...planner.claim(object.id, snapshot.current, budget));
  }
  for (const object of snapshot.objects) {
    const home = planner.homeOf(object);
    // A closure inside a printed or folded list still explains why its frame is alive.
    const explains = home && tree.nodeOf.get(home)?.frame?.state === "captured";
    if (!home || !(explains || planner.wanted.has(object.id))) continue;
    beside.get(home)?.closures.push(...planner.claim(object.id, home, 1));
  }

  const roots: Value[] = loose.map(({ id }) => ({ text: "", ref: id }));
  if (snapshot.event.value) roots.push(snapshot.event.value);
  const live = reachable([...snapshot.frames.filter(isLive).flatMap(valuesIn), ...roots], objects);
  const dead = new Set([...objects.keys()].filter((id) => !live.has(id)));
  return { objects, beside, boxOf: planner.boxOf, dead };
}

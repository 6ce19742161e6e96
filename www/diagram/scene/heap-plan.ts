/** Decides which objects are drawn, beside which frame, and as part of which chain. */
import type { Frame, HeapObject, Skip } from "../../api/types.ts";
import { contentsOf } from "../contents.ts";
import type { Fold } from "../drawing.ts";
import { valuesOf } from "../references.ts";
import { count } from "../wording.ts";
import type { Detail } from "./detail.ts";
import type { FrameTree } from "./frame-tree.ts";
import { isPrinted } from "./printed.ts";
import type { Survey } from "./survey.ts";

/** An object, or a folded stretch of a list that goes on at `next`. */
export type Entry = { id: string; below: Map<number, Chain> } & (
  | { object: HeapObject; fold?: undefined }
  | { object?: undefined; fold: Fold; next: string | undefined }
);

/** Boxes side by side, each pointing at the next. `below` hangs a chain from the cell of that index. */
export type Chain = Entry[];

/** What stands beside one frame. */
export interface Neighbours {
  /** By the index of a frame's value: the chain that it points at. */
  named: Map<number, Chain>;
  /** Closures that captured the frame and that it does not name, and data too deep to hang. */
  others: Chain[];
}

/** Where every drawn object belongs. */
export interface HeapPlan {
  beside: Map<string, Neighbours>;
  /** Unchanged lists into which several frames point. They are drawn below all the frames. */
  shared: Chain[];
  /** Intermediate values, which no frame names yet. */
  intermediate: Chain[];
  /** For an object's id, the id of the box that stands for it. */
  boxOf: Map<string, string>;
}

/** A longer list is folded to its ends. */
const LONGEST_CHAIN = 12;
/** Deeper data starts again at the top, which also bounds the recursion that places chains. */
const DEEPEST = 16;
/** With more global procedures than this, the band may print them. */
const MANY_PROCEDURES = 16;

/** Whether a cell of a wide object is drawn whatever it holds. */
export const isEndCell = (index: number, cells: number): boolean =>
  cells <= LONGEST_CHAIN || index < 8 || index === cells - 1;

const onwardCell = (object: HeapObject): number =>
  object.kind === "closure" ? -1 : (contentsOf(object).onward ?? -1);

/** An object on a list's spine, or `size` pairs that the snapshot left out. */
interface SpineItem {
  id: string;
  size: number;
  object?: HeapObject;
}

class Planner {
  readonly boxOf = new Map<string, string>();
  /** Closures that were reached from another frame, and must still be drawn beside their own. */
  readonly deferred = new Set<string>();
  /** Closures that will stand beside the binding that names them in their own frame. */
  readonly reserved = new Set<string>();
  readonly printed = new Set<string>();
  readonly survey: Survey;
  readonly tree: FrameTree;
  readonly detail: Detail;

  constructor(survey: Survey, tree: FrameTree, detail: Detail) {
    this.survey = survey;
    this.tree = tree;
    this.detail = detail;
    const { isOpen } = survey.settings;
    const print = (ids: string[]) => {
      if (!ids.some((id) => isOpen(`object:${id}`))) for (const id of ids) this.printed.add(id);
    };
    for (const one of survey.structures) if (isPrinted(one, detail.printed)) print(one.ids);
    const { objects, current, event, frames } = survey.snapshot;
    const procedures = objects.filter((one) => one.kind === "closure" && one.env === "global");
    if (!detail.printedProcedures || procedures.length <= MANY_PROCEDURES) return;
    const local = frames.find(({ id }) => id === current && id !== "global")?.bindings ?? [];
    const inUse = new Set([
      event.kind === "closure" && event.object,
      ...local.map(({ value }) => value.ref),
    ]);
    for (const { id } of procedures) if (!inUse.has(id)) print([id]);
  }

  /** The id of the frame that a closure captured, if that frame is drawn. */
  drawnEnvOf(object: HeapObject | undefined): string | undefined {
    if (object?.kind !== "closure" || !object.env) return undefined;
    return this.tree.nodeOf.get(object.env)?.frame?.id;
  }

  /** The object, if it has no place yet and may stand beside `frame`. A closure of the global frame may go anywhere. */
  unplaced(id: string | undefined, frame: string | null): HeapObject | undefined {
    const object = id && !this.boxOf.has(id) ? this.survey.objects.get(id) : undefined;
    if (!object || this.reserved.has(object.id) || this.printed.has(object.id)) return undefined;
    if (object.kind === "pair" && this.survey.settings.lists === "inline") return undefined;
    const env = this.drawnEnvOf(object);
    if (!env || env === frame || env === "global") return object;
    this.deferred.add(object.id);
    return undefined;
  }

  /** Whether a pair points at the front and the rear of one list, which then keeps its own chain. */
  isQueue(pair: HeapObject): boolean {
    if (pair.kind !== "pair" || !pair.cdr.ref) return false;
    const { objects } = this.survey;
    let item = objects.get(pair.car.ref ?? "");
    for (let n = 0; n < 100 && item?.kind === "pair" && item !== pair; n++) {
      if (item.id === pair.cdr.ref) return true;
      item = objects.get(item.cdr.ref ?? "");
    }
    return false;
  }

  spine(head: HeapObject, frame: string | null): SpineItem[] {
    const items: SpineItem[] = [];
    for (let object: HeapObject | undefined = head; object; ) {
      items.push({ id: object.id, size: 1, object });
      this.boxOf.set(object.id, object.id);
      let next: string | undefined = valuesOf(object)[onwardCell(object)]?.ref;
      const skip: Skip | undefined = object.kind === "pair" ? object.skip : undefined;
      if (skip && next && !this.survey.objects.has(next) && !this.boxOf.has(next)) {
        items.push({ id: next, size: skip.count });
        this.boxOf.set(next, next);
        next = skip.to;
      }
      object = object === head && this.isQueue(head) ? undefined : this.unplaced(next, frame);
    }
    return items;
  }

  /** A spine as boxes, with the middle of a long one folded. */
  entries(items: SpineItem[]): Chain {
    const key = `list:${items[0]?.id}`;
    const isLong = items.length > Math.min(LONGEST_CHAIN, this.detail.boxes);
    const folds =
      (isLong || items.some((item) => !item.object)) && !this.survey.settings.isOpen(key);
    const groups: SpineItem[][] = [];
    let joining = false;
    items.forEach((item, i) => {
      const middle = i >= 3 && i < items.length - 2 && !this.survey.touched.has(item.id);
      const hidden = !item.object || (folds && middle);
      if (hidden && joining) groups.at(-1)?.push(item);
      else groups.push([item]);
      joining = hidden;
    });
    return groups.map((group, i): Entry => {
      const object = group.length === 1 && group[0]?.object;
      if (object) return { id: object.id, object, below: new Map() };
      const id = `list:${group[0]?.id}`;
      for (const item of group) this.boxOf.set(item.id, id);
      const cells = group.filter((item) => !item.object || item.object.kind === "pair");
      const size = cells.reduce((n, item) => n + item.size, 0) || group.length;
      const missing = group.every((item) => !item.object);
      const fold = { key, text: `… ${count(size)} more`, missing };
      return { id, fold, next: groups[i + 1]?.[0]?.id, below: new Map() };
    });
  }

  /**
   * Takes a structure breadth first, until its share of boxes is drawn. Returns the chain that
   * starts at `root`, and then any that were too deep to hang.
   */
  claim(root: string | undefined, frame: string | null): Chain[] {
    const { settings, touched } = this.survey;
    const chains: Chain[] = [];
    type Task = { id: string | undefined; depth: number; budget: { left: number } };
    const queue: (Task & { hang?: (chain: Chain) => void })[] = [
      { id: root, depth: 0, budget: { left: this.detail.boxes } },
    ];
    for (let { id, depth, budget, hang } of queue) {
      const head = this.unplaced(id, frame);
      if (!head) continue;
      if (budget.left <= 0) {
        if (settings.isOpen(`object:${id}`)) budget = { left: 16 };
        else if (!touched.has(id)) continue;
      }
      const chain = this.entries(this.spine(head, frame));
      budget.left -= chain.length;
      if (hang && depth % DEEPEST > 0) hang(chain);
      else chains.push(chain);
      for (const { object, below } of chain) {
        const values = object ? valuesOf(object) : [];
        const isOpen = settings.isOpen(`cells:${object?.id}`);
        values.forEach(({ ref }, i) => {
          if (!ref || !(isOpen || isEndCell(i, values.length))) return;
          queue.push({ id: ref, depth: depth + 1, budget, hang: (one) => below.set(i, one) });
        });
      }
    }
    return chains;
  }
}

/** Gives each object a place: a closure by its frame, data by the frame that first names it. */
export function planHeap(survey: Survey, tree: FrameTree, detail: Detail): HeapPlan {
  const { objects, snapshot, settings } = survey;
  const planner = new Planner(survey, tree, detail);
  const beside = new Map<string, Neighbours>();
  /** The frames that are drawn in full, and so have arrows. */
  const owners: Frame[] = [];
  for (const frame of survey.frames) {
    const node = tree.nodeOf.get(frame.id);
    if (!node?.frame) continue;
    beside.set(frame.id, { named: new Map(), others: [] });
    if (!node.brief) owners.push(frame);
  }
  const isOwn = (ref: string | undefined, frame: Frame): ref is string =>
    planner.drawnEnvOf(objects.get(ref ?? "")) === frame.id;
  for (const frame of owners) {
    for (const { value } of frame.bindings)
      if (isOwn(value.ref, frame)) planner.reserved.add(value.ref);
  }

  const shared: Chain[] = [];
  const namingFrames = new Map(
    owners.flatMap((frame) => frame.bindings.map(({ value }) => [value.ref, frame] as const)),
  );
  const isNamedElsewhere = (id: string, frame: Frame) => (namingFrames.get(id) ?? frame) !== frame;
  const claim = (frame: Frame, cell: number, ref: string | undefined) => {
    if (isOwn(ref, frame)) planner.reserved.delete(ref);
    const [chain, ...others] = planner.claim(ref, frame.id);
    const isConstant = frame.id !== "global" && chain?.every(({ id }) => !survey.mutated.has(id));
    const isShared = isConstant && chain?.slice(1).some(({ id }) => isNamedElsewhere(id, frame));
    if (chain && isShared) shared.push(chain);
    else if (chain) beside.get(frame.id)?.named.set(cell, chain);
    beside.get(frame.id)?.others.push(...others);
  };
  for (const frame of owners) {
    frame.bindings.forEach(({ value }, cell) => {
      claim(frame, cell, value.ref);
    });
  }
  for (const frame of owners) claim(frame, frame.bindings.length, frame.returned?.ref);

  const intermediate = survey.unnamed.flatMap((id): Chain[] => {
    if (!planner.printed.has(id)) return planner.claim(id, null);
    const { value } = snapshot.event;
    if (value?.ref !== id || settings.blank) return [];
    const fold = { key: `object:${id}`, text: value.text };
    return [[{ id: fold.key, fold, next: undefined, below: new Map() }]];
  });
  for (const object of snapshot.objects) {
    const env = planner.drawnEnvOf(object);
    if (!env) continue;
    // A closure inside a printed or folded list is still drawn, to show why its frame is alive.
    const isCaptured = env !== "global" && tree.nodeOf.get(env)?.frame?.state === "captured";
    const keepsAlive = isCaptured && survey.visible.has(object.id) && !survey.dead.has(object.id);
    if (keepsAlive || planner.deferred.has(object.id)) {
      beside.get(env)?.others.push(...planner.claim(object.id, env));
    }
  }
  return { beside, shared, intermediate, boxOf: planner.boxOf };
}

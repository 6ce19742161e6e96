/** Decides which frames are drawn, which are brief and which are folded, and under which parent. */
import type { Frame, FrameState, Snapshot } from "../../api/types.ts";
import type { Fold } from "../drawing.ts";
import type { Settings } from "../options.ts";
import { count } from "../wording.ts";
import type { Detail } from "./detail.ts";
import type { Visible } from "./hide.ts";

/** A frame or a fold of frames, as one box of the tree. */
export type FrameNode = {
  id: string;
  /** The box that it stands under: its parent's, or the nearest ancestor's that is not hidden. */
  under: FrameNode | null;
  /** Whether `under` is its parent, so that an arrow leads there. */
  linked: boolean;
  depth: number;
} & ({ frame: Frame; brief: boolean; fold?: undefined } | { frame?: undefined; fold: Fold });

/** The boxes, each before its children, and for each frame's id the box that stands for it. */
export interface FrameTree {
  nodes: FrameNode[];
  nodeOf: Map<string, FrameNode>;
}

/** A frame of the snapshot, or a run of `size` frames that the snapshot left out. */
interface Member {
  id: string;
  label: string;
  isForm: boolean;
  size: number;
  /** Its place in the order of creation. */
  age: number;
  frame: Frame | undefined;
  parent: Member | undefined;
  linked: boolean;
  children: Member[];
  depth: number;
}

/** The frames of a snapshot under their parents, before any are folded. Every level of detail shares it. */
export interface Family {
  /** Each before its children, and siblings in order of creation. */
  members: Member[];
  /** The frames that may fold, by state and in order of creation. */
  groups: Record<"finished" | "calls" | "captured", Member[]>;
  /** The members in the middle of a long chain of parents, and those that the snapshot left out. */
  alwaysFolded: Set<Member>;
  /** The ids of the frames that this step is about, which never lose detail. */
  pinned: Set<string | undefined>;
  /** The ids of the frames that a global name or one in the current frame keeps alive. */
  named: Set<string | null>;
  /** Whether the snapshot's counts of omitted frames are only lower bounds. */
  isPartial: boolean;
}

/** This many live frames are always drawn. */
const FEW_LIVE = 12;
/** A chain of parents longer than this is folded to its ends. */
const LONG_CHAIN = 14;
/** More frames than this in one state are folded, however much room there is. */
const LONG_RUN = 36;
/** Frames fold this many at a time, so that the others do not shift at every call. */
const BATCH = 4;

const serial = (id: string) => Number(id.slice(1)) || 0;
const stateOf = ({ frame }: Member): FrameState | undefined => frame?.state;

function membersOf({ omitted, omittedRuns }: Snapshot, visible: Visible): Member[] {
  type Labelled = Pick<Frame, "label" | "isForm">;
  const member = (
    id: string,
    { label, isForm = false }: Labelled,
    size: number,
    frame?: Frame,
  ): Member => {
    const place = { parent: undefined, linked: false, children: [], depth: 0 };
    return { id, age: serial(id), label, isForm, size, frame, ...place };
  };
  const real = visible.frames.map((frame) => member(frame.id, frame, 1, frame));
  const runs = omittedRuns.map((run) => member(run.first, run, run.count));
  const others = omittedRuns.reduce((rest, run) => rest - run.count, omitted.frames);
  // Frames that no run accounts for come before all others.
  if (others > 0) runs.push(member("f0.5", { label: "" }, others));
  const parents = new Map(omittedRuns.map((run) => [run.first, run.parent]));
  const all = [...real, ...runs].sort((a, b) => a.age - b.age);
  const earlier = new Map<string, Member>();
  const roots: Member[] = [];
  runs.sort((a, b) => b.age - a.age);
  for (const one of all) {
    const id = one.frame ? one.frame.parent : (parents.get(one.id) ?? "global");
    const holds = (run: Member) => earlier.get(run.id) === run && run.age <= serial(id ?? "");
    const parent = id ? (earlier.get(id) ?? runs.find(holds)) : undefined;
    one.linked = parent !== undefined && !visible.hiddenFrames.has(parent.id);
    one.parent = one.linked ? parent : (parent?.parent ?? earlier.get("global"));
    one.depth = one.parent ? one.parent.depth + 1 : 0;
    if (!visible.hiddenFrames.has(one.id)) (one.parent?.children ?? roots).push(one);
    earlier.set(one.id, one);
  }
  const order: Member[] = [];
  const stack = roots.reverse();
  for (let next = stack.pop(); next; next = stack.pop()) {
    order.push(next);
    for (const child of next.children.toReversed()) stack.push(child);
  }
  return order;
}

function withoutFinished(members: Member[], pinned: Family["pinned"]): Member[] {
  const needed = new Set<Member | undefined>();
  for (const one of members.toReversed()) {
    if (stateOf(one) !== "finished" || pinned.has(one.id) || needed.has(one)) {
      needed.add(one).add(one.parent);
    }
  }
  return members.filter((one) => needed.has(one));
}

function alwaysFoldedOf(members: Member[], pinned: Family["pinned"]): Set<Member> {
  const folded = new Set<Member>();
  const deepest = new Map<Member | undefined, number>();
  for (const one of members.toReversed()) {
    const depth = deepest.get(one) ?? one.depth;
    deepest.set(one.parent, Math.max(depth, deepest.get(one.parent) ?? 0));
    const isMiddle = depth > LONG_CHAIN && one.depth > 2 && depth - one.depth > 2;
    if (!one.frame || (isMiddle && !pinned.has(one.id))) folded.add(one);
  }
  return folded;
}

/** Sorts the frames of a snapshot into a family tree. */
export function familyOf(snapshot: Snapshot, visible: Visible, settings: Settings): Family {
  const { current, event, frames, objects } = snapshot;
  const all = membersOf(snapshot, visible);
  const ancestors: string[] = [];
  for (let one = all.find(({ id }) => id === current); one; one = one.parent)
    ancestors.push(one.id);
  const ends = (ids: string[]) =>
    ids.length > LONG_CHAIN ? [...ids.slice(0, 3), ids.at(-1)] : ids;
  const pinned = new Set(["global", event.frame, ...ends(ancestors), ...ends(event.path ?? [])]);

  const near = frames.filter(({ id }) => id === "global" || id === current);
  const values = new Set(near.flatMap(({ bindings }) => bindings.map(({ value }) => value.ref)));
  const named = new Set(
    objects.map((one) => (values.has(one.id) && "env" in one ? one.env : null)),
  );
  const members = settings.finished === "hidden" ? withoutFinished(all, pinned) : all;
  const byAge = members.filter((one) => one.parent).sort((a, b) => a.age - b.age);
  const inState = (...states: FrameState[]) =>
    byAge.filter((one) => one.frame && states.includes(one.frame.state));
  const groups = {
    finished: inState("finished"),
    calls: inState("waiting", "running"),
    captured: inState("captured"),
  };
  const alwaysFolded = alwaysFoldedOf(members, pinned);
  return { members, groups, alwaysFolded, pinned, named, isPartial: "partial" in snapshot };
}

/** The oldest members of a group, leaving at most `most`. A very long group is left with fewer. */
function oldest(group: Member[], most: number): Member[] {
  const kept = group.length > LONG_RUN ? Math.min(most, BATCH - 1) : most;
  const excess = Math.max(0, group.length - kept);
  return group.slice(0, kept < BATCH ? excess : Math.ceil(excess / BATCH) * BATCH);
}

/** The members that go into folds. */
function foldedMembers(family: Family, detail: Detail): Set<Member> {
  const { members, groups, alwaysFolded, pinned, named } = family;
  const { finished, calls, captured } = groups;
  const folded = new Set(oldest(finished, detail.finished));
  if (calls.length + captured.length >= FEW_LIVE) {
    for (const group of [calls, captured.filter(({ id }) => !named.has(id))]) {
      // Where the snapshot has left out the start of a run, there is no start to keep.
      const isHeadless = members.some(
        ({ frame, label, age }) => !frame && label === group[0]?.label && age < group[0].age,
      );
      for (const one of oldest(group.slice(isHeadless ? 0 : 2), detail.live)) folded.add(one);
    }
  }

  // The parent of a drawn frame is drawn too, unless it is always folded.
  const needed = new Set<Member | undefined>();
  for (const one of members.toReversed()) {
    if (alwaysFolded.has(one)) folded.add(one);
    else if (pinned.has(one.id) || needed.has(one)) folded.delete(one);
    if (!folded.has(one) || needed.has(one)) needed.add(one.parent);
  }
  return folded;
}

function describe(run: Member[], isPartial: boolean): string {
  const size = run.reduce((n, one) => n + one.size, 0);
  const isDone = run.every((one) => stateOf(one) === "finished");
  const bound = isPartial && run.some(({ frame }) => !frame) ? "at least " : "";
  const amount = `… ${bound}${count(size)} ${isDone ? "finished" : "more"}`;
  const plural = size === 1 ? "" : "s";
  const labels = [...new Set(run.map((one) => one.label))];
  if (labels.length === 1 && labels[0] && !run.some((one) => one.isForm)) {
    return `${amount} call${plural} of ${labels[0]}`;
  }
  // Where each `define` has a frame, the names say more than that label.
  const defined = run.map(
    (one) => one.isForm && one.label === "define" && one.frame?.bindings[0]?.name,
  );
  const names = (defined.every(Boolean) ? defined : labels).filter(Boolean);
  const list = names.slice(0, 3).join(", ") + (names.length > 3 ? ", …" : "");
  return `${amount} frame${plural}${list && ` of ${list}`}`;
}

/**
 * Groups the members that `folds` accepts into runs: siblings in a row, with their descendants.
 * With `merged`, all the finished children of one parent are one run.
 */
function runsOf(members: Member[], folds: (one: Member) => boolean, merged: boolean) {
  const runOf = new Map<Member | undefined, Member[]>();
  const lastChild = new Map<Member | undefined, Member>();
  const firstFinished = new Map<Member | undefined, Member>();
  for (const one of members) {
    const isMerged = merged && stateOf(one) === "finished";
    const sibling = (isMerged && firstFinished.get(one.parent)) || lastChild.get(one.parent);
    lastChild.set(one.parent, one);
    if (!folds(one)) continue;
    const run = runOf.get(one.parent) ?? runOf.get(sibling) ?? [];
    run.push(one);
    runOf.set(one, run);
    if (isMerged && !firstFinished.has(one.parent)) firstFinished.set(one.parent, one);
  }
  return runOf;
}

/** Arranges the frames as a tree of boxes, at one level of detail. */
export function frameTree(family: Family, detail: Detail, { isOpen }: Settings): FrameTree {
  const { members, pinned } = family;
  const folded = foldedMembers(family, detail);
  const closed = runsOf(members, (one) => folded.has(one), detail.terse);
  const keyOf = (run: Member[] | undefined) => `frames:${run?.[0]?.id}`;
  // A fold of one frame saves next to nothing. Frames that the snapshot lacks cannot be opened here.
  const unfolded = [...new Set(closed.values())]
    .filter((run) => (!detail.terse && run.length === 1) || isOpen(keyOf(run)))
    .flatMap((run) => run.filter(({ frame }) => frame));
  for (const one of unfolded) folded.delete(one);
  const runOf =
    unfolded.length > 0 ? runsOf(members, (one) => folded.has(one), detail.terse) : closed;

  const nodes: FrameNode[] = [];
  const nodeOf = new Map<string, FrameNode>();
  for (const one of members) {
    const { id, frame, linked } = one;
    const run = runOf.get(one);
    if (run && run[0] !== one) continue;
    const under = (one.parent && nodeOf.get(one.parent.id)) ?? null;
    const depth = under ? under.depth + 1 : 0;
    let node: FrameNode;
    if (frame && !run) {
      const isSpared = pinned.has(id) || isOpen(`frame:${id}`);
      const brief = detail.brief && frame.state === "finished" && !isSpared;
      node = { id, under, linked, depth, frame, brief };
    } else {
      const missing = run?.every(({ frame }) => !frame);
      const fold = {
        key: keyOf(closed.get(one)),
        text: describe(run ?? [], family.isPartial),
        missing,
      };
      node = { id: `frames:${id}`, under, linked, depth, fold };
    }
    nodes.push(node);
    for (const member of run ?? [one]) nodeOf.set(member.id, node);
  }
  return { nodes, nodeOf };
}

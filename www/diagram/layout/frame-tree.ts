/** Decides which frames are drawn, which are folded, and in what order and indentation. */
import type { Frame, FrameState, Snapshot } from "../../api/types.ts";
import type { Fold } from "../drawing.ts";
import type { Settings } from "../options.ts";
import { valuesIn } from "../references.ts";
import { count } from "../wording.ts";

/** A frame or a fold of frames, as one box of the tree. */
export type FrameNode = { id: string; parent: FrameNode | null; indent: number } & (
  | { frame: Frame; fold?: undefined }
  | { frame?: undefined; fold: Fold }
);

/** The boxes from top to bottom, and for each frame's id the box that stands for it. */
export interface FrameTree {
  nodes: FrameNode[];
  nodeOf: Map<string, FrameNode>;
}

/** A frame of the snapshot, or a run of `size` frames that the snapshot left out. */
interface Member {
  id: string;
  label: string;
  size: number;
  /** Its place in the order of creation. */
  age: number;
  frame: Frame | undefined;
  parent: Member | undefined;
  children: Member[];
  depth: number;
}

/** More frames of one label than this are folded to their ends. */
const MOST_ALIKE = 11;
/** Finished frames, or waiting ones, that weigh more than this are folded but for a few. */
const HEAVIEST = 16;
/** A chain of parents longer than this is folded to its ends. */
const MOST_DEEP = 14;
/** Past this indentation a last child stands straight below its parent. */
const MOST_INDENT = 4;
const FORMS = /^(let|do$|define|named let|$)/;

const serial = (id: string) => Number(id.slice(1)) || 0;

/** Every member, each before its children, and siblings in order of creation. */
function membersOf({ frames, omitted, omittedRuns }: Snapshot): Member[] {
  const member = (id: string, label: string, size: number, frame?: Frame): Member => ({
    id,
    age: serial(id),
    label,
    size,
    frame,
    parent: undefined,
    children: [],
    depth: 0,
  });
  const real = frames.map((frame) => member(frame.id, frame.label, 1, frame));
  const runs = omittedRuns.map((run) => member(run.first, run.label, run.count));
  const others = omittedRuns.reduce((rest, run) => rest - run.count, omitted.frames);
  // Frames that no run accounts for come before all others.
  if (others > 0) runs.push(member("f0.5", "", others));
  const parents = new Map(omittedRuns.map((run) => [run.first, run.parent]));
  const all: Member[] = [...real, ...runs].sort((a, b) => a.age - b.age);
  const earlier = new Map<string, Member>();
  const roots: Member[] = [];
  runs.sort((a, b) => b.age - a.age);
  for (const one of all) {
    const parent = one.frame ? one.frame.parent : (parents.get(one.id) ?? "global");
    if (parent) {
      one.parent =
        earlier.get(parent) ??
        runs.find((run) => earlier.get(run.id) === run && run.age <= serial(parent));
    }
    one.depth = one.parent ? one.parent.depth + 1 : 0;
    (one.parent?.children ?? roots).push(one);
    earlier.set(one.id, one);
  }
  const order: Member[] = [];
  const stack = roots.reverse();
  for (let next = stack.pop(); next; next = stack.pop()) {
    order.push(next);
    for (const child of next.children.reverse()) stack.push(child);
  }
  return order;
}

/** The frames that this step is about, which are neither folded nor hidden. */
function concerned({ current, event }: Snapshot): Set<string | undefined> {
  const path = event.path ?? [];
  const ends = path.length > MOST_DEEP ? [...path.slice(0, 2), path.at(-1)] : path;
  return new Set(["global", current, event.frame, ...ends]);
}

function withoutFinished(members: Member[], pinned: Set<string | undefined>): Member[] {
  const needed = new Set<Member | undefined>();
  for (const one of [...members].reverse()) {
    if (one.frame?.state !== "finished" || pinned.has(one.id) || needed.has(one)) {
      needed.add(one).add(one.parent);
    }
  }
  return members.filter((one) => needed.has(one));
}

/** How much some frames fill the picture: three arrows take as much attention as a frame. */
function weightOf(group: Member[]): number {
  const arrows = group.flatMap(({ frame }) => (frame ? valuesIn(frame) : [])).filter((v) => v.ref);
  return group.length + arrows.length / 3;
}

/** The members that add little to the picture. */
function foldable(members: Member[], snapshot: Snapshot): Set<Member> {
  const dull = new Set(members.filter((one) => !one.frame));
  const byAge = [...members].sort((a, b) => a.age - b.age);
  const isFinished = (one: Member) => one.frame?.state === "finished";
  const byLabel = new Map<string, Member[]>();
  for (const one of byAge) {
    if (!byLabel.get(one.label)?.push(one)) byLabel.set(one.label, [one]);
  }
  const many = (group: Member[]) => group.reduce((n, one) => n + one.size, 0) > MOST_ALIKE;
  for (const alike of byLabel.values()) {
    if (!many(alike)) continue;
    const live = alike.filter((one) => !isFinished(one));
    for (const one of alike.slice(2, -2)) if (isFinished(one)) dull.add(one);
    if (many(live)) for (const one of live.slice(live[0]?.frame ? 2 : 1, -3)) dull.add(one);
  }
  const left = (state: FrameState) =>
    byAge.filter((one) => one.parent && one.frame?.state === state && !dull.has(one));
  const [finished, waiting] = [left("finished"), left("waiting")];
  // Among much data, the picture has less room for frames.
  const most = snapshot.objects.length > 40 ? HEAVIEST / 2 : HEAVIEST;
  if (weightOf(finished) > most) for (const one of finished.slice(0, -most / 4)) dull.add(one);
  if (weightOf(waiting) > most) for (const one of waiting.slice(2, -3)) dull.add(one);

  const deepest = new Map<Member | undefined, number>();
  for (const one of [...members].reverse()) {
    const depth = deepest.get(one) ?? one.depth;
    deepest.set(one.parent, Math.max(depth, deepest.get(one.parent) ?? 0));
    if (depth > MOST_DEEP && one.depth > 2 && depth - one.depth > 4) dull.add(one);
  }

  // A frame that a name leads straight to is what the reader came to see.
  const named = new Set(
    snapshot.frames
      .filter(({ id }) => id === "global" || id === snapshot.current)
      .flatMap((frame) => frame.bindings.map((binding) => binding.value.ref)),
  );
  const homes = new Set(snapshot.objects.map((o) => named.has(o.id) && "env" in o && o.env));
  for (const one of members) if (one.frame && homes.has(one.id)) dull.delete(one);
  return dull;
}

function describe(run: Member[]): string {
  const size = run.reduce((n, one) => n + one.size, 0);
  const labels = [...new Set(run.map((one) => one.label))];
  const plural = size === 1 ? "" : "s";
  const more = `… ${count(size)} more`;
  if (labels.length <= 2 && !labels.some((label) => FORMS.test(label))) {
    return `${more} call${plural} of ${labels.join(" and ")}`;
  }
  // Where each `define` has a frame, the names say more than that label.
  const defined = run.map((one) => one.label === "define" && one.frame?.bindings[0]?.name);
  const names = (defined.every(Boolean) ? defined : labels).filter(Boolean);
  const list = names.slice(0, 3).join(", ") + (names.length > 3 ? ", …" : "");
  const done = run.every((one) => one.frame?.state === "finished");
  return `${done ? `… ${count(size)} finished` : more} frame${plural}${list && ` of ${list}`}`;
}

/** Splits members into runs: neighbours that `joins` accepts and that hang from one parent. */
function runsOf(members: Member[], joins: (one: Member) => boolean): Member[][] {
  const runs: Member[][] = [];
  const inside = new Set<Member | undefined>();
  for (const one of members) {
    if (joins(one) && inside.has(one.parent)) runs.at(-1)?.push(one);
    else {
      runs.push([one]);
      inside.clear();
    }
    if (joins(one)) inside.add(one).add(one.parent);
  }
  return runs;
}

/** Arranges the frames of a snapshot as a tree. */
export function frameTree(snapshot: Snapshot, settings: Settings): FrameTree {
  const pinned = concerned(snapshot);
  let members = membersOf(snapshot);
  if (settings.finished === "hidden") members = withoutFinished(members, pinned);
  const dull = foldable(members, snapshot);
  const nodes: FrameNode[] = [];
  const nodeOf = new Map<string, FrameNode>();
  const add = (run: Member[], key: string) => {
    const [first] = run;
    if (!first) return;
    const place = { parent: (first.parent && nodeOf.get(first.parent.id)) ?? null, indent: 0 };
    const missing = run.every((one) => !one.frame);
    const node: FrameNode =
      run.length === 1 && first.frame
        ? { ...place, id: first.id, frame: first.frame }
        : { ...place, id: `frames:${first.id}`, fold: { key, text: describe(run), missing } };
    nodes.push(node);
    for (const one of run) nodeOf.set(one.id, node);
  };
  for (const run of runsOf(members, (one) => dull.has(one) && !(one.frame && pinned.has(one.id)))) {
    const key = `frames:${run[0]?.id}`;
    if (!settings.isOpen(key)) add(run, key);
    else for (const part of runsOf(run, (one) => !one.frame)) add(part, key);
  }

  const lastChild = new Map(nodes.map((node) => [node.parent, node]));
  for (const node of nodes) {
    if (!node.parent) continue;
    const flush = node.parent.indent >= MOST_INDENT && lastChild.get(node.parent) === node;
    node.indent = node.parent.indent + (flush ? 0 : 1);
  }
  return { nodes, nodeOf };
}

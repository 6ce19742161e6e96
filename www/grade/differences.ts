// Lists the differences between a drawing and the correct picture, and drops those that follow from another.

import type { Frame, Snapshot } from "../api/types.ts";
import {
  type Content,
  type Graph,
  isBinding,
  isNode,
  NOTHING,
  type Node,
  OMITTED,
} from "./graph.ts";
import type { Matching } from "./matching.ts";

/** A node, or one slot of it. */
export interface Site {
  node: Node;
  slot?: string;
}

/** One difference: its site in the drawing, and the site in the correct picture that it gets wrong. */
export type Difference =
  | { kind: "missing-frame"; drawn?: undefined; truth: Site }
  | { kind: "extra-frame"; drawn: Site; truth?: undefined }
  /** With `truth`, the binding belongs in another frame or under another name. */
  | { kind: "extra-binding"; drawn: Required<Site>; truth?: Required<Site> }
  | {
      kind: "parent" | "missing-binding" | "value" | "closure-frame" | "sharing";
      drawn: Required<Site>;
      truth: Required<Site>;
    };

/** A drawing and the truth, matched. */
export interface Comparison {
  snapshot: Snapshot;
  /** The snapshot's frames by their ids. */
  frames: Map<string, Frame>;
  drawing: Graph;
  truth: Graph;
  matching: Matching;
}

/** At most this many parts of two objects are compared, to tell whether they print alike. */
const MAX_COMPARED_PARTS = 64;

export const contentAt = ({ node, slot = "" }: Site): Content | undefined => node.slots.get(slot);

/** Whether another version of the same picture has a site, with the same content. */
export function hasSameContent(site: Site, { nodes }: Graph): boolean {
  const node = nodes.find(({ id }) => id === site.node.id);
  const [then, now] = [contentAt(site), node && contentAt({ ...site, node })];
  return node !== undefined && (isNode(then) && isNode(now) ? then.id === now.id : then === now);
}

export const inDegree = ({ incoming }: Node): number => [...incoming.values()].flat().length;

function printAlike(first: Node, second: Node): boolean {
  const queue: (Content | undefined)[][] = [[first, second]];
  for (const [a, b] of queue) {
    if (!isNode(a) || !isNode(b)) {
      if (a !== b) return false;
    } else if (a.kind !== b.kind) return false;
    else if (queue.length < MAX_COMPARED_PARTS) {
      for (const [slot, content] of a.slots) {
        if (slot !== "env") queue.push([content, b.slots.get(slot)]);
      }
    }
  }
  return true;
}

/** Whether a wrong arrow leads to a copy of a shared object, or shares what should be two. */
function isSharing(drawn: Content, truth: Content, matching: Matching): boolean {
  if (!isNode(drawn) || !isNode(truth) || drawn.kind !== truth.kind) return false;
  const isCopy = !matching.partnerOf(drawn) && inDegree(truth) > 1;
  const isMerged = !matching.partnerOf(truth) && inDegree(drawn) > 1;
  if (drawn.kind !== "closure" && (isCopy || isMerged)) return true;
  return (inDegree(drawn) > 1 || inDegree(truth) > 1) && printAlike(drawn, truth);
}

/** Whether the snapshot omits some of a true node's slots, so that a drawing may have more. */
function isTruncated({ id }: Node, { snapshot, frames }: Comparison): boolean {
  if (frames.has(id)) return Boolean(frames.get(id)?.omittedBindings);
  const object = snapshot.objects.find((one) => one.id === id);
  return object?.kind === "vector" && object.length > object.items.length;
}

function differencesOfPair(node: Node, truth: Node, comparison: Comparison): Difference[] {
  const { matching, frames } = comparison;
  const differences: Difference[] = [];
  // Nobody draws the procedures that a `struct` defines.
  const generated = frames.get(truth.id)?.bindings.filter(({ madeBy }) => madeBy) ?? [];
  const excused = new Set(generated.map(({ name }) => `=${name}`));
  for (const [slot, expected] of truth.slots) {
    const content = node.slots.get(slot);
    if (matching.agrees(content, expected) || expected === OMITTED) continue;
    const sites = { drawn: { node, slot }, truth: { node: truth, slot } };
    if (slot === "length" && isTruncated(truth, comparison)) continue;
    // With other parameters or another length, the object's other slots cannot be compared.
    if (slot === "params" || slot === "length") return [{ kind: "value", ...sites }];
    if (slot === "parent") differences.push({ kind: "parent", ...sites });
    else if (slot === "env") differences.push({ kind: "closure-frame", ...sites });
    else if (content !== undefined) {
      differences.push({
        kind: isSharing(content, expected, matching) ? "sharing" : "value",
        ...sites,
      });
    } else if (!isBinding(slot)) return [{ kind: "value", ...sites }];
    else if (!excused.has(slot)) differences.push({ kind: "missing-binding", ...sites });
  }
  const extra = [...node.slots.keys()].filter((slot) => isBinding(slot) && !truth.slots.has(slot));
  if (extra.length === 0 || isTruncated(truth, comparison)) return differences;
  return [
    ...differences,
    ...extra.sort().map((slot): Difference => ({ kind: "extra-binding", drawn: { node, slot } })),
  ];
}

/** Every difference: those at the truth's nodes in their order, and then the extra frames. */
export function allDifferences(comparison: Comparison): Difference[] {
  const { drawing, truth, matching, snapshot } = comparison;
  const differences = truth.nodes.flatMap((node): Difference[] => {
    const partner = matching.partnerOf(node);
    if (partner) return differencesOfPair(partner, node, comparison);
    const isMissing = node.kind === "frame" && matching.required.has(node);
    return isMissing ? [{ kind: "missing-frame", truth: { node } }] : [];
  });
  // A frame that is not in a partial snapshot may be one that it left out.
  if (snapshot.omitted.frames > 0) return differences;
  const extra = drawing.nodes.filter((node) => node.kind === "frame" && !matching.partnerOf(node));
  return [
    ...differences,
    ...extra.map((node): Difference => ({ kind: "extra-frame", drawn: { node } })),
  ];
}

/** The frame itself if it has a partner, and else its nearest ancestor that has one. */
function matchedAncestor(frame: Content | undefined, matching: Matching): Node | undefined {
  const seen = new Set<Node>();
  while (isNode(frame) && !seen.has(frame)) {
    if (matching.partnerOf(frame)) return frame;
    seen.add(frame);
    frame = frame.slots.get("parent");
  }
  return undefined;
}

/** Whether a frame binds the parameters of a closure, as one that a call of it opened does. */
function isCallOf(frame: Node, closure: Node): boolean {
  const params = `${closure.slots.get("params")}`.split(" ");
  return params.every((name) => name === NOTHING || name === "." || frame.slots.has(`=${name}`));
}

/**
 * The differences that a teacher would mark. A missing or extra frame accounts for its bindings and the arrows to it.
 * A closure's wrong frame accounts for the wrong parents of its calls. A binding in the wrong frame or under the
 * wrong name is not also a missing one.
 */
export function withoutConsequences(
  differences: Difference[],
  { matching }: Comparison,
): Difference[] {
  const ofKind = (kind: Difference["kind"]) =>
    differences.filter((difference) => difference.kind === kind);
  const missing = new Set(ofKind("missing-frame").flatMap(({ truth }) => truth?.node ?? []));
  const extra = ofKind("extra-frame").flatMap(({ drawn }) => drawn?.node ?? []);
  const closures = ofKind("closure-frame");
  const unexplained = new Set(ofKind("missing-binding"));
  const arrows = new Set<string>();

  const isSame = (drawn: Site, truth: Site) => matching.agrees(contentAt(drawn), contentAt(truth));
  const isConsequence = ({ kind, drawn, truth }: Difference): boolean => {
    const [content, expected] = [drawn && contentAt(drawn), truth && contentAt(truth)];
    switch (kind) {
      case "parent":
      case "closure-frame":
        if (isNode(expected) && missing.has(expected)) return true;
        if (matching.agrees(matchedAncestor(content, matching), expected)) return true;
        return closures.some(
          (closure) =>
            kind === "parent" &&
            isNode(content) &&
            closure.drawn?.node.slots.get("env") === content &&
            closure.truth?.node.slots.get("env") === expected &&
            isCallOf(truth.node, closure.drawn.node),
        );
      case "missing-binding":
        return extra.some((node) => isSame({ node, slot: truth.slot }, truth));
      case "extra-binding":
        return [...missing].some((node) => isSame(drawn, { node, slot: drawn.slot }));
      case "sharing": {
        const arrow = JSON.stringify([content, expected].map((to) => isNode(to) && to.id));
        return arrows.has(arrow) || !arrows.add(arrow);
      }
      default:
        return false;
    }
  };
  const withIntendedBinding = (difference: Difference): Difference => {
    if (difference.kind !== "extra-binding") return difference;
    const { node, slot } = difference.drawn;
    for (const other of unexplained) {
      if (other.kind !== "missing-binding" || !isSame(difference.drawn, other.truth)) continue;
      if (other.drawn.node !== node && other.drawn.slot !== slot) continue;
      unexplained.delete(other);
      return { ...difference, truth: other.truth };
    }
    return difference;
  };
  return differences
    .filter((difference) => !isConsequence(difference))
    .map(withIntendedBinding)
    .filter((difference) => difference.kind !== "missing-binding" || unexplained.has(difference));
}

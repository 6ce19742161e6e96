// The feedback for each kind of mistake. A sentence gives the rule that was broken, and never the answer.

import { modelRow } from "../api/choices.ts";
import type { Frame } from "../api/types.ts";
import { type Comparison, contentAt, type Difference, inDegree, type Site } from "./differences.ts";
import { KIND_NAMES } from "./format.ts";
import { isBinding, isNode, NOTHING, type Node, nameOf } from "./graph.ts";

const NAMELESS = /^(lambda|λ|)$/;

const kindName = ({ kind }: Node) => (kind === "frame" ? kind : KIND_NAMES[kind]);
const capitalized = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
const placeOf = ({ id }: Node) => (id === "global" ? "Global" : "this frame");

/** A slot as the subject of a sentence. */
function subjectOf({ node, slot }: Required<Site>): string {
  if (isBinding(slot)) return `the value of ${nameOf(slot)}`;
  return node.kind === "pair" ? `the ${slot} of this pair` : `item ${slot} of this vector`;
}

/** Whether a frame was given its caller for a parent, in a model where that is wrong. */
export function isCallerAsParent(
  { kind, drawn, truth }: Difference,
  comparison: Comparison,
): boolean {
  if (kind !== "parent" || modelRow(comparison.snapshot.model).parent === "caller") return false;
  const { caller, isForm } = comparison.frames.get(truth.node.id) ?? {};
  const parent = comparison.matching.partnerOf(contentAt(drawn));
  return parent !== undefined && parent.id === caller && !isForm;
}

function parentSentence(
  difference: Difference,
  frame: Frame | undefined,
  comparison: Comparison,
): string {
  if (!frame || frame.id === "global") return "Global has no parent: every search ends there.";
  if (difference.drawn && contentAt(difference.drawn) === NOTHING)
    return "This frame needs a parent.";
  if (frame.isForm) {
    return `The parent of this frame is the frame in which its ${frame.label} was evaluated.`;
  }
  const procedure = NAMELESS.test(frame.label) ? "its procedure" : frame.label;
  const { parent, phrase } = modelRow(comparison.snapshot.model);
  if (parent === "caller") {
    return `Under ${phrase}, the parent of this frame is where ${procedure} was called.`;
  }
  return isCallerAsParent(difference, comparison)
    ? `The parent of this frame is where ${procedure} was made, not where it was called.`
    : `This frame has the wrong parent. It should be the frame in which ${procedure} was made.`;
}

function missingFrameSentence({ label = "", isForm, call }: Partial<Frame> = {}): string {
  const line = call ? ` on line ${call.line}` : "";
  if (isForm) return `A frame is missing: the ${label}${line} opens one.`;
  const callee = NAMELESS.test(label) ? "" : ` of ${label}`;
  return `A frame is missing: the call${callee}${line} opens one.`;
}

function valueSentence(drawn: Required<Site>, truth: Required<Site>, { snapshot }: Comparison) {
  if (drawn.slot === "params") return "This closure has the parameters of some other lambda.";
  const [content, expected] = [contentAt(drawn), contentAt(truth)];
  if (drawn.slot === "length" || content === undefined) {
    return "This vector has the wrong number of items.";
  }
  const subject = capitalized(subjectOf(drawn));
  if (content === NOTHING) return `${subject} is not filled in.`;
  if (isNode(expected) && !isNode(content)) {
    return `${subject} is an object with a box of its own, so it needs an arrow.`;
  }
  if (isBinding(drawn.slot)) {
    return `${subject} is wrong. Find where the program last binds or sets it.`;
  }
  return snapshot.mutated?.includes(truth.node.id)
    ? `${subject} is wrong. The program changes this ${kindName(drawn.node)} after making it.`
    : `${subject} is wrong. Find where the program makes this ${kindName(drawn.node)}.`;
}

function sharingSentence(drawn: Required<Site>, truth: Required<Site>, { matching }: Comparison) {
  const [content, expected] = [contentAt(drawn), contentAt(truth)];
  const subject = capitalized(subjectOf(drawn));
  const kind = isNode(content) ? kindName(content) : "object";
  const isCopy = isNode(expected) && inDegree(expected) > 1 && matching.partnerOf(expected);
  return isCopy
    ? `${subject} is not a ${kind} of its own: something else points at it too. Naming, passing or storing an object never copies it.`
    : `${subject} is not the ${kind} that it shares here. Objects that were made separately stay separate.`;
}

function extraBindingSentence({ node, slot }: Required<Site>, intended?: Required<Site>): string {
  const name = nameOf(slot);
  if (name === "") return `A binding in ${placeOf(node)} has no name.`;
  if (slot !== `=${name}`) return `A frame binds a name only once, and ${name} is here twice.`;
  if (!intended) return `Nothing binds ${name} in ${placeOf(node)}.`;
  return intended.slot === slot
    ? `The binding of ${name} belongs in another frame, not in ${placeOf(node)}.`
    : `${capitalized(placeOf(node))} has this value under another name than ${name}.`;
}

/** The sentence for a difference. "This frame" and "this pair" are what the difference is at. */
export function sentenceFor(difference: Difference, comparison: Comparison): string {
  const frame = comparison.frames.get(difference.truth?.node.id ?? "");
  switch (difference.kind) {
    case "missing-frame":
      return missingFrameSentence(frame);
    case "extra-frame":
      return "The program has not opened this frame. A let or a call of a closure opens one; a built-in or an if does not.";
    case "parent":
      return parentSentence(difference, frame, comparison);
    case "missing-binding":
      return `A binding for ${nameOf(difference.truth.slot)} is missing from ${placeOf(difference.drawn.node)}.`;
    case "extra-binding":
      return extraBindingSentence(difference.drawn, difference.truth);
    case "value":
      return valueSentence(difference.drawn, difference.truth, comparison);
    case "sharing":
      return sharingSentence(difference.drawn, difference.truth, comparison);
    case "closure-frame":
      if (contentAt(difference.truth) === NOTHING) return "In this model a closure keeps no frame.";
      return contentAt(difference.drawn) === NOTHING
        ? "This closure needs a frame: the one in which its lambda was evaluated."
        : "This closure points at the wrong frame. It keeps the one in which its lambda was evaluated.";
  }
}

/** What is drawn at one step and one level of detail, before anything has a size or a place. */
import type { Value } from "../../api/types.ts";
import type { Fold, Pen, Tone } from "../drawing.ts";
import type { Detail } from "./detail.ts";
import { type FrameNode, type FrameTree, frameTree } from "./frame-tree.ts";
import { type HeapPlan, planHeap } from "./heap-plan.ts";
import type { Survey } from "./survey.ts";

/** A snapshot with its frames folded and each drawn object assigned to a frame. */
export interface Scene extends Survey, FrameTree, HeapPlan {
  detail: Detail;
  /** For each lambda's source, the id of the first drawn closure of it, where shared code is written. */
  firstWithSource: Map<string, string>;
  /** The ids of the local frames that drawn closures have captured. */
  capturedFrames: Set<string>;
}

export function sceneOf(survey: Survey, detail: Detail): Scene {
  const tree = frameTree(survey.family, detail, survey.settings);
  const plan = planHeap(survey, tree, detail);
  const firstWithSource = new Map<string, string>();
  const capturedFrames = new Set<string>();
  for (const object of survey.snapshot.objects) {
    if (object.kind !== "closure" || !plan.boxOf.has(object.id)) continue;
    if (!firstWithSource.has(object.source)) firstWithSource.set(object.source, object.id);
    if (object.env && object.env !== "global") capturedFrames.add(object.env);
  }
  return Object.assign({ detail, firstWithSource, capturedFrames }, survey, tree, plan);
}

/** How a value appears: as an arrow `to` a box, or else as its text, which may be a `fold`. */
export function appearance(value: Value, scene: Scene): { to?: string; fold?: Fold } {
  const { ref, text } = value;
  if (!ref || scene.settings.blank) return {};
  const to = scene.boxOf.get(ref);
  if (to) return { to };
  const object = scene.objects.get(ref);
  if (scene.settings.lists === "inline" && (object?.kind ?? "pair") === "pair") return {};
  return { fold: { key: `object:${ref}`, text, missing: !object } };
}

/** The boxes in order of creation, which is the exam version's: the tree's would tell the parents. */
export function inOrderOfCreation({ nodes }: Scene): FrameNode[] {
  const serial = ({ id }: FrameNode) => Number(/[\d.]+$/.exec(id)?.[0] ?? 0);
  return [...nodes].sort((a, b) => serial(a) - serial(b));
}

/** The id of the frame in which this step found its name. */
export function foundFrameOf({ snapshot: { event } }: Scene): string | undefined {
  return event.kind === "error" ? undefined : (event.frame ?? event.path?.at(-1));
}

/** Whether this step's search for a name went through a box. */
export function wasSearched(node: FrameNode | null, scene: Scene): boolean {
  const path = scene.settings.blank ? [] : (scene.snapshot.event.path ?? []);
  return path.some((id) => scene.nodeOf.get(id) === node);
}

/** The colour of a frame, and of the arrows that point at it. */
export function toneOf(node: FrameNode | null | undefined, scene: Scene): Tone {
  if (!node?.frame) return "muted";
  if (scene.settings.blank) return "ink";
  if (node.id === "global") return "global";
  return scene.settings.sketch ? "ink" : node.frame.state;
}

export function isFaded(id: string, scene: Scene): boolean {
  if (scene.settings.finished !== "faded" || scene.settings.blank) return false;
  return scene.dead.has(id) || scene.nodeOf.get(id)?.frame?.state === "finished";
}

/** The ordinary line in a colour. */
export const pen = (tone: Tone, dash?: Pen["dash"]): Pen => ({ tone, weight: 1.4, dash });

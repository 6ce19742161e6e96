/** What the reader points at, and what lights up for it. */

import type { Box, Drawing, Rect } from "../../diagram/drawing.ts";
import { foundFrameOf, inOrderOfCreation, type Scene } from "../../diagram/scene/scene.ts";
import type { Highlight, Target } from "../../diagram/targets.ts";

/** A box, or the binding with an index in it. */
export interface Place {
  box: string;
  binding?: number | undefined;
}

export const keyOf = ({ box, binding }: Place): string => `${box}/${binding ?? ""}`;

/** What stands at a place. A fold is no target. */
export function targetAt({ box, binding: index }: Place, scene: Scene): Target | null {
  const frame = scene.nodeOf.get(box)?.frame;
  const binding = frame?.bindings[index ?? -1];
  if (frame) return binding ? { kind: "binding", frame, binding } : { kind: "frame", frame };
  const object = scene.objects.get(box);
  return object ? { kind: "object", object } : null;
}

/** A closure lights its frame and the bindings that it uses; a binding, the object that it names. */
function related(target: Target | null): Highlight {
  if (target?.kind === "binding") return { objects: [target.binding.value.ref ?? ""] };
  if (target?.kind !== "object" || target.object.kind !== "closure") return {};
  const { env, free } = target.object;
  return {
    frames: [env ?? ""],
    bindings: free.map(({ name, frame }) => ({ name, frame: frame ?? "" })),
  };
}

/** The keys of the places to light. */
export function litPlaces(
  pointed: Place | null,
  highlight: Highlight | null | undefined,
  scene: Scene,
): Set<string> {
  const lit = new Set(pointed ? [keyOf(pointed)] : []);
  const light = (box: string | undefined, binding?: number) =>
    box && lit.add(keyOf({ box, binding }));
  const answers = pointed ? related(targetAt(pointed, scene)) : {};
  for (const { frames = [], objects = [], bindings = [] } of [highlight ?? {}, answers]) {
    for (const id of frames) light(scene.nodeOf.get(id)?.id);
    for (const id of objects) light(scene.boxOf.get(id));
    for (const { frame, name } of bindings) {
      const node = scene.nodeOf.get(frame);
      light(
        node?.id,
        node?.frame?.bindings.findIndex((binding) => binding.name === name),
      );
    }
  }
  return lit;
}

/** Where a place is in the picture. */
export function rectAt({ box: id, binding }: Place, { boxes }: Drawing): Rect | undefined {
  const box: Box | undefined = boxes.find((one) => one.id === id);
  const spot =
    binding === undefined ? undefined : box?.spots.find((one) => one.binding === binding);
  return box && spot ? { ...spot, x: box.x + spot.x, y: box.y + spot.y } : box?.bounds;
}

/** What the view should show at this step: the current frame, and above all what the step did. */
export function focusOf(scene: Scene, drawing: Drawing): Rect[] {
  const { event, current } = scene.snapshot;
  const found = scene.nodeOf.get(foundFrameOf(scene) ?? "");
  const index = found?.frame?.bindings.findIndex(({ name }) => name === event.name) ?? -1;
  const newest = inOrderOfCreation(scene).slice(1).at(-1);
  // At top level there is nothing to see in the band but a row that the step names.
  const places: Place[] = [{ box: current === "global" ? (newest?.id ?? "") : current }];
  if (found && (found.id !== "global" || index >= 0)) {
    const about = { box: found.id, binding: index };
    // A lookup changes nothing, and so does not take the view away from the current frame.
    if (event.kind === "lookup" && current !== "global") places.unshift(about);
    else places.push(about);
  }
  if (event.object && event.kind !== "call")
    places.push({ box: scene.boxOf.get(event.object) ?? "" });
  const terms = drawing.boxes.filter(({ role }) => role === "term").slice(-2);
  if (event.kind !== "define") places.push(...terms.map(({ id }) => ({ box: id })));
  return places.flatMap((place) => rectAt(place, drawing) ?? []);
}

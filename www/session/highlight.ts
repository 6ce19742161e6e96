// Maps a place in the source to the parts of the diagram to highlight, and back.

import type { Reference, Snapshot, Span } from "../api/types.ts";
import type { Highlight, Target } from "../diagram/targets.ts";
import type { View } from "../worker/protocol.ts";

/** The binding of the name at an offset, or else the closures and frames that were made there. */
export function highlightAt(offset: number, reference: Reference | null, view: View): Highlight {
  const bindings = reference ? bindingsOf(reference, view.snapshot) : [];
  return bindings.length > 0 ? { bindings } : madeAt(offset, view.mainSource, view.snapshot);
}

/** The source of something in the diagram. */
export function spanOf(target: Target): Span | null {
  if (target.kind === "frame") return target.frame.call ?? null;
  if (target.kind === "binding") return target.binding.span ?? null;
  return target.object.kind === "closure" ? target.object.span : null;
}

/** Out of scope, a name stands for every binding that its declaration has made. */
function bindingsOf({ name, declaration, frame }: Reference, snapshot: Snapshot) {
  if (frame) return [{ frame, name }];
  const declared = (span?: Span) =>
    declaration && span?.start === declaration.start && span.source === declaration.source;
  return snapshot.frames
    .filter(({ bindings }) => bindings.some((binding) => declared(binding.span)))
    .map(({ id }) => ({ frame: id, name }));
}

/** The closures and frames made by the innermost expression around an offset that made any. */
function madeAt(offset: number, mainSource: number, { frames, objects }: Snapshot): Highlight {
  const width = (span?: Span | null) =>
    span?.source === mainSource && span.start <= offset && offset < span.end
      ? span.end - span.start
      : Infinity;
  const closures = objects.filter((object) => object.kind === "closure");
  const least = Math.min(
    ...frames.map((frame) => width(frame.call)),
    ...closures.map((closure) => width(closure.span)),
  );
  if (least === Infinity) return {};
  return {
    frames: frames.filter((frame) => width(frame.call) === least).map(({ id }) => id),
    objects: closures.filter((closure) => width(closure.span) === least).map(({ id }) => id),
  };
}

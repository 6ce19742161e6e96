/** What frames and objects refer to. */
import type { Frame, HeapObject, Value } from "../api/types.ts";
import { contentsOf } from "./contents.ts";

/** The values that an object holds, in the order in which its cells show them. */
export const valuesOf = (object: HeapObject): Value[] =>
  object.kind === "closure" ? [] : contentsOf(object).values;

/** The values of a frame's bindings, then the one that it returned. */
export function valuesIn(frame: Frame): Value[] {
  const values = frame.bindings.map((binding) => binding.value);
  return frame.returned ? [...values, frame.returned] : values;
}

/** The ids of everything that `roots` lead to through data, their own included. */
export function reachable(roots: Value[], objects: Map<string, HeapObject>): Set<string> {
  const seen = new Set<string>();
  for (const { ref } of roots) if (ref) seen.add(ref);
  for (const id of seen) {
    const object = objects.get(id);
    if (!object) continue;
    for (const { ref } of valuesOf(object)) if (ref) seen.add(ref);
    if (object.kind === "pair" && object.skip) seen.add(object.skip.to);
  }
  return seen;
}

// The stored format of a drawing, and its reader. docs/exercises.md describes it for teachers.

import { oneOf, refuse, string } from "../api/arguments.ts";
import type { HeapObject } from "../api/types.ts";

/** A value written in place, or an arrow to the object `ref`. With an arrow, `text` is ignored. */
export interface DrawnValue {
  text?: string;
  ref?: string;
}

/** A frame of a drawing. The id `global` is the global frame. */
export interface DrawnFrame {
  id: string;
  parent: string | null;
  bindings: { name: string; value: DrawnValue }[];
}

/** The kinds of object whose identity is graded, but not their contents. */
export type OpaqueKind = Exclude<HeapObject["kind"], "closure" | "pair" | "vector">;

/** An object of a drawing. A closure's `body` is shown, and never graded. */
export type DrawnObject =
  | { id: string; kind: "closure"; params: string[]; env: string | null; body?: string }
  | { id: string; kind: "pair"; car: DrawnValue; cdr: DrawnValue }
  | { id: string; kind: "vector"; items: DrawnValue[] }
  | { id: string; kind: OpaqueKind };

/** An environment diagram as a student drew it. Every snapshot is one. */
export interface Drawing {
  version: 1;
  frames: DrawnFrame[];
  objects: DrawnObject[];
}

/** The size of a drawing. `values` counts its bindings, parameters and vectors' items. */
export interface Size {
  frames: number;
  objects: number;
  values: number;
}

/** The largest drawing that is read. */
export const MAX_SIZE: Size = { frames: 1000, objects: 1000, values: 10_000 };

/** The name of each kind of object in feedback. */
export const KIND_NAMES: Record<HeapObject["kind"], string> = {
  closure: "closure",
  pair: "pair",
  vector: "vector",
  record: "record",
  box: "box",
  hash: "hash table",
  promise: "promise",
  values: "group of values",
  continuation: "continuation",
  procedure: "built-in's procedure",
};

const kindOf = oneOf(Object.keys(KIND_NAMES) as HeapObject["kind"][]);

function record(value: unknown, name: string): Record<string, unknown> {
  const isRecord = typeof value === "object" && value !== null && !Array.isArray(value);
  return isRecord ? (value as Record<string, unknown>) : refuse(name, "an object", value);
}

/** Validates one drawing. Ids and arrows are collected, and the arrows are checked once all ids are known. */
class Reader {
  private readonly used: Size = { frames: 0, objects: 0, values: 0 };
  private readonly ids = new Map([["global", "a frame"]]);
  private readonly arrows: { name: string; id: string; to: string }[] = [];
  private hasGlobal = false;

  constructor(private readonly maxSize: Size) {}

  /** Counts a list before it reads any item, so that a huge one is refused at once. */
  list<T>(value: unknown, name: string, of: keyof Size, read: (item: unknown, name: string) => T) {
    if (!Array.isArray(value)) refuse(name, "an array", value);
    this.used[of] += value.length;
    if (this.used[of] > this.maxSize[of]) {
      const what = of === "values" ? "bindings, parameters and items in all" : of;
      throw new RangeError(
        `${name} is too large: a drawing may have at most ${this.maxSize[of]} ${what}`,
      );
    }
    return Array.from(value, (item, index) => read(item, `${name}[${index}]`));
  }

  id(value: unknown, name: string, what: "a frame" | "an object"): string {
    const id = string(value, name);
    if (id === "global" && what === "a frame" && !this.hasGlobal) this.hasGlobal = true;
    else if (this.ids.has(id)) refuse(name, "an id that nothing else has", id);
    this.ids.set(id, what);
    return id;
  }

  frameId(value: unknown, name: string): string | null {
    if (value === null) return null;
    if (typeof value !== "string") refuse(name, "the id of a frame, or null", value);
    this.arrows.push({ name, id: value, to: "a frame" });
    return value;
  }

  value = (value: unknown, name: string): DrawnValue => {
    const { text, ref } = record(value, name);
    if (ref === undefined || ref === null) return { text: string(text, `${name}.text`) };
    const id = string(ref, `${name}.ref`);
    this.arrows.push({ name: `${name}.ref`, id, to: "an object" });
    return { ref: id };
  };

  binding = (value: unknown, name: string): DrawnFrame["bindings"][number] => {
    const binding = record(value, name);
    return {
      name: string(binding.name, `${name}.name`),
      value: this.value(binding.value, `${name}.value`),
    };
  };

  frame = (value: unknown, name: string): DrawnFrame => {
    const frame = record(value, name);
    const id = this.id(frame.id, `${name}.id`, "a frame");
    return {
      id,
      parent: this.frameId(
        id === "global" ? (frame.parent ?? null) : frame.parent,
        `${name}.parent`,
      ),
      bindings: this.list(frame.bindings, `${name}.bindings`, "values", this.binding),
    };
  };

  object = (value: unknown, name: string): DrawnObject => {
    const object = record(value, name);
    const id = this.id(object.id, `${name}.id`, "an object");
    const kind = kindOf(object.kind, `${name}.kind`);
    switch (kind) {
      case "closure": {
        const params = this.list(object.params, `${name}.params`, "values", string);
        const closure = { id, kind, params, env: this.frameId(object.env, `${name}.env`) };
        return typeof object.body === "string" ? { ...closure, body: object.body } : closure;
      }
      case "pair": {
        const car = this.value(object.car, `${name}.car`);
        return { id, kind, car, cdr: this.value(object.cdr, `${name}.cdr`) };
      }
      case "vector":
        return { id, kind, items: this.list(object.items, `${name}.items`, "values", this.value) };
      default:
        return { id, kind };
    }
  };

  checkArrows(): void {
    for (const { name, id, to } of this.arrows) {
      if (this.ids.get(id) !== to) refuse(name, `the id of ${to} in the drawing`, id);
    }
  }
}

/**
 * Checks a drawing and copies the fields that count. Throws a `TypeError` that names the wrong field,
 * or a `RangeError` past `maxSize`. With `isPartial`, an arrow may lead to something that is not there.
 */
export function readDrawing(value: unknown, maxSize = MAX_SIZE, isPartial = false): Drawing {
  const { version, frames, objects } = record(value, "drawing");
  if (version !== 1) refuse("drawing.version", "1", version);
  const reader = new Reader(maxSize);
  const drawing: Drawing = {
    version,
    frames: reader.list(frames, "drawing.frames", "frames", reader.frame),
    objects: reader.list(objects, "drawing.objects", "objects", reader.object),
  };
  if (!isPartial) reader.checkArrows();
  return drawing;
}

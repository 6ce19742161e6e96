/** What each kind of data shows. The layout, the outline and every export are made from this. */
import type { HeapObject, Value } from "../api/types.ts";

/** Any object but a closure, which has a shape of its own. */
export type Data = Exclude<HeapObject, { kind: "closure" }>;

/** An object as a tag and a row of values. Its `env`, if it has one, comes before them. */
export interface Contents {
  tag: string;
  values: Value[];
  /** What stands above the value of the same index. */
  captions?: string[];
  /** The captions are indices or keys, and not names. */
  keyed?: boolean;
  /** How many more items there are than the snapshot holds. */
  absent?: number;
  /** The index of the value that is drawn straight to the right, as a list goes on. */
  onward?: number;
}

/** Describes an object. A `blank` version gives no value away in a caption. */
export function contentsOf(object: Data, blank = false): Contents {
  switch (object.kind) {
    case "pair":
      return { tag: "pair", values: [object.car, object.cdr], captions: ["car", "cdr"], onward: 1 };
    case "vector": {
      const { items: values, length } = object;
      const captions = values.map((_, index) => `${index}`);
      return { tag: "vector", values, captions, keyed: true, absent: length - values.length };
    }
    case "record":
      return {
        tag: object.name,
        values: object.fields.map(({ value }) => value),
        captions: object.fields.map(({ name }) => name),
      };
    case "hash": {
      const columns = object.entries.flatMap(({ key, value }): [string, Value][] => {
        if (!value) return [["", key]];
        if (!key.ref && !blank) return [[key.text, value]];
        return Object.entries({ key, value });
      });
      return {
        tag: object.name,
        values: columns.map(([, value]) => value),
        captions: columns.map(([caption]) => caption),
        keyed: true,
        absent: object.size - object.entries.length,
      };
    }
    case "box":
      return { tag: "box", values: [object.value], onward: 0 };
    case "promise": {
      const values = [object.value ?? { text: object.source ?? "…" }];
      const captions = [object.value ? "forced" : "not forced yet"];
      return { tag: "promise", values, captions, onward: 0 };
    }
    case "continuation": {
      const values = object.stack
        .slice(0, 3)
        .map(({ text }, at) => ({ text: at < 2 ? text : "…" }));
      return { tag: "continuation", values, captions: ["goes on with", "then"] };
    }
    case "values":
      return { tag: "values", values: object.items };
    case "procedure":
      return { tag: object.name, values: object.items };
  }
}

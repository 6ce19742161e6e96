/**
 * Finds the data that can be printed in place of being drawn without teaching a wrong idea: data
 * that was never changed, holds no procedure, and is spelt out by its printed form.
 */
import type { HeapObject, Snapshot, Value } from "../../api/types.ts";
import { valuesIn, valuesOf } from "../references.ts";
import type { Detail } from "./detail.ts";

/** Printable objects that lead to one another, and so are printed or drawn together. */
export interface Structure {
  ids: string[];
  /** How many of them are reached other than along a list's spine. */
  branches: number;
  /** How many live names, and cells of unprintable objects, lead into it. */
  holders: number;
  /** Whether two of its own cells lead to the same object. */
  converges: boolean;
}

const KINDS = new Set<HeapObject["kind"]>(["pair", "vector", "hash", "record"]);
/** From this size on, a nested structure reads better as text. */
const LARGE = { objects: 10, branches: 3 };

function printableIds(snapshot: Snapshot, mutated: Set<string>): Set<string> {
  const unprintable = new Set(mutated);
  const holders = new Map<string, string[]>();
  const note = ({ ref, text }: Value) => ref && text.startsWith("#<") && unprintable.add(ref);
  for (const value of snapshot.frames.flatMap(valuesIn)) note(value);
  for (const object of snapshot.objects) {
    if (!KINDS.has(object.kind)) unprintable.add(object.id);
    for (const value of valuesOf(object)) {
      note(value);
      if (value.ref && !holders.get(value.ref)?.push(object.id))
        holders.set(value.ref, [object.id]);
    }
  }
  for (const id of unprintable) for (const holder of holders.get(id) ?? []) unprintable.add(holder);
  return new Set(snapshot.objects.map(({ id }) => id).filter((id) => !unprintable.has(id)));
}

/** Groups the printable objects of a snapshot into connected components. */
export function printableStructures(snapshot: Snapshot, mutated: Set<string>): Structure[] {
  const structureOf = new Map<string | undefined, Structure>();
  for (const id of printableIds(snapshot, mutated)) {
    structureOf.set(id, { ids: [id], branches: 0, holders: 0, converges: false });
  }
  const merge = (small: Structure, large: Structure) => {
    for (const id of small.ids) {
      large.ids.push(id);
      structureOf.set(id, large);
    }
    large.branches += small.branches;
    large.holders += small.holders;
    large.converges ||= small.converges;
  };
  const reached = new Set<string>();
  for (const object of snapshot.objects) {
    const next = object.kind === "pair" ? object : undefined;
    for (const { ref } of [...valuesOf(object), { ref: next?.skip?.to }]) {
      const [from, to] = [structureOf.get(object.id), structureOf.get(ref)];
      if (!ref || !to) continue;
      if (!from) to.holders += 1;
      else {
        if (ref !== next?.cdr.ref) to.branches += 1;
        to.converges ||= reached.has(ref);
        reached.add(ref);
        if (from.ids.length < to.ids.length) merge(from, to);
        else if (from !== to) merge(to, from);
      }
    }
  }
  for (const { state, bindings } of snapshot.frames) {
    for (const { value } of state === "finished" ? [] : bindings) {
      const structure = structureOf.get(value.ref);
      if (structure) structure.holders += 1;
    }
  }
  return [...new Set(structureOf.values())];
}

export function isPrinted(structure: Structure, level: Detail["printed"]): boolean {
  const { ids, branches, holders, converges } = structure;
  if (level === "none" || level === "all") return level === "all";
  if (ids.length >= LARGE.objects && branches >= LARGE.branches) return true;
  return level === "unshared" && holders < 2 && !converges;
}

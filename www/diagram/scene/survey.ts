/** What is known about a snapshot before a level of detail is chosen. */
import type { Frame, HeapObject, Snapshot, Value } from "../../api/types.ts";
import type { Settings } from "../options.ts";
import { reachable, valuesIn, valuesOf } from "../references.ts";
import { type Family, familyOf } from "./frame-tree.ts";
import { type Visible, visiblePart } from "./hide.ts";
import { printableStructures, type Structure } from "./printed.ts";

/** The facts that every level of detail shares, found once. */
export interface Survey extends Visible {
  snapshot: Snapshot;
  settings: Settings;
  family: Family;
  objects: Map<string, HeapObject>;
  /** The objects that have been changed in place. A snapshot from the first release names none. */
  mutated: Set<string>;
  structures: Structure[];
  /** The heads of the structures that no frame leads to, which are intermediate values. */
  unnamed: string[];
  /** The objects that this step or a live name points at, which are not folded into a long list. */
  touched: Set<string | undefined>;
  /** The objects that are still reachable without the bindings and frames in `hide`. */
  visible: Set<string>;
  /** The objects that only finished frames lead to. */
  dead: Set<string>;
}

/** With more live names than this, only the names in pinned frames keep a list's item out of a fold. */
const FEW_NAMES = 40;

function unnamedIn(snapshot: Snapshot, objects: Survey["objects"]): HeapObject[] {
  const named = reachable(snapshot.frames.flatMap(valuesIn), objects);
  const unnamed = snapshot.objects.filter(({ id }) => !named.has(id));
  const inner = reachable(unnamed.flatMap(valuesOf), objects);
  const heads = unnamed.filter(({ id }) => !inner.has(id));
  // With frames left out, most of these belong to them and not to the step at hand.
  if (snapshot.omitted.frames + snapshot.omitted.objects > 0) return heads.slice(-3);
  const led = reachable(heads.flatMap(valuesOf), objects);
  return [...heads, ...unnamed.filter(({ id }) => inner.has(id) && !led.has(id))];
}

export function surveyOf(snapshot: Snapshot, settings: Settings): Survey {
  const { event } = snapshot;
  const part = visiblePart(snapshot, settings);
  const family = familyOf(snapshot, part, settings);
  const objects = new Map(snapshot.objects.map((object) => [object.id, object]));
  const unnamed = unnamedIn(snapshot, objects).map(({ id }) => id);
  const mutated = new Set(snapshot.mutated);
  const intermediate: Value[] = unnamed.map((ref) => ({ text: "", ref }));
  const from = (frames: Frame[], more: Value[]) =>
    reachable([...frames.flatMap(valuesIn), ...more], objects);

  const live = snapshot.frames.filter(({ state }) => state !== "finished");
  const alive = from(live, event.value ? [...intermediate, event.value] : intermediate);
  const isBusy = live.reduce((n, { bindings }) => n + bindings.length, 0) > FEW_NAMES;
  const names = live.filter(({ id }) => !isBusy || family.pinned.has(id)).flatMap(valuesIn);
  const shown = part.frames.filter(({ id }) => !part.hiddenFrames.has(id));
  return {
    ...part,
    snapshot,
    settings,
    family,
    objects,
    mutated,
    structures: printableStructures(snapshot, mutated),
    unnamed,
    touched: new Set([event.object, event.value?.ref, ...names.map(({ ref }) => ref)]),
    visible: from(shown, intermediate),
    dead: new Set([...objects.keys()].filter((id) => !alive.has(id))),
  };
}

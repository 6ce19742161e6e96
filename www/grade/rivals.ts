// Attributes mistakes to misconceptions. A rival is a snapshot of the same program and moment under a misconception.

import { DEFAULT_MODEL, modelRow, RIVAL_MODELS } from "../api/choices.ts";
import type { ModelName, Snapshot, Value } from "../api/types.ts";
import {
  allDifferences,
  type Comparison,
  contentAt,
  type Difference,
  withoutConsequences,
} from "./differences.ts";
import { NOTHING } from "./graph.ts";

/** A program may loop under a misconception, so a rival's run is stopped after this multiple of the true steps. */
const RIVAL_STEP_FACTOR = 10;

/** The model that a snapshot's run follows. */
const modelOf = ({ misconception, model }: Snapshot): ModelName =>
  modelRow(misconception ?? model).name;

/** The models to run a program under for `rivals`, and the step to take each run to. */
export function rivalRuns(snapshot: Snapshot): { models: readonly ModelName[]; step: number } {
  return {
    models: modelOf(snapshot) === DEFAULT_MODEL ? RIVAL_MODELS : [],
    step: snapshot.status === "paused" ? snapshot.step : RIVAL_STEP_FACTOR * (snapshot.step + 100),
  };
}

/** Whether a rival shows the same moment. The end of its run may be a failure. */
function isSameMoment(truth: Snapshot, rival: Snapshot): boolean {
  if (truth.status !== "paused") return rival.status === "done" || rival.status === "error";
  const momentOf = ({ step, event }: Snapshot) => JSON.stringify([step, event.kind, event.span]);
  return momentOf(truth) === momentOf(rival);
}

/** A rival as a student would draw it, with plain values in place of shared places and forced arguments. */
function withPlainValues(rival: Snapshot): Snapshot {
  const contents = new Map<string | undefined, Value | null | undefined>();
  for (const one of rival.objects) {
    if (one.kind === "record" && one.name === "shared place")
      contents.set(one.id, one.fields[0]?.value);
    if (one.kind === "promise" && rival.misconception === "lazy") contents.set(one.id, one.value);
  }
  if (contents.size === 0) return rival;
  const plain = (value: Value) => contents.get(value.ref) ?? value;
  const frames = rival.frames.map((frame) => ({
    ...frame,
    bindings: frame.bindings.map((binding) => ({ ...binding, value: plain(binding.value) })),
  }));
  const objects = rival.objects.map((one) => {
    if (one.kind === "pair") return { ...one, car: plain(one.car), cdr: plain(one.cdr) };
    return one.kind === "vector" ? { ...one, items: one.items.map(plain) } : one;
  });
  return { ...rival, frames, objects };
}

/** The rivals' pictures that are worth comparing a drawing with. */
export function comparableRivals(rivals: readonly Snapshot[], truth: Snapshot): Snapshot[] {
  const textOf = ({ frames, objects }: Snapshot) => JSON.stringify([frames, objects]);
  const own = textOf(truth);
  return rivals
    .filter((rival) => isSameMoment(truth, rival) && textOf(rival) !== own)
    .flatMap((rival) => [...new Set([withPlainValues(rival), rival])]);
}

/** Whether a difference is an omission, which is no evidence of a misconception. */
const isOmission = ({ drawn }: Difference) =>
  !drawn || (drawn.slot !== undefined && (contentAt(drawn) ?? NOTHING) === NOTHING);

/**
 * The differences that a rival explains, and how many it has itself. It must be nearer to the drawing than
 * the truth is, and agree with it at the difference. If it failed early, or is to explain an omission too, it
 * must agree with the whole drawing, since it might resemble any unfinished one.
 */
function explained(
  differences: Difference[],
  rival: Comparison,
): { differences: Difference[]; distance: number } {
  // Under dynamic scope a closure has no frame, so the one that is drawn counts neither way.
  const hasNoFrames = modelRow(rival.snapshot.model).parent === "caller";
  const counts = ({ kind }: Difference) => !hasNoFrames || kind !== "closure-frame";
  const against = allDifferences(rival).filter(counts);
  const own = withoutConsequences(against, rival);
  const distance = own.length;
  const candidates = differences.filter(counts);
  const drawn = candidates.filter((difference) => !isOmission(difference));
  if (distance === 0) return { distance, differences: drawn.length > 0 ? candidates : [] };
  // The models copy one pair, where a student who believes in copies draws the whole list again.
  const deeper = own.filter(
    (difference) => difference.kind === "sharing" && difference.drawn.node.kind !== "frame",
  );
  if (distance - deeper.length >= candidates.length || rival.snapshot.error)
    return { distance, differences: [] };
  const disputed = new Set(against.map((difference) => difference.drawn?.node));
  const agrees = ({ drawn }: Difference) =>
    rival.matching.partnerOf(drawn?.node) !== undefined && !disputed.has(drawn?.node);
  return { distance, differences: drawn.filter(agrees) };
}

/** For each difference, the misconceptions that would draw the same, the nearest first. */
export function attribute(
  differences: Difference[],
  rivals: Comparison[],
): Map<Difference, ModelName[]> {
  const names = new Map(
    differences.map((difference): [Difference, ModelName[]] => [difference, []]),
  );
  const explanations = rivals.map((one) => ({
    name: modelOf(one.snapshot),
    ...explained(differences, one),
  }));
  for (const explanation of explanations.sort((a, b) => a.distance - b.distance)) {
    for (const difference of explanation.differences) names.get(difference)?.push(explanation.name);
  }
  return names;
}

/** The sentence that names the misconception behind a mistake. */
export function rivalSentence(name: ModelName): string {
  const { phrase, rule, correction } = modelRow(name);
  return correction
    ? `You drew it as if ${rule}. In fact ${correction}.`
    : `What you drew is what ${phrase} would give: ${rule}.`;
}

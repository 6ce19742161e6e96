// Lines up the runs of one program under two models, and finds where they diverge.

import { answerOf } from "../../api/answers.ts";
import { DEFAULT_MODEL, isMisconception, modelRow } from "../../api/choices.ts";
import type { Model, ModelName } from "../../api/types.ts";
import type { Notation } from "../../diagram/options.ts";
import { count, frameName } from "../../diagram/wording.ts";
import type { Ending, Trace, TracedLookup } from "../../worker/protocol.ts";

/** One model's run. */
export interface Side {
  model: ModelName;
  outcome: Ending;
  trace: Trace;
  /** The lookups to compare. Substitution takes no step for most names, so it borrows those of lexical scope. */
  lookups: TracedLookup[];
}

/** Where two runs diverge: a step of each, and why. `steps` is null where none was found. */
export interface Divergence {
  steps: [number, number] | null;
  sentence: string;
  /** What the first run does there that the second does not, as a short sentence. */
  contrast: string;
}

/** The model whose lookups stand for a model's own. */
export const tracedAs = (model: ModelName) => (modelRow(model).substitutes ? DEFAULT_MODEL : model);

const RULES: Record<Model, string> = {
  lexical: "lexical scope looks in the frame where the procedure was made, as it is now",
  dynamic: "dynamic scope looks in the frames of its callers",
  immutable:
    "the immutable model sees the chain as it stood when the closure was made, without any later define, even its own",
  recursive:
    "the recursive model sees the chain as it stood at the definition, with the procedure's own name but no later define",
  substitution:
    "substitution writes each argument into the body at the call, and reads other names from the table",
};

const under = (model: ModelName) => (modelRow(model).substitutes ? model : modelRow(model).phrase);

const short = (text: string) => (text.length > 40 ? `${text.slice(0, 39)}…` : text);

/** The last landmark at or before a step. */
const landmarkAt = ({ landmarks }: Trace, step: number) =>
  landmarks.findLastIndex((at) => at <= step);

/** The step of `to` that is as far past the same landmark as `step` is in `from`. */
function matching(from: Trace, to: Trace, step: number): number {
  const index = landmarkAt(from, step);
  const [start, next] = [to.landmarks[index], to.landmarks[index + 1]];
  if (start === undefined) return to.traced;
  return Math.min(
    start + step - (from.landmarks[index] ?? 0),
    next === undefined ? to.steps : next - 1,
  );
}

/** The step of the second run to show beside a step of the first. */
export function beside(
  first: Trace,
  second: Trace,
  divergentSteps: Divergence["steps"],
  step: number,
): number {
  if (divergentSteps && step === divergentSteps[0]) return divergentSteps[1];
  if (first.complete && step >= first.steps) return second.steps;
  if (divergentSteps && step > divergentSteps[0])
    return Math.min(divergentSteps[1] + step - divergentSteps[0], second.steps);
  return matching(first, second, step);
}

/** A value that a lookup found, as it is named beside the `other` run's. */
function valueName(value: string, other: TracedLookup): string {
  if (value === "#<promise>") return "a promise";
  return other.value === null && /^\((lambda|λ) /.test(value) ? "the procedure" : short(value);
}

function finds(
  { model }: Side,
  one: TracedLookup,
  other: TracedLookup,
  notation?: Notation,
): string {
  if (one.value === null) return `${under(model)} finds nothing`;
  const what = valueName(one.value, other);
  if (one.frame === null) return `${under(model)} gets ${what}`;
  const place = modelRow(model).substitutes ? "" : ` in ${frameName(one.frame, notation)}`;
  return `${under(model)} finds ${what}${place}`;
}

function contrastAt(one: TracedLookup, other: TracedLookup, notation?: Notation): string {
  const start = `On line ${one.span.line}, ${short(one.name)}`;
  if (one.value === null) return `${start} has no value.`;
  const what = valueName(one.value, other);
  if (other.value === null)
    return `${start} is found in ${frameName(one.frame ?? "global", notation)}.`;
  return `${start} ${one.frame === null ? "gives" : "is"} ${what}, not ${valueName(other.value, one)}.`;
}

function reason(first: ModelName, second: ModelName): string {
  if (!isMisconception(first) && !isMisconception(second)) {
    return `That is because ${RULES[first]}, while ${RULES[second]}.`;
  }
  const beliefs = [first, second].filter(isMisconception);
  return beliefs
    .map(
      (model) =>
        `The ${model === second ? "second" : "first"} assumes that ${modelRow(model).rule}.`,
    )
    .join(" ");
}

function results(sides: Side[]): string {
  const told = ({ error, value }: Ending) => (error ? "an error" : value);
  const lastAgrees = new Set(sides.map(({ outcome }) => told(outcome))).size === 1;
  const [first, second] = sides.map(({ outcome }) => (lastAgrees ? answerOf : told)(outcome));
  if (!first || !second || first === second) return "";
  const words = sides.map(
    ({ model }, at) => `${short(at === 0 ? first : second)} under ${under(model)}`,
  );
  return ` So the result is ${words.join(", and ")}.`;
}

function stepOf({ model, trace }: Side, lookup: TracedLookup): number {
  if (!modelRow(model).substitutes) return lookup.step;
  const own = trace.lookups.find((other) => keyOf(other) === keyOf(lookup));
  return own?.step ?? trace.landmarks[lookup.landmark] ?? trace.traced;
}

const keyOf = ({ landmark, span }: TracedLookup) => `${landmark} ${span.source} ${span.start}`;

type Difference = [TracedLookup, TracedLookup];

/** The first lookup that finds different things after the same landmark. */
function differenceByLandmark(first: Side, second: Side): Difference | undefined {
  const others = new Map(
    second.lookups.map((lookup) => [keyOf(lookup), lookup] as const).reverse(),
  );
  const shared = Math.min(first.trace.landmarks.length, second.trace.landmarks.length);
  for (const one of first.lookups) {
    const other = others.get(keyOf(one));
    if (one.landmark >= shared) break;
    if (other && other.value !== one.value) return [one, other];
  }
}

/**
 * The first expression whose nth value differs. A misconception may change the order of evaluation,
 * or a built-in's result though no lookup differs.
 */
function differenceByRound(first: Side, second: Side): Difference | undefined {
  const values = ({ lookups, trace }: Side) =>
    [...lookups, ...trace.applications].sort((a, b) => a.step - b.step);
  const placeOf = ({ name, span }: TracedLookup) => `${span.source} ${span.start} ${name}`;
  const rounds = new Map<string, TracedLookup[]>();
  for (const one of values(second).reverse()) {
    if (!rounds.get(placeOf(one))?.push(one)) rounds.set(placeOf(one), [one]);
  }
  for (const one of values(first)) {
    const other = rounds.get(placeOf(one))?.pop();
    if (other && other.value !== one.value) return [one, other];
  }
}

/** The first value that differs, or else the error that only one run meets. */
export function divergenceOf(first: Side, second: Side, notation?: Notation): Divergence {
  const sides = [first, second];
  const hasMisconception = sides.some(({ model }) => isMisconception(model));
  const difference = (hasMisconception ? differenceByRound : differenceByLandmark)(first, second);
  if (difference) {
    const [one, other] = difference;
    const found = `${finds(first, one, other, notation)}, and ${finds(second, other, one, notation)}`;
    const why = reason(first.model, second.model);
    return {
      steps: [stepOf(first, one), stepOf(second, other)],
      sentence: `They part at ${short(one.name)} on line ${one.span.line}: ${found}. ${why}${results(sides)}`,
      contrast: contrastAt(one, other, notation),
    };
  }
  const reach = ({ trace }: Side) => trace.landmarks.length;
  const stopped = sides
    .filter(({ outcome, trace }) => outcome.error && trace.traced === trace.steps)
    .sort((a, b) => reach(a) - reach(b) || a.trace.steps - b.trace.steps)[0];
  const [a, b] = sides.map(({ outcome }) => outcome.error?.span?.start);
  if (stopped?.outcome.error && a !== b) {
    const at = (side: Side) =>
      side === stopped
        ? side.trace.steps
        : matching(stopped.trace, side.trace, stopped.trace.steps - 1);
    return {
      steps: [at(first), at(second)],
      sentence: `No lookup differs, but ${under(stopped.model)} stops here. ${stopped.outcome.error.message}${results(sides)}`,
      contrast: `Line ${stopped.outcome.error.span?.line ?? 1} ${stopped === first ? "fails" : "does not fail"}.`,
    };
  }
  const cut = sides.find(({ trace }) => !trace.complete || trace.traced < trace.steps);
  const extent = cut ? `in the first ${count(cut.trace.traced)} steps` : "in the whole run";
  return { steps: null, sentence: `No lookup differs ${extent}.${results(sides)}`, contrast: "" };
}

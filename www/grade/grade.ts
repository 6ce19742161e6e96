// Grades a drawn environment diagram against a snapshot.

import { type Check, fields, oneOf, refuse } from "../api/arguments.ts";
import type { ModelName, Snapshot } from "../api/types.ts";
import {
  allDifferences,
  type Comparison,
  type Difference,
  withoutConsequences,
} from "./differences.ts";
import { type Drawing, MAX_SIZE, readDrawing, type Size } from "./format.ts";
import { type Graph, graphOf, withObjects } from "./graph.ts";
import { match } from "./matcher.ts";
import { maxPoints } from "./matching.ts";
import { attribute, comparableRivals, rivalSentence } from "./rivals.ts";
import { isCallerAsParent, sentenceFor } from "./sentences.ts";

/** One mistake in a drawing. */
export interface Mistake {
  kind: Difference["kind"];
  /** The id in the drawing of the frame or object that is wrong, or null if that is missing. */
  at: string | null;
  /** What a teacher would say. It does not give the answer. */
  text: string;
  /** The misconceptions that would draw the same, if there are any. */
  misconceptions?: ModelName[];
}

/** The result of grading. The score runs from 0 to 1, and is 1 only if there is no mistake. */
export interface Grade {
  score: number;
  mistakes: Mistake[];
}

/** How a drawing is graded. */
export interface GradeOptions {
  /** Whether finished frames must be drawn, as by default. Those that are drawn must be right. */
  finished?: "required" | "optional" | undefined;
  /** Snapshots of the same program and moment under misconceptions, to trace mistakes to. */
  rivals?: readonly Snapshot[] | undefined;
}

/** A mistake, with the difference that locates it in the drawing and in the correct picture. */
export interface Finding {
  mistake: Mistake;
  difference: Difference;
}

const checkSnapshot: Check<Snapshot> = (value, name) => {
  const { frames, objects, omitted, event } = (value ?? {}) as Partial<Snapshot>;
  const isSnapshot = Array.isArray(frames) && Array.isArray(objects) && omitted && event;
  return isSnapshot ? (value as Snapshot) : refuse(name, "a snapshot", value);
};

const checkOptions = fields<GradeOptions>({
  finished: oneOf(["required", "optional"]),
  rivals: (value, name) =>
    Array.isArray(value)
      ? Array.from(value, (rival, index) => checkSnapshot(rival, `${name}[${index}]`))
      : refuse(name, "an array of snapshots", value),
});

/** The size limit for a drawing, raised where the correct picture is larger. */
function maxSizeFor({ frames, objects }: Snapshot): Size {
  const values = [
    ...frames.map(({ bindings }) => bindings),
    ...objects.map((one) => ("params" in one ? one.params : "items" in one ? one.items : [])),
  ].flat();
  return {
    frames: Math.max(MAX_SIZE.frames, frames.length),
    objects: Math.max(MAX_SIZE.objects, objects.length),
    values: Math.max(MAX_SIZE.values, values.length),
  };
}

function compare(snapshot: Snapshot, drawing: Graph, { finished }: GradeOptions): Comparison {
  const truth = graphOf(snapshot);
  const frames = new Map(snapshot.frames.map((frame) => [frame.id, frame]));
  const needed = truth.nodes.filter(({ id }) => {
    const state = frames.get(id)?.state;
    return state && (state !== "finished" || finished !== "optional" || id === "global");
  });
  // An object that no frame reaches is an intermediate value, which nobody is asked to draw.
  const matching = match(drawing, truth, withObjects(needed));
  return { snapshot, frames, drawing, truth, matching };
}

/** The fraction of the correct picture's points that a drawing earns. Extra frames and bindings count against it. */
function scoreOf({ truth, matching }: Comparison, differences: Difference[]): number {
  // The global frame and its lack of a parent are given, so their two points do not count.
  let [earned, possible] = [-2, -2];
  for (const node of truth.nodes) {
    const partner = matching.partnerOf(node);
    const presence = Number(node.kind === "frame");
    if (partner) earned += presence + matching.pointsOf(partner);
    if (partner || matching.required.has(node)) possible += presence + maxPoints(node);
  }
  for (const { kind, drawn } of differences) {
    if (kind === "extra-frame") possible += 1 + maxPoints(drawn.node);
    if (kind === "extra-binding") possible += 2;
  }
  return Math.min(0.999, Math.max(0, Math.round((1000 * earned) / Math.max(1, possible)) / 1000));
}

/** As `gradeDiagram`, but also returns where each mistake is. */
export function gradeWithFindings(snapshot: Snapshot, given: unknown, options?: GradeOptions) {
  checkSnapshot(snapshot, "snapshot");
  const settings = checkOptions(options, "options");
  const drawing = graphOf(readDrawing(given, maxSizeFor(snapshot), graphOf(snapshot).isPartial));
  const comparison = compare(snapshot, drawing, settings);
  const all = allDifferences(comparison);
  const differences = withoutConsequences(all, comparison);
  if (differences.length === 0) return { score: 1, findings: [] };

  const rivals = comparableRivals(settings.rivals ?? [], snapshot);
  const attributed = attribute(
    differences,
    rivals.map((rival) => compare(rival, drawing, settings)),
  );
  const explained = new Set<ModelName>();
  const findings = differences.map((difference): Finding => {
    const names = attributed.get(difference) ?? [];
    if (isCallerAsParent(difference, comparison)) names.unshift("dynamic");
    const text = sentenceFor(difference, comparison);
    const mistake: Mistake = { kind: difference.kind, at: difference.drawn?.node.id ?? null, text };
    const [likeliest] = names;
    if (likeliest) {
      mistake.misconceptions = [...new Set(names)];
      if (!explained.has(likeliest)) mistake.text += ` ${rivalSentence(likeliest)}`;
      explained.add(likeliest);
    }
    return { difference, mistake };
  });
  return { score: scoreOf(comparison, all), findings };
}

/**
 * Grades a drawing against the snapshot that it should show, whatever its ids and order. Throws a
 * `TypeError` that names the field of a malformed drawing, and a `RangeError` for one that is too large.
 */
export function gradeDiagram(snapshot: Snapshot, drawing: Drawing, options?: GradeOptions): Grade {
  const { score, findings } = gradeWithFindings(snapshot, drawing, options);
  return { score, mistakes: findings.map(({ mistake }) => mistake) };
}

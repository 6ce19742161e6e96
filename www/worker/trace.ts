// A program's outcome and its lookups under one model, for comparing models.

import type { Core } from "../api/core.ts";
import type { Snapshot } from "../api/types.ts";
import { Driver } from "./driver.ts";
import type { Ending, Program, Trace, TracedLookup } from "./protocol.ts";
import { Run } from "./run.ts";
import type { Job } from "./scheduler.ts";

/** A trace ends after this many steps, or this many milliseconds of work. */
const MAX_STEPS = 20_000;
const MAX_MS = 2000;
/** Two procedures count as the same if this many characters of their source agree. */
const SOURCE_LENGTH = 150;

/** The budget of a run under a misconception. It is small, because there are many such runs and some never end. */
const MISCONCEPTION_BUDGET = { ms: 300, megabytes: 64 };

/** Runs a program within the budget of an automatic run. */
function* runAhead(program: Program, core: Core): Job<Run> {
  const run = new Run(core, program);
  // Asking the machine spares the worker a second copy of the table of models.
  const { misconception } = run.engine.snapshot({ frames: 1, objects: 0 });
  if (misconception === program.model)
    yield* new Driver(run.engine, program).go({ kind: "end" }, MISCONCEPTION_BUDGET);
  else yield* run.lookAhead("preview");
  return run;
}

/** How the program's own text ends, or `paused` if that takes long or needs more input. */
export function* outcomeOf(program: Program, core: Core): Job<Ending> {
  const run = yield* runAhead(program, core);
  const outcome = run.engine.outcome(run.mainSource);
  const { results, step } = run.engine.snapshot({ frames: 1, objects: 0 });
  run.free();
  return {
    ...outcome,
    value: outcome.value?.slice(0, 200) ?? null,
    output: outcome.output.slice(-200),
    results,
    steps: step,
  };
}

function applicationAt({ step, event }: Snapshot, landmark: number): TracedLookup[] {
  const { kind, name, span, value } = event;
  if (kind !== "apply" || !name || !span || !value) return [];
  return [{ step, landmark, name, span, frame: null, value: value.text }];
}

function lookupAt({ step, event, objects }: Snapshot, landmark: number): TracedLookup[] {
  const { kind, name, span, value, frame = null } = event;
  if ((kind !== "lookup" && kind !== "error") || !name || !span) return [];
  const closure = objects.find(({ id }) => id === value?.ref);
  // The recursive model finds code where the others find a closure.
  const source = closure?.kind === "closure" ? closure.source : value?.text;
  return [{ step, landmark, name, span, frame, value: source?.slice(0, SOURCE_LENGTH) ?? null }];
}

/** Takes the program's steps one by one. */
export function* traceOf(program: Program, core: Core): Job<Trace> {
  const run = yield* runAhead(program, core);
  const { marks, steps, complete } = run.engine.overview();
  const formEnds = new Set(marks.filter(({ kind }) => kind === "form").map(({ step }) => step));
  const trace: Trace = {
    landmarks: [0],
    lookups: [],
    applications: [],
    traced: 0,
    steps,
    complete,
  };
  let spent = 0;
  while (trace.traced < Math.min(steps, MAX_STEPS) && spent < MAX_MS) {
    const started = performance.now();
    const step = ++trace.traced;
    run.engine.begin({ kind: "step", step });
    while (run.engine.advance().need.kind === "time");
    const snapshot = run.engine.snapshot({ frames: 1, objects: 1 });
    trace.lookups.push(...lookupAt(snapshot, trace.landmarks.length - 1));
    trace.applications.push(...applicationAt(snapshot, trace.landmarks.length - 1));
    if (formEnds.has(step) || /call|apply|branch/.test(snapshot.event.kind))
      trace.landmarks.push(step);
    const took = performance.now() - started;
    spent += took;
    if ((step % 64 === 0 || took > 5) && (yield step)) break;
  }
  run.free();
  return trace;
}

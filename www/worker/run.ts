// One program on one engine, and the reader's moves along its timeline.

import type { Core } from "../api/core.ts";
import type { Detail, Engine, Goal, Overview, Problem, Snapshot } from "../api/types.ts";
import { type Bookmark, bookmark, stepOf } from "./bookmark.ts";
import { type Arrival, type Budget, Driver } from "./driver.ts";
import { pictureOf } from "./picture.ts";
import {
  DEFAULT_MEMORY,
  type FoundTour,
  type Move,
  type Place,
  type Program,
  type Tour,
  type View,
} from "./protocol.ts";
import type { Job } from "./scheduler.ts";
import { findTour, nameStep } from "./tour.ts";
import { Transcript } from "./transcript.ts";

/** How long a program runs ahead automatically, so that the timeline has a length. */
const LOOK_AHEAD_MS = 150;
/** How long an automatic run may take when its end is to be shown. */
const AUTOMATIC_RUN_MS = 1500;
/** `snapshotsAt` stops after a snapshot with more frames and objects than this, as each is slow. */
const LARGE_SNAPSHOT = 150;

/** A place to go to once the program has run ahead. `preview` is its end, from where Step begins it. */
export type Destination = Exclude<Place, "kept"> | Bookmark | "preview";

const isTour = (place: Destination): place is Tour => typeof place === "object" && "notes" in place;

export class Run {
  readonly engine: Engine;
  /** The source number of the program's own text. */
  readonly mainSource: number;
  /** How much a snapshot keeps, where the reader has asked for more. */
  detail: Detail | undefined;
  private readonly driver: Driver;
  private readonly transcript: Transcript;
  private readonly namesDialect: boolean;
  private arrival: Arrival = "arrived";
  private isPreview = false;
  private tour: FoundTour | undefined;
  private entryStoppedAt = -1;
  private knownOverview: Overview | null = null;

  constructor(
    core: Core,
    private readonly given: Program,
  ) {
    const { source, prelude, model, seed, test = false, memory = DEFAULT_MEMORY } = given;
    const named = core.languageOf(source);
    const dialect = named ?? given.dialect;
    this.namesDialect = Boolean(named);
    // There is no step limit, because the reader can press Stop.
    const limits = { steps: Number.MAX_SAFE_INTEGER, memory: memory * 2 ** 20, output: 16 << 20 };
    this.engine = new core.Engine({ dialect, model, seed, limits, echo: false, test });
    if (prelude) this.engine.appendHidden(prelude);
    this.mainSource = this.engine.append(source);
    this.driver = new Driver(this.engine, given);
    this.transcript = new Transcript(this.engine, this.mainSource);
    for (const entry of given.entries) this.transcript.join(entry);
  }

  /** The program, with the entries and the input given since it was loaded. */
  get program(): Program {
    return { ...this.given, entries: this.transcript.entries };
  }

  /** Why the program's own text failed, as far as it has run. */
  get problem(): Problem | null {
    return this.engine.outcome(this.mainSource).error;
  }

  /** Where the reader's place lies in an edited text. */
  placeIn(edited: string): Destination {
    const { step } = this.engine;
    const overview = this.overview();
    if (this.isPreview || (overview.complete && step >= overview.steps)) return "preview";
    if (step === 0) return 0;
    return bookmark(overview, this.mainSource, step, [this.given.source, edited]) ?? "preview";
  }

  /** Runs ahead to learn the shape of the timeline. */
  *lookAhead(destination: Destination): Job<void> {
    if (destination === "unrun") return;
    if (isTour(destination)) destination = yield* this.setTour(destination);
    const needsEnd =
      typeof destination === "object"
        ? "formsLeft" in destination
        : typeof destination === "string";
    const ms = needsEnd ? AUTOMATIC_RUN_MS : LOOK_AHEAD_MS;
    this.arrival = yield* this.driver.go({ kind: "end" }, { ms, megabytes: this.given.pauseAt });
  }

  /** Goes from where `lookAhead` ended to the place that the reader is to see. */
  *goTo(destination: Destination): Job<void> {
    if (isTour(destination)) destination = this.tourStep();
    if (destination === "unrun" || destination === "end") return;
    if (destination === "preview") {
      this.isPreview = true;
      yield* this.backToFailure(0);
    } else if (typeof destination === "number") {
      yield* this.go({ kind: "step", step: destination }, { megabytes: this.given.pauseAt });
    } else if ("formsLeft" in destination) {
      for (let form = 0; form < destination.formsLeft; form++) {
        yield* this.go({ kind: "next", stop: { at: "form" }, backward: true });
      }
    } else {
      yield* this.go({ kind: "step", step: stepOf(destination, this.overview(), this.mainSource) });
    }
  }

  /** Moves along the timeline. */
  *move(move: Move): Job<void> {
    if (this.startsOver(move)) yield* this.go({ kind: "step", step: 0 });
    this.isPreview = false;
    const from = this.engine.step;
    if (move.kind === "tour") {
      const step = yield* this.setTour(move.tour);
      yield* this.go(step === "end" ? { kind: "end" } : { kind: "step", step });
    } else if (move.kind === "stride" && move.stride === "picture") {
      yield* this.toChange(move.backward);
    } else yield* this.go(this.goal(move));
    if (move.kind === "run" && !move.backward) yield* this.backToFailure(from);
    const kept = this.withinTour(this.engine.step);
    if (kept !== this.engine.step && this.arrival !== "input") {
      yield* this.go({ kind: "step", step: kept });
    }
  }

  /** The meaning of the current step, as `lookup n #2`, or null if it has none within reach. */
  *stepName(): Job<string | null> {
    return this.arrival === "input" ? null : yield* nameStep(this.driver, this.mainSource);
  }

  /** Evaluates a REPL entry: on the timeline at its end, and otherwise aside. */
  *enter(text: string): Job<void> {
    const frame = this.asideFrame(this.engine.snapshot({ frames: 1, objects: 1 }));
    if (frame !== null) {
      yield* this.transcript.aside(text, frame, this.given.files);
      return;
    }
    this.transcript.join(text);
    this.knownOverview = null;
    this.isPreview = false;
    yield* this.go({ kind: "end" });
    if (this.arrival !== "stopped") return;
    this.transcript.noteStop();
    this.entryStoppedAt = this.engine.step;
  }

  /** Answers `read`, and resumes the move that was waiting for it. */
  *answer(input: string | null): Job<void> {
    if (this.arrival !== "input") return;
    this.given.inputs.push(input);
    this.knownOverview = null;
    this.arrival = yield* this.driver.resume();
  }

  /** Snapshots of other steps, up to the first that is out of reach or large. The place is kept. */
  *snapshotsAt(steps: number[]): Job<Snapshot[]> {
    if (this.arrival === "input") return [];
    const { step: place } = this.engine;
    const seen: Snapshot[] = [];
    for (const step of steps) {
      const arrival = yield* this.driver.go({ kind: "step", step }, { ms: AUTOMATIC_RUN_MS });
      if (arrival === "input") this.engine.stop();
      if (arrival !== "arrived") break;
      const snapshot = this.engine.snapshot();
      seen.push(snapshot);
      if (snapshot.frames.length + snapshot.objects.length > LARGE_SNAPSHOT || (yield step)) break;
    }
    yield* this.driver.go({ kind: "step", step: place });
    return seen;
  }

  view(): View {
    const snapshot = this.engine.snapshot(this.detail);
    return {
      snapshot,
      overview: this.overview(),
      mainSource: this.mainSource,
      namesDialect: this.namesDialect || snapshot.language !== this.given.dialect,
      fileNames: this.driver.fileNames,
      ...this.transcript.at(snapshot, this.overview()),
      asideFrame: this.asideFrame(snapshot),
      entries: this.transcript.entries,
      inputs: this.given.inputs,
      asking: this.arrival === "input",
      isOverBudget: this.arrival === "overTime" || this.arrival === "overMemory",
      isOverMemory: this.arrival === "overMemory",
      isPreview: this.isPreview,
      tour: this.tour,
      missing: [...this.driver.missing],
    };
  }

  /** Frees the engine and its copies. */
  free(): void {
    this.transcript.free();
    this.engine.free();
  }

  /** Finds the steps of a tour, and gives the one to show. */
  private *setTour(tour: Tour): Job<number | "end"> {
    if (this.arrival === "input") this.engine.stop();
    this.tour = yield* findTour(tour, this.driver, this.mainSource, this.given.pauseAt);
    return this.tourStep();
  }

  private tourStep(): number | "end" {
    const step = this.tour?.step ?? 0;
    return step === Infinity ? "end" : step;
  }

  private withinTour(step: number): number {
    return Math.max(this.tour?.from ?? 0, Math.min(step, this.tour?.to ?? Infinity));
  }

  private *go(goal: Goal, budget?: Budget): Job<void> {
    if (this.arrival === "input") this.engine.stop();
    this.arrival = yield* this.driver.go(goal, budget);
  }

  /** Goes to the nearest step whose picture differs from the one before it, or else to that end. */
  private *toChange(backward: boolean): Job<void> {
    if (!backward) {
      yield* this.leavePicture(1);
      return;
    }
    yield* this.go({ kind: "step", step: Math.max(0, this.engine.step - 1) });
    if (yield* this.leavePicture(-1)) yield* this.go({ kind: "step", step: this.engine.step + 1 });
  }

  /** Steps in one direction until the picture differs. Returns false if it had to stop sooner. */
  private *leavePicture(direction: 1 | -1): Job<boolean> {
    const picture = () => pictureOf(this.engine.snapshot(this.detail));
    const first = picture();
    for (let step = this.engine.step + direction; step >= 0; step += direction) {
      yield* this.go({ kind: "step", step });
      if (this.arrival !== "arrived" || this.engine.step !== step) break;
      if (picture() !== first) return true;
      if (yield step) break;
    }
    return false;
  }

  /** Goes back to the program's own error, if the run passed it since `from` to reach REPL entries. */
  private *backToFailure(from: number): Job<void> {
    if (!this.transcript.hasEntries || !this.problem) return;
    const step = this.overview().marks.find((mark) => mark.kind === "error")?.step ?? 0;
    if (from < step && step < this.engine.step) yield* this.go({ kind: "step", step });
  }

  /**
   * The frame in which a REPL entry is evaluated on a copy, or null if it joins the timeline. After a
   * stopped entry it joins, as after a failed one, and so abandons the stopped entry's calls.
   */
  private asideFrame({ status, step, current }: Snapshot): string | null {
    const afterStop = step === this.entryStoppedAt && step === this.overview().steps;
    return status === "paused" && !afterStop ? current : null;
  }

  private overview(): Overview {
    const known = this.knownOverview;
    if (known && (known.complete || this.engine.step < known.steps)) return known;
    this.knownOverview = this.engine.overview();
    return this.knownOverview;
  }

  /** Whether a move forward restarts from step 0, as Step does in a preview and Run at the end. */
  private startsOver(move: Move): boolean {
    if (!("backward" in move) || move.backward) return false;
    if (move.kind === "run" && move.lines.length === 0) return false;
    if (this.isPreview) return true;
    const { complete, steps } = this.overview();
    return (move.kind === "run" || move.kind === "cursor") && complete && this.engine.step >= steps;
  }

  private goal(move: Exclude<Move, { kind: "tour" }>): Goal {
    if (move.kind === "seek") return { kind: "step", step: move.step };
    if (move.kind === "binding") return move;
    const { backward } = move;
    const source = this.mainSource;
    switch (move.kind) {
      case "stride":
        if (move.stride === "call" || move.stride === "form")
          return { kind: "next", stop: { at: move.stride }, backward };
        return { kind: "step", step: Math.max(0, this.engine.step + (backward ? -1 : 1)) };
      case "run":
        if (move.lines.length === 0) {
          const step = this.withinTour(backward ? 0 : Infinity);
          return step === Infinity ? { kind: "end" } : { kind: "step", step };
        }
        return { kind: "next", stop: { at: "lines", source, lines: move.lines }, backward };
      case "until":
        return { kind: "next", stop: move.stop, backward };
      case "cursor":
        return { kind: "next", stop: { at: "cursor", source, offset: move.offset }, backward };
    }
  }
}

// The logic of a session, as a pure function from a state and an event to a state and commands.
//
// Calls that change the run wait in one queue, and only the first is with the worker. A reply counts
// only if it answers that call, so a late reply about a replaced program needs no special case.

import type { Reference } from "../api/types.ts";
import type { Load, Loaded } from "../worker/operations.ts";
import type { Move, Place, Program, View } from "../worker/protocol.ts";
import type { Loss } from "./connection.ts";
import type { Call, Command, SessionEvent } from "./events.ts";
import { highlightAt, spanOf } from "./highlight.ts";
import { EMPTY_PROGRAM, INITIAL_STATE, isAtEnd, isCurrent, type State } from "./state.ts";

const TYPING_DEBOUNCE_MS = 450;
/** The wait between two steps of Play. */
export const PLAY_STEP_MS = 700;
/** How often one program is reloaded automatically after the worker was lost. */
const MAX_RESTARTS = 3;

/** A call in the queue. An interrupted one gives up if it turns out to be long. */
type Queued = Call & { id: number; interrupted: boolean };

/** The whole state of a session: what the panels see, and its dealings with the worker. */
export interface SessionState {
  visible: State;
  /** The calls that have no reply yet. The first has been sent. */
  queue: readonly Queued[];
  lastId: number;
  /** Whether the source must be loaded before the next move or REPL entry. */
  needsLoad: boolean;
  /** Whether the worker accepted the program of the last load that it answered. */
  accepted: boolean;
  /** The offset in the source that the reader points at, and the id of the question about it. */
  pointer: { offset: number; id: number; view: View | null } | null;
  /** How often the worker was lost since the program was opened, and the last notice of that. */
  losses: { count: number; notice: string | null };
}

/** A session that has been given no program. */
export const START: SessionState = {
  visible: INITIAL_STATE,
  queue: [],
  lastId: 0,
  needsLoad: true,
  accepted: false,
  pointer: null,
  losses: { count: 0, notice: null },
};

/** The next state under construction: a shallow copy of the last, and the commands so far. */
type Next = SessionState & { commands: Command[] };

/** Applies an event. `visible` keeps its identity unless the panels have something new to draw. */
export function transition(state: SessionState, event: SessionEvent): [SessionState, Command[]] {
  const next: Next = { ...state, commands: [] };
  handle(next, event);
  sendFirst(next, state.queue[0]?.id);
  showQueue(next);
  const { commands, ...after } = next;
  return [after, commands];
}

function handle(next: Next, event: SessionEvent): void {
  const { program, view, stride } = next.visible;
  switch (event.kind) {
    case "set":
      show(next, event.change);
      break;
    case "open":
      open(next, event.program, event.place);
      break;
    case "edit":
      if (event.source === program.source) break;
      pause(next);
      next.needsLoad = true;
      show(next, { program: { ...program, source: event.source }, highlight: {}, pointed: null });
      next.commands.push({ kind: "setTimer", timer: "typing", ms: TYPING_DEBOUNCE_MS });
      break;
    case "configure":
      stop(next);
      show(next, { program: { ...program, ...event.change } });
      load(next, "kept", { edit: !("entries" in event.change || "inputs" in event.change) });
      break;
    case "move":
      pause(next);
      move(next, event.move);
      break;
    case "step":
      pause(next);
      move(next, { kind: "stride", stride, backward: event.backward });
      break;
    case "play":
      stop(next);
      show(next, { playing: true });
      if (view && isAtEnd(view)) move(next, { kind: "seek", step: 0 });
      playStep(next);
      break;
    case "stop":
      stop(next);
      break;
    case "enter":
      pause(next);
      loadIfNeeded(next);
      enqueue(next, { operation: "enter", argument: event.text });
      break;
    case "answer":
      enqueue(next, { operation: "answer", argument: event.input });
      break;
    case "showDetail":
      enqueue(next, { operation: "detail", argument: event.detail });
      break;
    case "pointAt":
      pointAt(next, event.offset);
      break;
    case "pick": {
      const { target } = event;
      if (target.kind !== "binding") {
        show(next, { pointed: spanOf(target) });
        break;
      }
      pause(next);
      move(next, { kind: "binding", frame: target.frame.id, name: target.binding.name });
      break;
    }
    case "settle":
      pause(next);
      interrupt(next);
      loadIfNeeded(next);
      break;
    case "close":
      pause(next);
      next.queue = [];
      next.commands.push({ kind: "clearTimer", timer: "typing" });
      break;
    case "reply":
      receive(next, event.id, event.result);
      break;
    case "reference":
      receiveReference(next, event.id, event.result ?? null);
      break;
    case "progress":
      if (next.queue.length > 0) show(next, { progress: event.step });
      break;
    case "lost":
      recover(next, event.loss);
      break;
    case "timeout":
      if (event.timer === "play") playStep(next);
      else if (next.needsLoad) {
        interrupt(next);
        load(next, "kept", { tentative: true });
      }
      break;
    default:
      event satisfies never;
  }
}

function show(next: Next, change: Partial<State>): void {
  next.visible = { ...next.visible, ...change };
}

// The queue

const isSeek = (call: Call | undefined) =>
  call?.operation === "move" && call.argument.kind === "seek";

function enqueue(next: Next, call: Call): void {
  next.queue = [...next.queue, { ...call, id: ++next.lastId, interrupted: false }];
}

function interrupt(next: Next): void {
  next.queue = next.queue.map((call) => ({ ...call, interrupted: true }));
  next.commands.push({ kind: "interrupt" });
}

/** Sends the first call, unless it is the one with the id `sent`. A refused source has no moves. */
function sendFirst(next: Next, sent: number | undefined): void {
  if (next.queue[0]?.id === sent) return;
  while (next.queue[0]?.operation === "move" && !next.accepted) {
    if (next.queue[0].playing) pause(next);
    next.queue = next.queue.slice(1);
  }
  const [first] = next.queue;
  if (!first) return;
  next.commands.push({ kind: "call", id: first.id, call: first });
  if (first.interrupted) next.commands.push({ kind: "interrupt" });
}

/** Updates the visible fields that follow from the queue. */
function showQueue(next: Next): void {
  const { queue, visible } = next;
  const pending = queue.flatMap((call) => (call.operation === "enter" ? call.argument : []));
  const moves = queue.flatMap((call) => (call.operation === "move" ? call.argument : []));
  const seeking = moves.findLast((move) => move.kind === "seek")?.step ?? null;
  if (JSON.stringify(pending) !== JSON.stringify(visible.pending)) show(next, { pending });
  if (seeking !== visible.seeking) show(next, { seeking });
  if (queue.length === 0 && visible.progress !== null) show(next, { progress: null });
}

// Loading

function open(next: Next, given: Partial<Program>, place: Place): void {
  const program = { ...EMPTY_PROGRAM, ...given };
  program.source = program.source.replace(/\r\n?/g, "\n");
  stop(next);
  next.queue = [];
  next.losses = START.losses;
  show(next, {
    program,
    opened: next.visible.opened + 1,
    diagram: { ...next.visible.diagram, opened: [] },
    refused: null,
    breakpoints: [],
    notice: null,
    progress: null,
  });
  next.commands.push({ kind: "free" });
  load(next, place, { edit: false });
}

/** A tentative load may be refused where a firm one would not, so it leaves `needsLoad` set. */
function load(next: Next, place: Place, { edit = true, tentative = false } = {}): void {
  next.needsLoad = tentative;
  next.commands.push({ kind: "clearTimer", timer: "typing" });
  const { program } = next.visible;
  enqueue(next, { operation: "load", argument: { program, place, edit, tentative } });
}

function loadIfNeeded(next: Next): void {
  if (next.needsLoad) load(next, "kept");
}

/** Restarts a program after the worker was lost, but does not run what may have caused the loss. */
function recover(next: Next, { message, started, suspect }: Loss): void {
  if (next.visible.opened === 0) return;
  pause(next);
  next.queue = [];
  next.needsLoad = true;
  const notice = started
    ? `The evaluator failed (${message}) and was restarted. Your program is kept.`
    : `The evaluator could not be started (${message}). Check the connection, then press Step to try again.`;
  next.losses = { count: next.losses.count + Number(started), notice };
  show(next, { notice, progress: null });
  if (!started || next.losses.count > MAX_RESTARTS) return;
  const step = isCurrent(next.visible) ? next.visible.view?.snapshot.step : undefined;
  load(next, suspect ? "unrun" : (step ?? "kept"), { edit: false });
}

// Moving

/** Queues a move, and cuts short the long calls before it. A seek replaces one that still waits. */
function move(next: Next, argument: Move, playing = false): void {
  loadIfNeeded(next);
  interrupt(next);
  const call: Call = { operation: "move", argument, playing };
  const last = next.queue.at(-1);
  if (last && next.queue.length > 1 && isSeek(last) && isSeek(call)) {
    next.queue = next.queue.with(-1, { ...call, id: last.id, interrupted: false });
  } else enqueue(next, call);
}

function playStep(next: Next): void {
  const { playing, stride } = next.visible;
  if (playing) move(next, { kind: "stride", stride, backward: false }, true);
}

function pause(next: Next): void {
  if (!next.visible.playing) return;
  show(next, { playing: false });
  next.commands.push({ kind: "clearTimer", timer: "play" });
}

/** Ends Play and long calls, and drops the moves that wait for their program to load. */
function stop(next: Next): void {
  pause(next);
  const loading = next.queue.findIndex(({ operation }) => operation === "load");
  if (loading >= 0) {
    next.queue = next.queue.filter(({ operation }, at) => at < loading || operation !== "move");
  }
  interrupt(next);
}

// Replies

function receive(next: Next, id: number, result: Loaded | View | null | undefined): void {
  const [call, ...rest] = next.queue;
  if (call?.id !== id) return;
  next.queue = rest;
  // To the reader, a load and the move that waits for it are one long run.
  if (call.operation !== "load" || rest[0]?.operation !== "move") show(next, { progress: null });
  if (call.operation === "load") {
    receiveLoad(next, call.argument, result as Loaded | undefined);
    return;
  }
  const view = result as View | null | undefined;
  if (view) showView(next, view);
  const isPlayed = (one: Call) => one.operation === "move" && one.playing;
  if (!next.visible.playing || !isPlayed(call) || rest.some(isPlayed)) return;
  if (!view || view.asking || view.snapshot.status !== "paused") pause(next);
  else next.commands.push({ kind: "setTimer", timer: "play", ms: PLAY_STEP_MS });
}

function receiveLoad(next: Next, sent: Load, loaded: Loaded | undefined): void {
  next.accepted = loaded !== undefined && "view" in loaded;
  if (!loaded) return;
  const { source } = sent.program;
  const isStillTyped = source === next.visible.program.source;
  if (sent.edit && next.visible.notice === next.losses.notice) show(next, { notice: null });
  if ("refused" in loaded) {
    show(next, { refused: isStillTyped ? loaded.refused : null });
    return;
  }
  if (isStillTyped && !next.queue.some(({ operation }) => operation === "load")) {
    next.needsLoad = false;
  }
  showView(next, loaded.view);
  show(next, { viewSource: source, refused: null });
}

function showView(next: Next, view: View): void {
  const program = { ...next.visible.program, entries: view.entries, inputs: view.inputs };
  show(next, { view, program, highlight: {}, pointed: null });
}

// Pointing at the source

function pointAt(next: Next, offset: number | null): void {
  if (offset === (next.pointer?.offset ?? null)) return;
  const { view, progress, pointed, highlight } = next.visible;
  next.pointer = offset === null ? null : { offset, id: ++next.lastId, view };
  if (offset !== null && progress === null && isCurrent(next.visible)) {
    next.commands.push({ kind: "reference", id: next.lastId, offset });
  } else if (pointed || Object.keys(highlight).length > 0) {
    show(next, { highlight: {}, pointed: null });
  }
}

function receiveReference(next: Next, id: number, reference: Reference | null): void {
  const { pointer, visible } = next;
  if (pointer?.id !== id || !visible.view || pointer.view !== visible.view) return;
  if (!isCurrent(visible)) return;
  show(next, {
    highlight: highlightAt(pointer.offset, reference, visible.view),
    pointed: reference?.declaration ?? null,
  });
}

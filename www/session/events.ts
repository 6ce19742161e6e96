// The vocabulary of a session: the events that it takes, and the commands that it gives.

import type { Detail, Reference } from "../api/types.ts";
import type { Target } from "../diagram/targets.ts";
import type { Load, Loaded } from "../worker/operations.ts";
import type { Move, Place, Program, View } from "../worker/protocol.ts";
import type { Loss } from "./connection.ts";
import type { Preferences, State } from "./state.ts";

/** The fields of the state that can change without changing the run. */
export type Settable = Partial<Preferences & Pick<State, "notice" | "highlight" | "pointed">>;

/** Something that the reader did. The method of `Session` with the same name describes it. */
export type Action =
  | { kind: "set"; change: Settable }
  | { kind: "open"; program: Partial<Program>; place: Place }
  | { kind: "edit"; source: string }
  | { kind: "configure"; change: Partial<Omit<Program, "source">> }
  | { kind: "move"; move: Move }
  | { kind: "step"; backward: boolean }
  | { kind: "play" }
  | { kind: "stop" }
  | { kind: "enter"; text: string }
  | { kind: "answer"; input: string | null }
  | { kind: "showDetail"; detail: Detail }
  | { kind: "pointAt"; offset: number | null }
  | { kind: "pick"; target: Target }
  | { kind: "settle" }
  | { kind: "close" };

/** The timers: the debounce of typing, and the wait between two steps of Play. */
export type Timer = "typing" | "play";

/** An action, or a message from the worker or a timer. A reply is undefined if the worker was lost. */
export type SessionEvent =
  | Action
  | { kind: "reply"; id: number; result: Loaded | View | null | undefined }
  | { kind: "reference"; id: number; result: Reference | null | undefined }
  | { kind: "progress"; step: number }
  | { kind: "lost"; loss: Loss }
  | { kind: "timeout"; timer: Timer };

/** An operation of the worker that changes the run, with its argument. */
export type Call =
  | { operation: "load"; argument: Load }
  | { operation: "move"; argument: Move; playing?: boolean }
  | { operation: "enter"; argument: string }
  | { operation: "answer"; argument: string | null }
  | { operation: "detail"; argument: Detail };

/** An effect to perform. `call` is answered by a `reply` event, and `reference` by a `reference` event. */
export type Command =
  | { kind: "call"; id: number; call: Call }
  | { kind: "reference"; id: number; offset: number }
  | { kind: "interrupt" }
  | { kind: "free" }
  | { kind: "setTimer"; timer: Timer; ms: number }
  | { kind: "clearTimer"; timer: Timer };

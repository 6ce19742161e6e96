// The state of one program, as the panels see it.

import { DEFAULT_LANGUAGE, DEFAULT_MODEL } from "../api/choices.ts";
import type { Problem, Span } from "../api/types.ts";
import type { DiagramOptions } from "../diagram/options.ts";
import type { Highlight } from "../diagram/targets.ts";
import type { Program, Stride, View } from "../worker/protocol.ts";

/** A program with no text and the default settings. */
export const EMPTY_PROGRAM: Program = {
  source: "",
  prelude: "",
  dialect: DEFAULT_LANGUAGE,
  model: DEFAULT_MODEL,
  seed: 1,
  entries: [],
  inputs: [],
  files: [],
};

/** What the reader has chosen that does not change the run. */
export interface Preferences {
  /** The id of the view that is shown. */
  tab: string;
  stride: Stride;
  /** Lines of the source, from 1. */
  breakpoints: number[];
  diagram: DiagramOptions;
  /** The one procedure whose calls the Calls view shows, or "" for all. */
  procedure: string;
}

/** An immutable value; a session replaces it on every change. */
export interface State extends Preferences {
  /** The program as typed, which may be ahead of `view`. */
  program: Program;
  /** How many programs have been opened; an edit does not count. */
  opened: number;
  /** Null until the first run has loaded. */
  view: View | null;
  /** The source to which the spans of `view` refer. */
  viewSource: string;
  /** Why the typed source did not replace the last good run. */
  refused: Problem | null;
  /** The step that a long job has reached; null when none is under way. */
  progress: number | null;
  /** The step that the slider was moved to, until the view gets there. */
  seeking: number | null;
  playing: boolean;
  /** REPL entries that await their result. */
  pending: string[];
  /** What is lit in the diagram because the reader points at the source. */
  highlight: Highlight;
  /** What is lit in the source because the reader points at a name, a frame or a closure. */
  pointed: Span | null;
  /** The expression that the reader is asked about. Only the layer of predict mode fills it in. */
  asked: Span | null;
  /** A message about the page and not about the program. */
  notice: string | null;
}

/** The state of a session that has been given nothing yet. */
export const INITIAL_STATE: State = {
  program: EMPTY_PROGRAM,
  opened: 0,
  view: null,
  viewSource: "",
  refused: null,
  progress: null,
  seeking: null,
  playing: false,
  pending: [],
  highlight: {},
  pointed: null,
  asked: null,
  notice: null,
  tab: "environments",
  stride: "step",
  breakpoints: [],
  diagram: {},
  procedure: "",
};

/** Whether the view is that of the source as typed. */
export function isCurrent(state: State): boolean {
  return state.view !== null && state.viewSource === state.program.source;
}

/** Whether there is no step beyond the one in view, in the run or in a figure's stretch of it. */
export function isAtEnd({ snapshot, overview, tour }: View): boolean {
  return (
    snapshot.step >= Math.min(overview.complete ? overview.steps : Infinity, tour?.to ?? Infinity)
  );
}

/** Whether there is no step before the one in view. */
export const isAtStart = ({ snapshot, tour }: View): boolean => snapshot.step <= (tour?.from ?? 0);

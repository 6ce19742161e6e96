// What went wrong, in the program or in the page.

import type { ComponentChildren } from "preact";
import type { Problem } from "../api/types.ts";
import { count } from "../diagram/wording.ts";
import type { View } from "../worker/protocol.ts";
import { Icon } from "./Icon.tsx";
import type { PanelProps } from "./use-session.ts";

/** With more waiting calls than this, a long run is taken for a recursion without end. */
const DEEP = 100_000;

/** The line of a span, to stand before a message. */
export function placeOf({ span }: Pick<Problem, "span">, view: View | null): string {
  if (!span) return "";
  if (!view || span.source === view.mainSource) return `Line ${span.line}: `;
  const file = view.fileNames[span.source];
  if (file) return `${file}, line ${span.line}: `;
  return span.source < view.mainSource ? `Prelude, line ${span.line}: ` : "In the REPL: ";
}

/** The program's error at this step, if any. `children` are further advice on it. */
export function ProblemNotice({ state, children }: PanelProps & { children?: ComponentChildren }) {
  const problem = state.refused ?? state.view?.snapshot.error;
  if (!problem) return null;
  return (
    <div class="fw-notice fw-problem" role="alert">
      <div>
        <p>
          <b>{placeOf(problem, state.view)}</b>
          {problem.message}
        </p>
        {problem.hint && <p class="fw-hint">{problem.hint}</p>}
        {children}
      </div>
    </div>
  );
}

/** A message about the page, until it is dismissed; or that a long run was left unfinished. */
export function PageNotice({ session, state }: PanelProps) {
  if (state.notice) {
    return (
      <div class="fw-notice" role="alert">
        <p>{state.notice}</p>
        <button
          type="button"
          class="fw-link"
          aria-label="Dismiss"
          onClick={() => session.set({ notice: null })}
        >
          <Icon name="close" />
        </button>
      </div>
    );
  }
  if (!state.view?.isOverBudget || state.refused || state.progress !== null) return null;
  const waiting = state.view.snapshot.stackOmitted;
  return (
    <p class="fw-notice">
      {waiting > DEEP
        ? `This recursion may never reach a base case: over ${count(waiting)} calls are waiting.`
        : state.view.isOverMemory
          ? `This program has made over ${state.program.pauseAt} MB of data, and may never end.`
          : "This takes long, and may never end."}{" "}
      It is paused here; press Run to go on.
    </p>
  );
}

// The line above the picture that tells the reader what to do or to look for.

import type { Example } from "../examples/index.ts";
import type { State } from "../session/state.ts";

/** Whether a run has ended with procedures defined and none called, as homework often does. */
function callsNothing({ view, refused }: State): boolean {
  if (!view || refused || view.transcript.length > 0) return false;
  const { status, frames, omitted, objects, misconception } = view.snapshot;
  const madeFrames = frames.length > 1 || omitted.frames > 0;
  const hasClosure = objects.some(({ kind }) => kind === "closure");
  // Under a misconception, a call need not make a frame.
  return status === "done" && hasClosure && !madeFrames && !misconception;
}

/** An example says what to watch. Any other program gets advice only if it shows no frames. */
export function Advice({ state, example }: { state: State; example: Example | null }) {
  const showsFrames = state.tab === "environments";
  if (example) {
    return showsFrames || state.tab === example.tab ? (
      <p class="watch" data-example>
        {example.watch}
      </p>
    ) : null;
  }
  if (!showsFrames || !callsNothing(state)) return null;
  return (
    <p class="watch">
      None of your procedures has been called yet. Add a call to the program, or type one in the
      REPL, to see its frames.
    </p>
  );
}

// The buttons that move along the timeline.

import { useState } from "preact/hooks";
import { isAtEnd, isAtStart } from "../session/state.ts";
import { Icon } from "./Icon.tsx";
import { Leaps } from "./Leaps.tsx";
import { Timeline } from "./Timeline.tsx";
import type { PanelProps } from "./use-session.ts";

/**
 * The buttons and the timeline. A button with nothing to do is greyed but never disabled, because
 * disabling would drop the focus, and would lose a press made just before a reply arrives.
 */
export function Controls({ session, state }: PanelProps) {
  const [more, setMore] = useState(false);
  const { view, playing, progress, breakpoints } = state;
  const atStart = !view || isAtStart(view);
  const atEnd = view !== null && isAtEnd(view) && !view.isPreview;
  const busy = playing || progress !== null;
  return (
    <div class="fw-controls">
      <div class="fw-buttons">
        <button
          type="button"
          class="fw-square"
          aria-label="To the start"
          title="To the start"
          data-quiet={atStart}
          onClick={() => session.seek(0)}
        >
          <Icon name="start" />
        </button>
        <button
          type="button"
          title="Undo a step (←)"
          data-quiet={atStart}
          onClick={() => session.step(true)}
        >
          Back
        </button>
        <button
          type="button"
          class="fw-primary"
          title={view?.isPreview ? "Take the first step (→)" : "Take a step (→)"}
          data-quiet={atEnd}
          onClick={() => session.step()}
        >
          Step
        </button>
        <button
          type="button"
          class="fw-play"
          title="Take one step after another"
          onClick={() => (playing ? session.stop() : session.play())}
        >
          {playing ? "Pause" : "Play"}
        </button>
        <button
          type="button"
          title={`Go to the ${breakpoints.length > 0 ? "next breakpoint" : "end"} (Ctrl+Enter)`}
          onClick={() => session.run()}
        >
          Run
        </button>
        <button
          type="button"
          class="fw-stop"
          title="Stay at the step reached (Esc)"
          data-quiet={!busy}
          onClick={() => session.stop()}
        >
          Stop
        </button>
        <button
          type="button"
          class="fw-square"
          aria-label="More ways to move"
          title="More ways to move"
          aria-expanded={more}
          onClick={() => setMore(!more)}
        >
          <Icon name="more" />
        </button>
      </div>
      <Timeline session={session} state={state} />
      {more && <Leaps session={session} state={state} />}
    </div>
  );
}

// The loop that takes an engine to a goal. It is a generator, so that each caller decides what
// happens between two slices of work: nothing, a write of output, or a turn of the event loop.

import type { Engine, Goal, Progress } from "./types.ts";

/**
 * Yields after each slice that did not reach the goal. The caller must supply the input or the file
 * that `need` names before it resumes.
 * Leaving the loop early stops the engine where it stands.
 */
export function* travel(engine: Engine, goal: Goal): Generator<Progress, void, void> {
  engine.begin(goal);
  for (;;) {
    const progress = engine.advance();
    if (progress.need.kind === "nothing") return;
    let resumed = false;
    try {
      yield progress;
      resumed = true;
    } finally {
      if (!resumed) engine.stop();
    }
  }
}

// What the rest of a page may show while the reader draws. Unlike the view, this is always loaded.

import { useMemo } from "preact/hooks";
import type { PanelProps } from "../../panels/use-session.ts";
import { Session } from "../../session/session.ts";
import type { State } from "../../session/state.ts";
import type { Store } from "../../session/store.ts";
import type { View } from "../../worker/protocol.ts";
import { tabOf } from "../table.ts";

const concealedViews = new WeakMap<View, View>();

/** A view with the step and its place in the source, and no frames, values or output. */
export function concealedView(view: View): View {
  const { snapshot } = view;
  const known = concealedViews.get(view) ?? {
    ...view,
    output: "",
    transcript: [],
    isOverBudget: false,
    overview: {
      ...view.overview,
      tests: { ...view.overview.tests, passed: 0, failed: 0, failures: [] },
    },
    snapshot: {
      ...snapshot,
      event: { kind: snapshot.event.kind, span: snapshot.event.span, text: "" },
      frames: snapshot.frames.slice(0, 1).map((global) => ({ ...global, bindings: [] })),
      objects: [],
      current: "global",
      stack: [],
      results: [],
      output: "",
      error: snapshot.error?.kind === "run" ? null : snapshot.error,
    },
  };
  concealedViews.set(view, known);
  return known;
}

/** Under a view that conceals, a state keeps the reader's place but nothing that the run has made. */
const masked = (state: State): State =>
  state.view && tabOf(state.tab).conceals ? { ...state, view: concealedView(state.view) } : state;

/** Lays the mask over a session. Give the result to every panel. */
export function useConcealing({ session, state }: PanelProps): PanelProps {
  const layer = useMemo(() => {
    const store: Store = {
      channel: session.channel,
      get state() {
        return masked(session.state);
      },
      subscribe: (subscriber) => session.subscribe((next) => subscriber(masked(next))),
      send: (action) => session.store.send(action),
    };
    return new Session(session.connection, store);
  }, [session]);
  return { session: layer, state: masked(state) };
}

// Predict mode as a layer over a session, which knows nothing of it. Panels are given the layer: it
// turns Step, Play and clicks in the diagram over to the quiz, and hides what would be an answer.

import type { Action } from "../../session/events.ts";
import type { Session } from "../../session/session.ts";
import { isAtEnd, type State } from "../../session/state.ts";
import type { Store } from "../../session/store.ts";
import { PLAY_STEP_MS } from "../../session/transition.ts";
import type { View } from "../../worker/protocol.ts";
import type { Answer, Quiz } from "./quiz.ts";

/** The actions during which Play goes on. */
const PASSIVE: Action["kind"][] = ["set", "pointAt", "showDetail"];

/** While a question is open, the light on a binding or its declaration would be the answer. */
const UNLIT = { highlight: {}, pointed: null };

const maskedViews = new WeakMap<View, View>();

/** A closure's note of where its free names are bound would answer the questions about lookups. */
export function withoutNotes(view: View): View {
  const known = maskedViews.get(view);
  if (known) return known;
  const objects = view.snapshot.objects.map((one) =>
    one.kind === "closure" ? { ...one, free: [] } : one,
  );
  const masked = { ...view, snapshot: { ...view.snapshot, objects } };
  maskedViews.set(view, masked);
  return masked;
}

/** A store that wraps a session's own. Until `start`, it passes everything through. */
export class Predicting implements Store {
  /** Null while the mode is off, and until its code has been fetched. */
  quiz: Quiz | null = null;
  /** Null while the mode is off. It resolves to null if the code could not be fetched. */
  private starting: Promise<Quiz | null> | null = null;
  /** Identifies the Play under way, so that the loop of an earlier one ends. */
  private player: symbol | null = null;
  private readonly subscribers = new Set<(state: State) => void>();

  constructor(private readonly session: Session) {}

  get channel() {
    return this.session.channel;
  }

  get state(): State {
    return this.mask(this.session.state);
  }

  /** A state of the session as the learner may see it. */
  mask(state: State): State {
    if (!this.starting) return state;
    const view = state.view && withoutNotes(state.view);
    const asked = this.quiz?.asked ?? null;
    const playing = state.playing || this.player !== null;
    return { ...state, view, asked, playing, ...(asked && UNLIT) };
  }

  subscribe(subscriber: (state: State) => void): () => void {
    const unsubscribe = this.session.subscribe(() => subscriber(this.state));
    this.subscribers.add(subscriber);
    return () => {
      this.subscribers.delete(subscriber);
      unsubscribe();
    };
  }

  async send(action: Action): Promise<void> {
    const { starting, quiz } = this;
    if (!PASSIVE.includes(action.kind)) this.pause();
    if (action.kind === "pick" && quiz?.pick(action.target)) return;
    const advances = action.kind === "play" || (action.kind === "step" && !action.backward);
    // A press that comes before the code must not show what would have been asked.
    const ready = starting && advances ? await starting : null;
    if (!ready || ready !== this.quiz) return this.session.store.send(action);
    return action.kind === "play" ? this.play(ready) : ready.step();
  }

  /** Switches the mode on once `code` has been fetched. `report` is given each answer. */
  start(code: Promise<{ Quiz: typeof Quiz }>, report: (answer: Answer) => void): void {
    const starting: Promise<Quiz | null> = code.then(
      ({ Quiz }) => {
        if (this.starting !== starting) return null;
        this.quiz = new Quiz(this.session, () => this.notify(), report);
        this.notify();
        return this.quiz;
      },
      () => null,
    );
    this.starting = starting;
    // The session's own Play would run past the questions.
    if (this.session.state.playing) void this.send({ kind: "play" });
    this.notify();
  }

  /** Switches the mode off. */
  stop(): void {
    this.quiz?.close();
    this.quiz = this.starting = this.player = null;
    this.notify();
  }

  /** Plays step by step, whatever the stride, up to the next question. */
  private async play(quiz: Quiz): Promise<void> {
    const player = Symbol();
    const { session } = this;
    this.player = player;
    this.notify();
    const { view, opened } = await session.settled();
    const goesOn = () => this.player === player && session.state.opened === opened;
    if (goesOn() && view && (isAtEnd(view) || view.isPreview)) await session.seek(0);
    while (goesOn() && !(await quiz.mustWait()) && goesOn()) {
      await session.move({ kind: "stride", stride: "step", backward: false });
      const { view, refused } = session.state;
      if (refused || view?.asking || view?.snapshot.status !== "paused") break;
      await new Promise((resolve) => setTimeout(resolve, PLAY_STEP_MS));
    }
    if (this.player === player) this.pause();
  }

  private pause(): void {
    if (!this.player) return;
    this.player = null;
    this.notify();
  }

  private notify(): void {
    for (const subscriber of this.subscribers) subscriber(this.state);
  }
}

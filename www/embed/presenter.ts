// Connects one element to its session. The element says what its markup requests; the presenter runs
// that program once the figure is near the window, and renders each state of the session.

import { h, render } from "preact";
import type { Snapshot } from "../api/types.ts";
import type { Session } from "../session/session.ts";
import type { State } from "../session/state.ts";
import { tabOf } from "../views/table.ts";
import type { Program, View } from "../worker/protocol.ts";
import { Figure } from "./Figure.tsx";
import type { Markup } from "./markup.ts";
import { POSTER } from "./page-text.ts";
import { measureRun, type Reservation } from "./reservation.ts";
import { Slot } from "./Slots.tsx";
import { releaseSession, takeSession, viewForPrint } from "./sessions.ts";

/** Renders a figure into a shadow root, and dispatches `framewalk-step` when the step changes. */
export class Presenter {
  private session: Session | null = null;
  private requested: Markup | null = null;
  private started = false;
  /** The requested program as JSON, once the session has opened it. */
  private openedProgram = "";
  /** The requested tour as JSON, once the session has gone to its step. The reader may have moved since. */
  private appliedTour = "";
  /** The reader's edits and step when the element was removed from the page. */
  private suspended: { openedProgram: string; program: Program; step: number } | null = null;
  private reservation: Reservation | null = null;
  /** A key for the run that `reservation` describes, or is being measured for. */
  private measuredRun = "";
  /** A key for the run and step of the last `framewalk-step`, so that none is sent twice. */
  private lastAnnounced = "";
  /** The view to print, for a figure that has not started. */
  private printView: View | null = null;
  private isRenderQueued = false;

  constructor(
    private readonly root: ShadowRoot,
    private readonly dispatch: (type: string, detail: unknown) => void,
  ) {}

  /** The snapshot that is being shown. */
  get snapshot(): Snapshot | null {
    const view = this.reservation && this.session?.state.view;
    return view && !view.tour?.errors.length ? view.snapshot : null;
  }

  /** Shows a program. It runs again only if it differs from the last. */
  show(markup: Markup): void {
    if (!this.session) {
      this.session = takeSession();
      this.session.subscribe((state) => this.onState(state));
    }
    this.requested = markup;
    this.printView = null;
    const { view, procedure, finished, lists, notation, callers, hide } = markup.settings;
    const diagram = { ...this.session.state.diagram, finished, lists, notation, callers, hide };
    this.session.set({ tab: view === "repl" ? "environments" : view, diagram, procedure });
    this.syncSession();
  }

  /**
   * Until there is a program, shows the prerendered picture or else a placeholder. Without its
   * height, all the figures below would count as in view.
   */
  reserve(): void {
    if (this.requested) return;
    const { poster } = this;
    render(poster ? h(Slot, { nodes: [poster] }) : h("div", { class: "fw-pending" }), this.root);
  }

  /** The picture that `framewalk prerender` wrote into the element. */
  private get poster(): Element | null {
    return this.root.host.querySelector(`:scope>${POSTER}`);
  }

  /** Lets the program run, now or as soon as there is one. */
  start(): void {
    if (this.started) return;
    this.started = true;
    this.syncSession();
  }

  /** Makes the next `show` go to the step in its settings, wherever the reader is. */
  resetStep(): void {
    this.appliedTour = "";
    this.suspended = null;
  }

  /** Renders a figure that has not started, synchronously, since printing cannot wait for the worker. */
  prepareForPrint(): void {
    const { requested } = this;
    if (!requested || this.snapshot || this.poster || requested.settings.errors.length > 0) return;
    if (tabOf(requested.settings.view).conceals) return;
    this.printView ??= viewForPrint(requested.program, requested.tour);
    this.render();
  }

  /** Frees the machine. If the element comes back, so do the reader's edits and step. */
  release(): void {
    const { session, snapshot, openedProgram } = this;
    if (session && snapshot)
      this.suspended = { openedProgram, program: session.state.program, step: snapshot.step };
    render(null, this.root);
    if (session) releaseSession(session);
    this.session = this.requested = this.reservation = null;
    this.openedProgram = this.measuredRun = this.lastAnnounced = "";
    this.started = false;
  }

  /** Opens the requested program if it has changed, or else goes to a newly requested step. */
  private syncSession(): void {
    const { session, requested } = this;
    if (!session || !requested || !this.started) return;
    const { tour, settings } = requested;
    if (settings.errors.length > 0) {
      session.stop();
      return;
    }
    const [key, tourKey] = [JSON.stringify(requested.program), JSON.stringify(tour)];
    if (key !== this.openedProgram) {
      const resumed = this.suspended?.openedProgram === key ? this.suspended : null;
      this.openedProgram = key;
      this.reservation = this.suspended = null;
      const program = resumed?.program ?? requested.program;
      // The steps that the markup names may be gone from a program that the reader has edited.
      const isEdited = resumed && program.source !== requested.program.source;
      const place = isEdited ? resumed.step : { ...tour, step: resumed?.step ?? tour.step };
      void session.open({ ...program, inputs: [...program.inputs] }, place);
    } else if (tourKey !== this.appliedTour) void session.move({ kind: "tour", tour });
    this.appliedTour = tourKey;
  }

  /** Measures a new run, and queues one render for any number of state changes. */
  private onState({ view, viewSource, program, opened, diagram }: State): void {
    const { session } = this;
    // Opening a fold does not change the reserved space.
    const drawn = { ...diagram, opened: undefined };
    const run = JSON.stringify([
      opened,
      view?.snapshot.model,
      drawn,
      viewSource,
      view?.tour?.from,
      view?.tour?.to,
    ]);
    if (session && view && viewSource === program.source && run !== this.measuredRun) {
      this.measuredRun = run;
      void measureRun(session).then((reservation) => {
        if (run !== this.measuredRun || session !== this.session) return;
        this.reservation = reservation;
        this.onState(session.state);
      });
    }
    if (this.isRenderQueued) return;
    this.isRenderQueued = true;
    queueMicrotask(() => {
      this.isRenderQueued = false;
      this.render();
      const place = `${this.measuredRun} ${this.snapshot?.step}`;
      if (!this.snapshot || place === this.lastAnnounced) return;
      this.lastAnnounced = place;
      this.dispatch("framewalk-step", structuredClone(this.snapshot));
    });
  }

  /** The diagram is withheld until the run is measured, so that the figure changes height only once. */
  private render(): void {
    const { session, requested, reservation, printView } = this;
    if (!session || !requested) return;
    const { program, misread } = requested;
    let { state } = session;
    const missing = (reservation ? state.view : printView)?.tour?.errors ?? [];
    const errors = requested.settings.errors.length > 0 ? requested.settings.errors : missing;
    const settings = { ...requested.settings, errors };
    const isValid = errors.length === 0;
    const { poster } = this;
    if (poster && !reservation && isValid && !state.notice) {
      render(h(Slot, { nodes: [poster] }), this.root);
      return;
    }
    if (!reservation || !isValid) {
      const typed = isValid && this.openedProgram ? state.program : program;
      // Only this view is in the script. The others load on demand, too late for printing.
      const tab = "environments";
      state = { ...state, program: typed, view: printView, viewSource: program.source, tab };
    }
    const host = this.root.host as HTMLElement;
    render(h(Figure, { session, state, settings, reservation, misread, host, poster }), this.root);
  }
}

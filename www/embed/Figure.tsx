// The figure: the program, the controls with the step's sentence, and the view.

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { DEFAULT_MODEL, modelRow } from "../api/choices.ts";
import { Controls } from "../panels/Controls.tsx";
import { PageNotice, ProblemNotice } from "../panels/Notices.tsx";
import { Output } from "../panels/Output.tsx";
import { Repl } from "../panels/Repl.tsx";
import { Sentence } from "../panels/Sentence.tsx";
import { SourceView } from "../panels/SourceView.tsx";
import type { PanelProps } from "../panels/use-session.ts";
import { Waiting } from "../panels/Waiting.tsx";
import { useConcealing } from "../views/draw/conceal.ts";
import { PredictPanel, type PredictProps, usePredicting } from "../views/predict/PredictPanel.tsx";
import { tabOf } from "../views/table.ts";
import { ChosenView } from "../views/Views.tsx";
import type { Settings } from "./attributes.ts";
import { EditableSource } from "./EditableSource.tsx";
import { useFit } from "./fit.ts";
import { onFigureKey, takeClicker } from "./keys.ts";
import { NOTE } from "./page-text.ts";
import { heightFor, type Reservation } from "./reservation.ts";
import { Notes, Slot } from "./Slots.tsx";

interface Props extends PanelProps {
  settings: Settings;
  reservation: Reservation | null;
  /**
   * Whether the HTML parser took part of the program for markup. The rest of the page may then be inside the element.
   */
  misread: boolean;
  host: HTMLElement;
  /** The prerendered picture. It stays in the page, unseen, and the figure takes its size. */
  poster: Element | null;
}

const MAX_OUTPUT_LINES = 6;
/** The width, in px, from which two diagrams stand side by side. */
const TWO_PANES_WIDTH = 560;

/** The debounce before a resized figure lays out its whole run again. */
const RESIZE_DEBOUNCE_MS = 150;

function Stage({ session, state, reservation }: PanelProps & { reservation: Reservation | null }) {
  const stage = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [limit, setLimit] = useState(0);
  // Measuring lays out the whole page, so it waits until the figure has started.
  useLayoutEffect(() => {
    if (!reservation) return;
    const measure = () => {
      setWidth(stage.current?.clientWidth ?? 0);
      setLimit(stage.current?.firstElementChild?.clientHeight ?? 0);
    };
    let timer: ReturnType<typeof setTimeout> | undefined;
    const observer = new ResizeObserver(() => {
      clearTimeout(timer);
      timer = setTimeout(measure, RESIZE_DEBOUNCE_MS);
    });
    if (stage.current) observer.observe(stage.current);
    measure();
    return () => {
      clearTimeout(timer);
      observer.disconnect();
    };
  }, [reservation]);
  // The compare view has two diagrams side by side, unless it is narrow.
  const paneWidth = state.tab === "compare" && width >= TWO_PANES_WIDTH ? width / 2 : width;
  const height = useMemo(
    () =>
      reservation && paneWidth > 0 && heightFor(reservation, { width: paneWidth, height: limit }),
    [reservation, paneWidth, limit],
  );
  return (
    <div class="fw-stage" ref={stage} style={height ? { "--room": `${height}px` } : {}}>
      <div class="fw-stage-limit" />
      {state.view && <ChosenView session={session} state={state} embedded />}
    </div>
  );
}

/** The stage of a figure with `fit` or a prerendered picture, whose size comes from the page and not from the run. */
function FittedStage({ session, state }: PanelProps) {
  // Diagrams fill the stage. Other views take the height that they need, and scroll in it.
  const fills = tabOf(state.tab).diagrams !== undefined;
  const leaveToPage = (event: WheelEvent) => {
    const figure = (event.target as Element).closest("figure");
    if (!figure?.matches(":focus-within")) event.stopPropagation();
  };
  return (
    <div class="fw-stage" onWheelCapture={leaveToPage}>
      {state.view && <ChosenView key={fills} session={session} state={state} embedded={!fills} />}
    </div>
  );
}

function Parts({
  session,
  state,
  settings,
  reservation,
  predicting,
  host,
  poster,
}: Props & PredictProps) {
  const panel = { session, state };
  const { model, source } = state.program;
  const lines = Math.min(reservation?.output.trimEnd().split("\n").length ?? 1, MAX_OUTPUT_LINES);
  const shows = (part: string) => settings.show.includes(part);
  const hasProgram = shows("source") && (source !== "" || settings.editable);
  // A prerendered picture has its program above the diagram, at any width.
  const isSplit = hasProgram && shows("diagram") && (settings.fit || !poster);
  const notes = [...host.querySelectorAll(`:scope>${NOTE}`)];
  const stage =
    settings.fit || poster ? (
      <FittedStage {...panel} />
    ) : (
      <Stage {...panel} reservation={reservation} />
    );
  return (
    <div class="fw-parts" style={{ "--lines": lines }} data-split={isSplit}>
      {hasProgram && (
        <div class="fw-program fw-room" data-room={reservation?.source}>
          {settings.editable ? <EditableSource {...panel} /> : <SourceView {...panel} />}
        </div>
      )}
      <div class="fw-bar">
        {shows("controls") && <Controls {...panel} />}
        {shows("sentence") && (
          <div
            class="fw-room"
            data-room={
              settings.predict ? reservation?.sentence.replace(/\w/g, "e") : reservation?.sentence
            }
          >
            {/* The key remounts the live region, so that a screen reader is silent when a figure starts. */}
            <Sentence key={state.view === null} state={state} />
          </div>
        )}
        {notes.length > 0 && <Notes notes={notes} view={state.view} />}
      </div>
      <div class="fw-picture">
        {settings.predict && (
          <PredictPanel {...panel} predicting={predicting} choices={settings.choices} />
        )}
        {model !== DEFAULT_MODEL && settings.view !== "compare" && (
          <p class="fw-model">{modelRow(model).title} model</p>
        )}
        {shows("diagram") && stage}
        <div class="fw-error-room fw-room" data-room={reservation?.problem || undefined}>
          <ProblemNotice {...panel} />
        </div>
        <PageNotice {...panel} />
      </div>
      <div class="fw-texts">
        {settings.waiting && <Waiting {...panel} />}
        {(shows("source") || state.view?.asking) && <Output {...panel} />}
        {settings.view === "repl" && <Repl {...panel} />}
      </div>
    </div>
  );
}

/** Everything in the shadow root. A figure with an error in its markup says so, and does not run. */
export function Figure(own: Props) {
  // Under a view that conceals the run, a step would change the question, and a poster cannot tell
  // how much room the answer will take.
  const { diagrams, conceals } = tabOf(own.settings.view);
  const poster = conceals ? null : own.poster;
  const predicted = usePredicting(own);
  const props = { ...own, poster, ...predicted, ...useConcealing(predicted) };
  const { session, state, settings, misread, host, reservation } = props;
  const { errors, theme, view, editable, label, fit } = settings;
  const isValid = errors.length === 0;
  const box = useRef<HTMLDivElement>(null);
  useFit(box, host, fit, diagrams === 1 && !conceals ? reservation : null);
  useLayoutEffect(
    () => (fit && isValid && !conceals ? takeClicker(host, session) : undefined),
    [fit, isValid, conceals, session],
  );
  const onKeyDown = (event: KeyboardEvent) => onFigureKey(host, conceals ? null : session, event);
  const sizer = isValid && !fit && poster;
  return (
    <div class={sizer ? "fw-sized" : undefined}>
      {sizer && <Slot nodes={[sizer]} />}
      <div class="fw-reset" ref={box} data-theme={theme} data-fit={fit || Boolean(sizer)}>
        <figure
          class="fw"
          aria-label={label || "Environment diagram"}
          data-view={view}
          data-editable={editable}
          tabIndex={-1}
          onKeyDown={onKeyDown}
        >
          {isValid ? (
            <Parts {...props} />
          ) : (
            <>
              {state.program.source && !misread && <SourceView session={session} state={state} />}
              <p class="fw-notice fw-problem" role="alert">
                {errors.join("\n")}
              </p>
            </>
          )}
        </figure>
      </div>
      {misread && (
        <Slot
          nodes={[...host.childNodes].filter(
            (node) => node instanceof Element || node instanceof Text,
          )}
        />
      )}
    </div>
  );
}

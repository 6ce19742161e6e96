// A figure's first picture, as HTML that needs no script. It is all spans, since a block would end
// a paragraph around the figure, and its styles are inline, since e-book readers drop much else.

import type { ComponentChildren } from "preact";
import { renderToString } from "preact-render-to-string";
import { DEFAULT_MODEL, modelRow } from "../../api/choices.ts";
import type { Tone } from "../../diagram/drawing.ts";
import { type Layout, layOut } from "../../diagram/layout/layout.ts";
import { settle } from "../../diagram/options.ts";
import { captionOf } from "../../diagram/outline.ts";
import { PALETTE } from "../../diagram/palette.ts";
import { layOutSheets } from "../../diagram/sheets.ts";
import { Picture } from "../../diagram/svg/Picture.tsx";
import { count } from "../../diagram/wording.ts";
import type { Markup } from "../../embed/markup.ts";
import { heightFor, type Reservation } from "../../embed/reservation.ts";
import { annotate } from "../../session/marks.ts";
import { INITIAL_STATE } from "../../session/state.ts";
import { concealedView } from "../../views/draw/conceal.ts";
import { withoutNotes } from "../../views/predict/predicting.ts";
import { tabOf } from "../../views/table.ts";
import type { View } from "../../worker/protocol.ts";

/** What a poster shows. */
export interface PosterProps extends Markup {
  view: View;
  reservation: Reservation;
  /** The texts of the teacher's notes for this step. */
  notes: string[];
  /** Identifies the markup that the poster was drawn from. */
  key: string;
}

/** The sizes that a diagram is laid out for: a typical column of text, and a slide. */
const COLUMN = { width: 680, height: 640 };
const SLIDE = { width: 880, height: 495 };
/** The heights that the live figure needs for parts that a poster lacks. */
const RESERVED = { controls: 42, predict: 115, waiting: 140, repl: 110, note: 34, otherView: 480 };
const MAX_OUTPUT_LINES = 6;

const MONOSPACE = "ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace";
const WRAPPED = "display:block;white-space:pre-wrap;overflow-wrap:anywhere";

/** A CSS declaration in the light colour, then again for browsers that support `light-dark()`. */
const colourStyle = (property: string, tone: Tone) => {
  const { light, dark } = PALETTE[tone];
  return `${property}:${light};${property}:light-dark(${light},${dark})`;
};

/** The rules that size the element as its script later will, and give the picture its dark colours. */
function styleSheet(picture: string): string {
  const colours = Object.values(PALETTE).flatMap(({ light, dark }) =>
    ["fill", "stroke"]
      .filter((property) => picture.includes(`${property}="${light}"`))
      .map(
        (property) =>
          `frame-walk [${property}="${light}"]{${property}:light-dark(${light},${dark})}`,
      ),
  );
  return [
    ":where(frame-walk:not(:defined)){display:block;margin-block:1.25em;color-scheme:light dark}",
    ':where(frame-walk[fit]:not(:defined,[fit="false"])){position:relative;width:100%;height:100%;aspect-ratio:16/9;margin:0}',
    "frame-walk:not(:defined) [slot=note]{display:none}",
    "@media screen and (scripting:enabled){frame-walk [data-invite]::before{content:attr(data-invite)}}",
    "@media print{frame-walk [slot=poster]{color-scheme:light!important}}",
    ...colours,
  ].join("");
}

function Svg({ layout, style }: { layout: Layout; style: string }) {
  const { width, height } = layout.drawing;
  const { title, description } = captionOf(layout.scene);
  return (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      role="img"
      aria-label={`${title}. ${description}`}
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      preserveAspectRatio="xMinYMin"
      style={style}
    >
      <Picture drawing={layout.drawing} colour={(tone) => PALETTE[tone].light} />
    </svg>
  );
}

/** Line breaks are elements, so that they survive where a page's policy forbids inline styles. */
const withBreaks = (text: string) =>
  text.split("\n").flatMap((line, at) => (at > 0 ? [<br />, line] : line));

/** The program with the step's expression highlighted, and the values so far. */
function Source({ program, view }: PosterProps) {
  const { source } = program;
  const { marks, values } = annotate({ ...INITIAL_STATE, program, view, viewSource: source });
  const { from = 0, to = 0 } = marks.find(({ kind }) => kind !== "waiting") ?? {};
  const cuts = [...new Set([0, from, to, source.length, ...values.map(({ at }) => at)])].sort(
    (a, b) => a - b,
  );
  return (
    <span style={`${WRAPPED};padding:12px 16px;font:14px/1.6 ${MONOSPACE}`}>
      {cuts.slice(1).map((end, index) => {
        const text = withBreaks(source.slice(cuts[index], end));
        const value = values.find(({ at }) => at === end);
        return [
          from < end && end <= to ? (
            <span style={colourStyle("background", "marker")}>{text}</span>
          ) : (
            text
          ),
          value && <span style={colourStyle("color", "global")}>{`  ⇒ ${value.text}`}</span>,
        ];
      })}
    </span>
  );
}

const Band = ({ height, children }: { height: number; children?: ComponentChildren }) => (
  <span style={`${WRAPPED};min-height:${height}px;padding:0 16px`}>{children}</span>
);

/** Names any model other than the lexical one, so that its picture is not mistaken for Scheme's. */
function ModelName({ program: { model }, style }: PosterProps & { style: string }) {
  if (model === DEFAULT_MODEL) return null;
  return (
    <span
      style={`display:block;font-size:12px;font-weight:600;${colourStyle("color", "muted")};${style}`}
    >
      {`${modelRow(model).title} model`}
    </span>
  );
}

/** The parts in the order and at the heights of the live figure. */
function ColumnPoster(props: PosterProps) {
  const { settings, view, reservation, notes, tour } = props;
  const { snapshot } = view;
  const shows = (part: string) => settings.show.includes(part);
  const isDiagram = settings.view === "environments" || settings.view === "repl";
  // A picture that is no wider than it must be needs less scaling down on a phone.
  const layout = layOut(snapshot, {
    ...settle({ ...reservation.options, ...COLUMN }),
    spans: false,
  });
  const height = Math.min(
    COLUMN.height,
    Math.max(
      isDiagram ? 90 : settings.view === "compare" ? COLUMN.height : RESERVED.otherView,
      heightFor(reservation, COLUMN) + 8,
    ),
  );
  const output = reservation.output ? reservation.output.trimEnd().split("\n").length : 0;
  const reserved =
    (settings.predict ? RESERVED.predict : 0) +
    (settings.waiting ? RESERVED.waiting : 0) +
    (settings.view === "repl" ? RESERVED.repl : 0) +
    (reservation.problem && !snapshot.error ? 60 : 0);
  const rule = "border-block:1px solid #8884;background:#88888810";
  return (
    <>
      {shows("source") && <Source {...props} />}
      {(shows("controls") || shows("sentence") || tour.notes.length + notes.length > 0) && (
        <span style={`display:block;padding:6px 0 10px;${rule}`}>
          {shows("controls") && (
            <Band height={RESERVED.controls}>
              <span
                data-invite="Click to step through. "
                style={`font-size:12px;line-height:36px;${colourStyle("color", "muted")}`}
              >
                {`Step ${count(snapshot.step)}`}
              </span>
            </Band>
          )}
          {shows("sentence") && (
            <Band height={reservation.sentence.length > 80 ? 42 : 21}>
              {captionOf(layout.scene).description}
            </Band>
          )}
          {tour.notes.length + notes.length > 0 && (
            <Band height={RESERVED.note}>
              <span style={`font-style:italic;${colourStyle("color", "captured")}`}>
                {withBreaks(notes.join("\n"))}
              </span>
            </Band>
          )}
        </span>
      )}
      <ModelName {...props} style="padding:8px 16px 0" />
      {shows("diagram") && (
        <span style={`display:block;height:${height}px`}>
          {showsDiagram(props) ? (
            <Svg layout={layout} style="display:block;max-width:100%;max-height:100%" />
          ) : (
            <span data-invite="Click to begin the exercise." style="display:block;padding:16px" />
          )}
        </span>
      )}
      {snapshot.error && <Band height={60}>{snapshot.error.message}</Band>}
      {shows("source") && output > 0 && (
        <Band height={45 + 22 * Math.min(output, MAX_OUTPUT_LINES)}>
          <b>Output</b>
          <span style={`display:block;font:14px/1.6 ${MONOSPACE}`}>
            {withBreaks(
              view.output.trimEnd().split("\n").slice(-MAX_OUTPUT_LINES).join("\n").slice(-2000),
            )}
          </span>
        </Band>
      )}
      {reserved > 0 && <Band height={reserved} />}
    </>
  );
}

/** An exercise's poster has no diagram, which would give its answer away. */
const showsDiagram = ({ settings }: PosterProps) => !/^(exercise|draw)$/.test(settings.view);

function SlidePoster(props: PosterProps) {
  const { program, settings, view, reservation } = props;
  const [layout] = layOutSheets(
    [view.snapshot],
    { ...reservation.options, ...SLIDE },
    {
      source: settings.show.includes("source")
        ? { text: program.source, number: view.mainSource }
        : undefined,
      sentence: settings.show.includes("sentence"),
    },
  );
  return (
    <>
      {layout && <Svg layout={layout} style="display:block;width:100%;height:100%" />}
      <ModelName {...props} style="position:absolute;left:12px;bottom:8px" />
    </>
  );
}

/** The poster's HTML, which is also well-formed XML. */
export function posterOf(unconcealed: PosterProps): string {
  const { settings, view, key } = unconcealed;
  // A closure's note of where its free names are bound would answer predict mode's questions.
  const shown = settings.predict ? withoutNotes(view) : view;
  const props = {
    ...unconcealed,
    view: tabOf(settings.view).conceals ? concealedView(shown) : shown,
  };
  const content = renderToString(
    settings.fit && showsDiagram(props) ? <SlidePoster {...props} /> : <ColumnPoster {...props} />,
  );
  const style = [
    "all:initial;display:block;box-sizing:border-box;overflow:hidden;visibility:inherit;direction:ltr",
    "border:1px solid #8887;border-radius:10px;font:14.5px/1.45 system-ui,sans-serif",
    "break-inside:avoid;print-color-adjust:exact",
    `color-scheme:${settings.theme === "auto" ? "inherit" : settings.theme}`,
    colourStyle("color", "ink"),
    colourStyle("background", "paper"),
    ...(settings.fit ? ["position:absolute;inset:0"] : []),
  ].join(";");
  return `<span slot="poster" data-key="${key}" tabindex="0" style="${style}"><style>${styleSheet(content)}</style>${content}</span>`;
}

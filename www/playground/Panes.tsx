// Arranges the program, the picture and the panels of text, at the sizes that the reader gave them.

import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { hasOutput, Output } from "../panels/Output.tsx";
import { Repl } from "../panels/Repl.tsx";
import { Separator } from "../panels/Separator.tsx";
import type { PanelProps } from "../panels/use-session.ts";
import { Waiting } from "../panels/Waiting.tsx";
import { tabOf } from "../views/table.ts";
import { type Pane, readPreferences, writePreferences } from "./preferences.ts";

/** The least sizes that a separator gives, in px. */
const [LEAST_HEIGHT, LEAST_COLUMN, LEAST_PICTURE] = [64, 220, 340];
/** The size of a REPL that has the whole column. */
const WHOLE = 100;

const TEXTS = {
  waiting: "Height of the waiting expressions",
  output: "Height of the output",
  repl: "Height of the console",
};

/** The distance from the top of the column to the foot of a pane in it. */
const reachOf = ({ bottom }: DOMRect) =>
  bottom - (document.querySelector("main")?.getBoundingClientRect().top ?? 0);

/** Sizes reach the style sheet as `--PANE-size`, a length; see panes.css. */
export function Panes({
  source,
  picture,
  ...panel
}: PanelProps & { source: ComponentChildren; picture: ComponentChildren }) {
  const { view, viewSource, program, tab, opened } = panel.state;
  const [sizes, setSizes] = useState(() => readPreferences().panes);
  const resize = (pane: Pane, size: number | undefined) => {
    const panes = { ...sizes, [pane]: size };
    setSizes(panes);
    writePreferences({ panes });
  };
  const isWhole = sizes.repl === WHOLE;
  // A reader who opens another program wants to see it.
  const first = useRef(opened).current;
  useEffect(() => {
    if (isWhole && opened !== first) resize("repl", undefined);
  }, [opened]);
  // On a phone, an example's advice gives its room to the picture once the reader has moved.
  const start = useMemo(() => ({ step: view?.snapshot.step, isLeft: false }), [viewSource]);
  start.isLeft ||= view?.snapshot.step !== start.step;
  const filled = {
    waiting: Boolean(view?.snapshot.stack.length),
    output: hasOutput(view),
    repl: true,
  };
  const texts = Object.keys(TEXTS) as (keyof typeof TEXTS)[];
  const claimed = texts.reduce((sum, pane) => sum + ((filled[pane] && sizes[pane]) || 0), 0);
  const lengths = Object.entries(sizes).map(([pane, size]) => [
    `--${pane}-size`,
    size && `${size}${pane === "column" ? "vw" : "svh"}`,
  ]);
  const style = {
    ...Object.fromEntries(lengths),
    "--claimed": `${claimed}svh`,
    "--source-lines": String(program.source.split("\n", 50).length),
  };

  const text = (pane: keyof typeof TEXTS, content: ComponentChildren) => (
    <div id={`${pane}-pane`} class="pane" data-empty={!filled[pane]} data-sized={!!sizes[pane]}>
      <Separator
        label={TEXTS[pane]}
        pane={`${pane}-pane`}
        edge="top"
        range={(rect) => [LEAST_HEIGHT, reachOf(rect)]}
        onResize={(size, isGreatest) => resize(pane, pane === "repl" && isGreatest ? WHOLE : size)}
      />
      {content}
    </div>
  );

  return (
    <main
      style={style}
      data-whole-repl={isWhole}
      data-moved={start.isLeft}
      data-diagrams={tabOf(tab).diagrams}
    >
      <div class="first-screen">
        <div id="source-pane" class="source">
          {source}
        </div>
        <div class="picture">
          <Separator
            label="Width of the code"
            pane="source-pane"
            edge="right"
            range={() => [LEAST_COLUMN, innerWidth - LEAST_PICTURE]}
            onResize={(size) => resize("column", size)}
          />
          <Separator
            label="Height of the code"
            pane="source-pane"
            edge="bottom"
            range={() => [LEAST_HEIGHT, innerHeight * 0.65]}
            onResize={(size) => resize("program", size)}
          />
          {picture}
        </div>
      </div>
      <div class="texts">
        {text("waiting", <Waiting {...panel} />)}
        {text("output", <Output {...panel} />)}
        {text(
          "repl",
          <Repl {...panel}>
            <button
              type="button"
              class="fw-link expand"
              title={isWhole ? "Show the code again" : "Take the whole column"}
              onClick={() => resize("repl", isWhole ? undefined : WHOLE)}
            >
              {isWhole ? "Shrink" : "Expand"}
            </button>
          </Repl>,
        )}
      </div>
    </main>
  );
}

// The Draw view: the student fills in a sheet, the layout draws it, and Check grades it.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { EventKind, Snapshot } from "../../api/types.ts";
import type { Target } from "../../diagram/targets.ts";
import { count } from "../../diagram/wording.ts";
import type { OpaqueKind } from "../../grade/format.ts";
import { type Finding, gradeWithFindings } from "../../grade/grade.ts";
import { adoptStyles } from "../../panels/diagram/adopt-styles.ts";
import { DiagramView } from "../../panels/diagram/DiagramView.tsx";
import { SourceView } from "../../panels/SourceView.tsx";
import type { PanelProps } from "../../panels/use-session.ts";
import type { ViewProps } from "../environments/Environments.tsx";
import { lambdasIn } from "./data.ts";
import { fieldKey, type SheetContext } from "./fields.tsx";
import { type Checked, fieldOf, marksOf, unresolved } from "./marking.ts";
import { pathsOf, pictureOf } from "./picture.ts";
import { Reveal } from "./Reveal.tsx";
import { ADD_FRAME, Sheet } from "./Sheet.tsx";
import { addFrame, BLANK, type Cell, setValue } from "./sketch.ts";
import { STYLES } from "./styles.ts";
import { momentOf, type Truth, useTruth } from "./truth.ts";
import { useDrawing } from "./use-drawing.ts";
import { Verdict } from "./Verdict.tsx";

/** A picture with more frames and objects than this is not worth drawing by hand. */
const MOST_BOXES = 80;

/** What a kind of step is about, and what has happened to it. */
const MOMENTS: Partial<Record<EventKind, [string, string]>> = {
  call: ["call", "opens its frame"],
  frame: ["form", "opens its frame"],
  return: ["code", "returns"],
  lookup: ["name", "is looked up"],
  branch: ["form", "chooses a branch"],
};

const isTooLarge = ({ frames, objects }: Snapshot) => frames.length + objects.length > MOST_BOXES;

/** The task, in a sentence. */
function promptFor(snapshot: Snapshot): string {
  const { status, step, event, error } = snapshot;
  if (isTooLarge(snapshot)) {
    return "This diagram is too large to draw by hand. Try a smaller program, or an earlier step.";
  }
  if (error) return "Draw the diagram at the moment when the program fails.";
  if (status !== "paused") return "Draw the diagram at the end of the program.";
  const line = event.span ? ` on line ${event.span.line}` : "";
  const [what, happens] = MOMENTS[event.kind] ?? ["code", "is evaluated"];
  return `Draw the diagram just after the marked ${what}${line} ${happens} (step ${count(step)}).`;
}

/** Returns a function that moves the focus, after the next render, to the first of some fields. */
function useFocus(root: { current: HTMLElement | null }): SheetContext["focus"] {
  const [wanted, setWanted] = useState<string[]>([]);
  useLayoutEffect(() => {
    const selectors = wanted
      .map((key) => CSS.escape(key))
      .map((key) => `[data-field="${key}"], [data-box="${key}"] :is(select, input, button)`);
    const found = selectors.map((selector) => root.current?.querySelector<HTMLElement>(selector));
    found.find(Boolean)?.focus();
  }, [wanted]);
  // Undo can remove the field that has the focus, and the next key must still reach the view.
  const hadFocus = root.current?.matches(":focus-within");
  useLayoutEffect(() => {
    if (hadFocus && !root.current?.matches(":focus-within")) setWanted([ADD_FRAME]);
  });
  return (...keys) => setWanted(keys);
}

/** Holds the picture. On a phone the program has scrolled away, so a button shows it in the picture's place. */
function PictureArea({ children, ...panel }: PanelProps & { children: ComponentChildren }) {
  const [showsProgram, setShowsProgram] = useState(false);
  return (
    <div class="fw-draw-picture">
      {children}
      {showsProgram && <SourceView {...panel} />}
      <button type="button" class="fw-draw-flip" onClick={() => setShowsProgram(!showsProgram)}>
        {showsProgram ? "Show my drawing here" : "Show the program here"}
      </button>
    </div>
  );
}

/** The exercise. Each check bubbles from it as `framewalk-answer`. */
export function Draw({ session, state, embedded }: ViewProps) {
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (root.current) adoptStyles(root.current, STYLES);
  }, []);
  const truth = useTruth({ session, state });
  const { viewSource, program, diagram, view } = state;
  // Only a figure says whether it is embedded. Two figures may ask for two steps of one program,
  // while the playground has one drawing for each program.
  const isFigure = embedded !== undefined;
  const moment = isFigure && momentOf(state);
  const exercise = [viewSource, program.prelude, program.model, moment];
  const editor = useDrawing(JSON.stringify(exercise), `${state.opened} ${moment}`);
  const { drawing, edit } = editor;

  const [result, setResult] = useState<(Checked & { truth: Truth }) | null>(null);
  const [shown, setShown] = useState<{ finding: Finding; truth: Truth } | null>(null);
  const [choosing, choose] = useState<Cell | null>(null);
  const [lit, light] = useState<string | null>(null);
  const focus = useFocus(root);
  const checked = result?.truth === truth ? result : null;
  const findings = useMemo(() => (checked ? unresolved(checked, drawing) : []), [checked, drawing]);
  const finished = diagram.finished === "hidden" ? "optional" : "required";
  const kinds = new Set(truth?.snapshot.objects.map(({ kind }) => kind));
  const context: SheetContext = {
    drawing,
    edit,
    paths: useMemo(() => pathsOf(drawing), [drawing]),
    lambdas: useMemo(() => lambdasIn(viewSource), [viewSource]),
    otherKinds: [...kinds].filter(
      (kind): kind is OpaqueKind => !/^(closure|pair|vector)$/.test(kind),
    ),
    wrong: new Set(findings.flatMap((finding) => fieldOf(finding, drawing) ?? [])),
    choosing,
    choose,
    focus,
    light,
  };
  const current = drawing.frames.find(({ id }) => id === lit)?.id ?? "global";
  const picture = useMemo(
    () => view && pictureOf(drawing, current, view.snapshot),
    [drawing, current, view],
  );

  async function check() {
    if (!truth) return;
    const { snapshot } = truth;
    const isRight = gradeWithFindings(snapshot, drawing, { finished }).score === 1;
    const rivals = isRight ? [] : await truth.rivals();
    const { score, findings } = gradeWithFindings(snapshot, drawing, { finished, rivals });
    setResult({ truth, drawing, score, findings });
    choose(null);
    const mistakes = findings.map(({ mistake }) => mistake);
    const misconceptions = [...new Set(mistakes.flatMap((one) => one.misconceptions ?? []))];
    const answer = { kind: "diagram", step: snapshot.step, correct: isRight, misconceptions };
    const detail = structuredClone({ ...answer, drawing, result: { score, mistakes } });
    root.current?.dispatchEvent(
      new CustomEvent("framewalk-answer", { detail, bubbles: true, composed: true }),
    );
  }
  async function show(finding: Finding) {
    if (!truth) return;
    truth.session.set({ diagram: { notation: diagram.notation } });
    await truth.goToCause(finding.difference);
    setShown({ finding, truth });
  }
  function pick(target: Target) {
    if (target.kind === "object" && choosing) {
      edit((draft) => setValue(draft, choosing, { ref: target.object.id }));
      choose(null);
      focus(fieldKey(choosing.id, choosing.index));
    } else if (target.kind === "binding") {
      focus(fieldKey(target.frame.id, target.frame.bindings.indexOf(target.binding)));
    } else focus((target.kind === "frame" ? target.frame : target.object).id);
  }
  function onKeyDown(event: KeyboardEvent) {
    // The page would step the timeline, and so change the question.
    if (event.key === "ArrowLeft" || event.key === "ArrowRight") event.stopPropagation();
    const key = (event.ctrlKey || event.metaKey) && !isShowing && event.key.toLowerCase();
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) editor.redo();
    else editor.undo();
  }
  const follow = ({ target }: FocusEvent) => {
    const inside = target instanceof Element && !target.matches("[data-drawn]") && target;
    if (inside) light(inside.closest<HTMLElement>("[data-box]")?.dataset.box ?? null);
  };
  const tool = (name: string, onClick: () => void, isQuiet = false) => (
    <button type="button" data-quiet={isQuiet} onClick={onClick}>
      {name}
    </button>
  );
  const error = truth?.snapshot.error;
  const obstacle = error && error.kind !== "run" && error.message;
  const isShowing = shown !== null && shown.truth === truth;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only listens for the keys of the controls inside it
    <div class="fw-draw" ref={root} data-grows={embedded} onKeyDown={onKeyDown} onFocusIn={follow}>
      {obstacle && <p class="fw-loading">There is nothing to draw yet. {obstacle}</p>}
      {isShowing ? (
        <Reveal
          page={session}
          session={shown.truth.session}
          mistake={shown.finding.mistake.text}
          embedded={embedded}
          onClose={() => {
            setShown(null);
            focus(fieldOf(shown.finding, drawing) ?? ADD_FRAME, ADD_FRAME);
          }}
        />
      ) : (
        truth &&
        picture &&
        !obstacle && (
          <div class="fw-draw-desk">
            <p class="fw-draw-prompt">
              <b>{promptFor(truth.snapshot)}</b>{" "}
              {!isTooLarge(truth.snapshot) &&
                (finished === "optional"
                  ? "Finished frames may be left out."
                  : "Include finished frames.")}{" "}
              {!isFigure && momentOf(state) !== "end" && (
                <button type="button" class="fw-link" onClick={() => session.seek(0)}>
                  Draw the end instead
                </button>
              )}
              {!editor.isKept && "This browser will not keep the drawing after a reload."}
            </p>
            <PictureArea session={session} state={state}>
              <DiagramView
                sketch
                snapshot={picture}
                options={{ notation: diagram.notation }}
                highlight={
                  lit === null || lit === "global" ? null : { frames: [lit], objects: [lit] }
                }
                marked={marksOf(findings)}
                embedded={embedded}
                onPick={pick}
                onOpen={() => {}}
              />
            </PictureArea>
            <div class="fw-draw-sheet">
              <Sheet context={context} />
              <button
                type="button"
                data-field={ADD_FRAME}
                onClick={() => edit((draft) => focus(addFrame(draft)))}
              >
                + Add frame
              </button>
              <p class="fw-draw-hint">
                Type <code>(1 2)</code> or <code>#(1 2)</code> as a value to draw a list or a
                vector. The → button points at a closure, or at something that you have drawn.
              </p>
            </div>
            <div class="fw-draw-tools">
              {tool("Undo", editor.undo, !editor.canUndo)}
              {tool("Redo", editor.redo, !editor.canRedo)}
              {tool("Clear", () => edit((draft) => Object.assign(draft, structuredClone(BLANK))))}
              <button type="button" class="fw-primary" onClick={check}>
                Check
              </button>
            </div>
            <Verdict context={context} checked={checked} findings={findings} onShow={show} />
          </div>
        )
      )}
    </div>
  );
}

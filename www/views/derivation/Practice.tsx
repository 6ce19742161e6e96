// An exercise: the learner's tree so far, and a form for the goal that is picked.

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Choice } from "../../panels/Choice.tsx";
import type { Calculator } from "../../proof/check/oracle.ts";
import { BLANKS, type Blank, type Exercise } from "../../proof/exercise.ts";
import { type Proof, preorder } from "../../proof/proof.ts";
import { Tree } from "./Tree.tsx";

interface Props {
  exercise: Exercise;
  calculator: Calculator;
  onPoint(node: Proof | null): void;
}

const NO_ANSWERS: Record<Blank, string> = { environment: "", rule: "", value: "" };
const HINTS = { environment: "{x -> 1}, or rho[y -> 2]", value: "8, or <lambda (x) x, rho>" };
const LABELS = { environment: "Environment", value: "Value" };

/** After a right answer the next blank in the order of evaluation is picked. */
export function Practice({ exercise, calculator, onPoint }: Props) {
  const [filled, setFilled] = useState(exercise.given);
  const [picked, setPicked] = useState(0);
  const [answers, setAnswers] = useState(NO_ANSWERS);
  const [objections, setObjections] = useState(new Map<number, string>());
  const [remark, setRemark] = useState("Pick the rule that gives this conclusion.");
  const [showsSolution, setShowsSolution] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  const keepsFocus = useRef(false);
  /** The goal and blanks on the screen, so that marks which arrive after a change are dropped. */
  const current = useRef({ picked, filled });
  current.current = { picked, filled };
  const everything = useMemo(() => new Set(exercise.order.map((b) => b.join(":"))), [exercise]);
  const tree = useMemo(
    () => exercise.progress(showsSolution ? everything : filled),
    [exercise, filled, showsSolution, everything],
  );
  const isSolved = filled.size === everything.size;
  const isWorking = !showsSolution && !isSolved;
  const path = useMemo(
    () => preorder(tree.root).filter((node) => isWorking && tree.numbers.get(node) === picked),
    [tree, picked, isWorking],
  );
  const blanksAt = (number: number) => BLANKS.filter((blank) => !filled.has(`${number}:${blank}`));
  const blanks = blanksAt(picked);

  // A field is removed once it is filled, and takes the focus with it.
  useLayoutEffect(() => {
    if (keepsFocus.current)
      form.current?.querySelector<HTMLElement>("input, select, button")?.focus();
    keepsFocus.current = false;
  });

  const pick = (number: number) => {
    setPicked(number);
    setAnswers(NO_ANSWERS);
  };
  const settle = (right: Blank[], wrong: string[], praise: string) => {
    const now = new Set([...filled, ...right.map((blank) => `${picked}:${blank}`)]);
    setFilled(now);
    setObjections(new Map(objections).set(picked, wrong.join(" ")));
    setRemark(wrong.length > 0 ? "" : praise);
    keepsFocus.current = right.length > 0;
    const open = exercise.order.filter((blank) => !now.has(blank.join(":")));
    if (wrong.length === 0 && open[0]) pick(open[0][0]);
  };
  const check = async (event: Event) => {
    event.preventDefault();
    const given = blanks.filter((blank) => answers[blank].trim() !== "");
    if (given.length === 0) return setRemark("Fill in at least one field first.");
    const marks = await Promise.all(
      given.map((blank) => exercise.mark(picked, blank, answers[blank].trim(), calculator)),
    );
    if (current.current.picked !== picked || current.current.filled !== filled) return;
    const right = given.filter((_, index) => marks[index] === null);
    settle(
      right,
      marks.filter((mark) => mark !== null),
      "Right. On to the marked goal.",
    );
  };
  const markOf = (node: Proof) => {
    const number = tree.numbers.get(node) ?? 0;
    if (showsSolution) return undefined;
    return objections.get(number) ? "wrong" : blanksAt(number).length === 0 ? "right" : undefined;
  };
  const field = (blank: "environment" | "value") => (
    <label key={blank} class="fw-proof-field">
      {LABELS[blank]}
      <input
        value={answers[blank]}
        placeholder={HINTS[blank]}
        spellcheck={false}
        autocapitalize="off"
        autocomplete="off"
        onInput={(event) => setAnswers({ ...answers, [blank]: event.currentTarget.value })}
      />
    </label>
  );
  const objection = isWorking && objections.get(picked);
  const outcome = showsSolution
    ? "This is the solution."
    : "The derivation is complete. Well done.";

  return (
    <>
      <Tree
        proof={tree}
        path={path}
        markOf={markOf}
        onPoint={onPoint}
        onPick={(node) => {
          pick(tree.numbers.get(node) ?? 0);
          setRemark("");
        }}
      />
      <form class="fw-proof-answer" aria-label="Answer" ref={form} onSubmit={check}>
        <p aria-live="polite" data-mark={objection ? "wrong" : isSolved ? "right" : undefined}>
          {isWorking
            ? objection || remark || (blanks.length > 0 ? "" : "This one is done.")
            : outcome}
        </p>
        {isWorking && blanks.length > 0 && (
          <div>
            {blanks.includes("environment") && field("environment")}
            {blanks.includes("rule") && (
              <Choice
                label="Rule"
                value={answers.rule}
                options={{ "": "choose", ...Object.fromEntries(exercise.rules.map((r) => [r, r])) }}
                onChange={(rule) => setAnswers({ ...answers, rule })}
              />
            )}
            {blanks.includes("value") && field("value")}
            <button type="submit" class="fw-primary">
              Check
            </button>
          </div>
        )}
        <div>
          {isWorking && blanks.length > 0 && (
            <button
              type="button"
              onClick={() => settle(blanks.slice(0, 1), [], "Filled in for you.")}
            >
              Show {blanks[0]}
            </button>
          )}
          {!isSolved && (
            <button type="button" onClick={() => setShowsSolution(!showsSolution)}>
              {showsSolution ? "Hide solution" : "Show solution"}
            </button>
          )}
          <button
            type="button"
            onClick={() => {
              setFilled(exercise.given);
              setObjections(new Map());
              setShowsSolution(false);
              setRemark("");
              pick(0);
            }}
          >
            Start again
          </button>
          {isWorking && picked > 0 && (
            <small>rho is the environment below the bar, and in a value the goal's own.</small>
          )}
        </div>
      </form>
    </>
  );
}

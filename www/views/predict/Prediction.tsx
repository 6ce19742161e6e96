// The question, the field for its answer, and the verdict. Load this on demand.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ERROR } from "../../api/answers.ts";
import { frameName, inNotation } from "../../diagram/wording.ts";
import { isAtEnd, type State } from "../../session/state.ts";
import { BothPictures } from "./BothPictures.tsx";
import { NOWHERE } from "./question.ts";
import { type Explanation, Quiz } from "./quiz.ts";
import { beliefSentences, rivalSentence } from "./rivals.ts";

export { Quiz };

interface Props {
  quiz: Quiz;
  state: State;
}

function Verdict({
  question,
  answer: given,
  explanation,
  state,
}: NonNullable<Quiz["last"]> & { state: State }) {
  const { answer, correct, model } = given;
  const { kind, name, step, shownAt, expected } = question;
  const named = (text: string) =>
    kind === "value" || text === NOWHERE ? text : frameName(text, state.diagram.notation);
  const truth = {
    parent: `The parent is ${named(expected)}.`,
    lookup: `${name} is found ${expected === NOWHERE ? NOWHERE : `in ${named(expected)}`}.`,
    value: expected === ERROR ? "The program fails." : `The value is ${expected}.`,
  };
  return (
    <>
      {answer !== null && <b>{correct ? "✓ Right. " : `✗ Not ${named(answer)}. `}</b>}
      {model && answer !== null
        ? `${rivalSentence(model, state.program.model, question, answer)} `
        : explanation && `${beliefSentences(explanation.model)} `}
      {explanation?.divergence.contrast && `${explanation.divergence.contrast} `}
      {truth[kind]}
      {!explanation && shownAt > step && !correct && " Step on to see why."}
    </>
  );
}

function PicturesButton({ quiz, state, explanation }: Props & { explanation: Explanation }) {
  const [isShown, show] = useState(false);
  return (
    <div class="fw-quiz-actions">
      <button type="button" onClick={() => show(true)}>
        See both pictures
      </button>
      {isShown && (
        <BothPictures
          connection={quiz.session.connection}
          program={quiz.rivalRuns.program}
          diagram={state.diagram}
          explanation={explanation}
          onClose={() => show(false)}
        />
      )}
    </div>
  );
}

/** Brings the keyboard to the form's first control, and gives it back to Step afterwards. */
function useFocus() {
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    const element = form.current;
    const root = element?.getRootNode() as Document | ShadowRoot | undefined;
    const before = root?.activeElement;
    if (!element || !(before instanceof HTMLElement)) return;
    // On a touch screen the keyboard would hide the diagram.
    const first = element.querySelector<HTMLElement>("input, button");
    if (!matchMedia("(pointer: coarse)").matches) first?.focus({ preventScroll: true });
    return () => {
      if (element.contains(root?.activeElement ?? null)) before.focus({ preventScroll: true });
    };
  }, []);
  return form;
}

function ChoiceForm({ quiz }: { quiz: Quiz }) {
  return (
    <form ref={useFocus()} class="fw-quiz-actions" aria-label="Choices">
      {quiz.choices.map((choice) => (
        <button key={choice} type="button" onClick={() => quiz.answer(choice)}>
          <code>{choice}</code>
        </button>
      ))}
      <button type="button" onClick={() => quiz.answer(null)}>
        Show me
      </button>
    </form>
  );
}

function AnswerForm({ quiz }: { quiz: Quiz }) {
  const field = useRef<HTMLInputElement>(null);
  const kind = quiz.open?.kind;
  const submit = (event: Event) => {
    event.preventDefault();
    quiz.type(field.current?.value ?? "");
  };
  return (
    <form ref={useFocus()}>
      <input
        ref={field}
        aria-label="Answer"
        placeholder={kind === "value" ? "Value" : "Frame"}
        autocomplete="off"
        autocapitalize="off"
        autocorrect="off"
        spellcheck={false}
      />
      {/* A sandboxed iframe fires no submit event, but Enter still clicks this button. */}
      <button type="submit" onClick={submit}>
        Check
      </button>
      {kind === "value" && !quiz.offersChoices && (
        <button type="button" onClick={() => quiz.offerChoices()}>
          Choices
        </button>
      )}
      {kind === "lookup" && (
        <button type="button" onClick={() => quiz.answer(NOWHERE)}>
          Nowhere
        </button>
      )}
      <button type="button" onClick={() => quiz.answer(null)}>
        Show me
      </button>
    </form>
  );
}

/** The open question, or the verdict on the last answer. */
export function Prediction({ quiz, state }: Props) {
  const { open, last, advice, score } = quiz;
  const isOver = state.view && isAtEnd(state.view) && !state.view.isPreview;
  const idle = isOver
    ? "That is the end. Go back to the start to predict the steps."
    : "Press Step. Before each telling step, you are asked what will happen.";
  const prompt =
    open && state.view && inNotation(open.prompt, state.view.snapshot, state.diagram.notation);
  const Form = quiz.choices.length > 0 ? ChoiceForm : AnswerForm;
  const outcome = last?.answer.answer === null ? "shown" : last?.answer.correct ? "right" : "wrong";
  return (
    <div class="fw-quiz" data-mood={open ? "asking" : last ? outcome : "idle"}>
      <p class="fw-quiz-title">
        <b>Predict</b>
        <span aria-live="polite">{advice}</span>
        {score.asked > 0 && !advice && <span>{`${score.right} of ${score.asked} right`}</span>}
      </p>
      <p class="fw-quiz-text" aria-live="polite">
        {open ? prompt : last && <Verdict {...last} state={state} />}
      </p>
      {!open && !last && <p class="fw-aside">{idle}</p>}
      {open && <Form key={`${open.step} ${open.shownAt}`} quiz={quiz} />}
      {!open && last?.explanation && (
        <PicturesButton quiz={quiz} state={state} explanation={last.explanation} />
      )}
    </div>
  );
}

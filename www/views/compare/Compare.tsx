// One program under every model: the results in a row, and two of the diagrams side by side.

import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { answerOf } from "../../api/answers.ts";
import { DEFAULT_MODEL, MISCONCEPTIONS, MODELS, modelRow, titlesOf } from "../../api/choices.ts";
import type { Misconception, Model, ModelName, Outcome } from "../../api/types.ts";
import { count } from "../../diagram/wording.ts";
import { Choice } from "../../panels/Choice.tsx";
import { useSession } from "../../panels/use-session.ts";
import { Session } from "../../session/session.ts";
import type { Ending } from "../../worker/protocol.ts";
import type { ViewProps } from "../environments/Environments.tsx";
import { beside } from "./divergence.ts";
import { Pane } from "./Pane.tsx";
import { useComparison } from "./use-comparison.ts";

function summary(outcome: Outcome | undefined): string {
  if (!outcome) return "…";
  const { status, error, value, output } = outcome;
  if (error) return error.message.split(/(?<=unbound): | in the \w+ model/)[0] ?? "";
  if (status !== "done") return "not finished";
  return value ?? (output.trimEnd().split("\n").at(-1) || "no value");
}

/** Whether two runs give different results. Two errors count as the same. */
function differ(a: Ending | undefined, b: Ending | undefined): boolean {
  const result = (one: Ending) =>
    JSON.stringify([one.status, answerOf(one), one.value, one.output]);
  return !!a && !!b && result(a) !== result(b);
}

interface ModelPaneProps extends ViewProps {
  label: string;
  model: ModelName;
  /** The misconceptions to offer beside the models. */
  offered: Misconception[];
  onChoose(model: ModelName): void;
  children?: ComponentChildren;
}

function ModelPane({ label, model, offered, onChoose, children, ...view }: ModelPaneProps) {
  const snapshot = view.state.view?.snapshot;
  const listed = MISCONCEPTIONS.filter((name) => name === model || offered.includes(name));
  return (
    <Pane label={`${label}: ${modelRow(model).title}`} {...view}>
      <Choice
        label={label}
        value={model}
        options={titlesOf(MODELS)}
        group={listed[0] && { label: "Misconceptions", options: titlesOf(listed) }}
        onChange={onChoose}
      />
      <span class="fw-aside">{snapshot && `step ${count(snapshot.step)}`}</span>
      {children}
    </Pane>
  );
}

/** The first diagram is the session's own. The second keeps pace with it. */
export function Compare({ session, state, embedded }: ViewProps) {
  const { model: first, prelude, dialect, seed, test, memory, files, inputs } = state.program;
  const program = useMemo(
    () => ({ ...state.program, source: state.viewSource, entries: [] }),
    [state.viewSource, prelude, dialect, seed, test, memory, files, inputs.length],
  );
  const [chosen, choose] = useState<ModelName | null>(null);
  const [usual, setUsual] = useState<Model>("dynamic");
  const fallback = usual !== first ? usual : first === DEFAULT_MODEL ? "dynamic" : DEFAULT_MODEL;
  const second = chosen && chosen !== first ? chosen : fallback;
  const { outcomes, pair } = useComparison(
    session.connection,
    program,
    [first, second],
    state.diagram.notation,
  );
  // A run that was cut short has no result to differ by.
  const tested = MISCONCEPTIONS.filter(
    (name) =>
      /done|error/.test(outcomes[name]?.status ?? "") && differ(outcomes[name], outcomes.lexical),
  );
  // Until the reader chooses, the second model is one that disagrees with the first.
  const rival = MODELS.find((model) => differ(outcomes[model], outcomes[first]));
  useEffect(() => choose(null), [state.opened]);
  useEffect(() => setUsual((usual) => rival ?? usual), [rival]);

  const other = useMemo(() => new Session(session.connection), [session]);
  const otherState = useSession(other);
  useEffect(() => () => other.close(), [other]);
  useEffect(() => void other.open({ ...program, model: second }, 0), [other, program, second]);
  const step = state.view?.snapshot.step ?? 0;
  useEffect(() => {
    if (pair) void other.seek(beside(pair.first, pair.second, pair.divergence.steps, step));
  }, [step, pair]);

  const [explained, setExplained] = useState<typeof pair>(null);
  const divergentSteps = pair?.divergence.steps;
  function part() {
    setExplained(pair);
    if (!divergentSteps) return;
    void session.seek(divergentSteps[0]);
    void other.seek(divergentSteps[1]);
  }
  function chooseSecond(model: ModelName) {
    if (model === first) void session.configure({ model: second });
    choose(model);
  }
  function chooseFirst(model: ModelName) {
    choose(model === second ? first : second);
    void session.configure({ model });
  }

  return (
    <div class="fw-compare" data-embedded={Boolean(embedded)}>
      <ul class="fw-results" aria-label="The result under each model">
        {MODELS.map((model) => (
          <li key={model}>
            <button
              type="button"
              data-model={model}
              data-failed={Boolean(outcomes[model]?.error)}
              data-differs={differ(outcomes[model], outcomes.lexical)}
              aria-pressed={model === first || model === second}
              title={outcomes[model]?.error?.message ?? summary(outcomes[model])}
              onClick={() => model !== first && choose(model)}
            >
              <span>{modelRow(model).title}</span>
              <code>{summary(outcomes[model])}</code>
            </button>
          </li>
        ))}
      </ul>
      <div class="fw-tested">
        {tested.length > 0 && <span class="fw-aside">Misconceptions that differ</span>}
        {tested.map((name) => (
          <button
            key={name}
            type="button"
            data-misconception={name}
            aria-pressed={name === first || name === second}
            title={`The belief that ${modelRow(name).rule}`}
            onClick={() => name !== first && choose(name)}
          >
            {modelRow(name).title} <code>{outcomes[name] && answerOf(outcomes[name])}</code>
          </button>
        ))}
      </div>
      <div class="fw-parting">
        <button
          type="button"
          data-quiet={pair !== null && !divergentSteps}
          disabled={!pair}
          onClick={part}
        >
          Go to where they part
        </button>
        <p aria-live="polite">
          {pair && (explained === pair || !divergentSteps) && pair.divergence.sentence}
        </p>
      </div>
      <div class="fw-panes">
        <ModelPane
          offered={tested}
          label="First"
          model={first}
          onChoose={chooseFirst}
          {...{ session, state, embedded }}
        />
        <ModelPane
          offered={tested}
          label="Second"
          model={second}
          onChoose={chooseSecond}
          session={other}
          state={{
            ...otherState,
            diagram: { ...state.diagram, opened: otherState.diagram.opened },
          }}
          embedded={embedded}
        >
          <button type="button" class="fw-link" onClick={() => other.step(true)}>
            Earlier
          </button>
          <button type="button" class="fw-link" onClick={() => other.step()}>
            Later
          </button>
        </ModelPane>
      </div>
    </div>
  );
}

// The bar at the top: which program, how it is evaluated, and ways in and out.

import { useState } from "preact/hooks";
import {
  LANGUAGE_TITLES,
  languageRow,
  MISCONCEPTIONS,
  MODELS,
  modelRow,
  titlesOf,
} from "../api/choices.ts";
import { CHAPTERS } from "../examples/index.ts";
import { Choice } from "../panels/Choice.tsx";
import { Icon } from "../panels/Icon.tsx";
import type { PanelProps } from "../panels/use-session.ts";
import { isCurrent } from "../session/state.ts";
import { tabOf } from "../views/table.ts";
import { titleOf } from "./drafts.ts";
import { ExportMenu } from "./ExportMenu.tsx";
import { HelpButton } from "./help/HelpButton.tsx";
import { OpenButton } from "./OpenButton.tsx";
import { OptionsMenu } from "./OptionsMenu.tsx";
import { ShareMenu } from "./ShareMenu.tsx";
import type { Workspace } from "./workspace.ts";

type Props = PanelProps & { workspace: Workspace };

type HeaderProps = Props & { predicts: boolean; onPredict(predicts: boolean): void };

const DATE = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });

// The header renders at every step, and Preact skips the lists that keep their identity.
const MODEL_TITLES = titlesOf(MODELS);
const MISCONCEPTION_GROUP = { label: "Misconceptions", options: titlesOf(MISCONCEPTIONS) };
const EXAMPLE_GROUPS = (
  <>
    {Object.entries(CHAPTERS).map(([heading, examples]) => (
      <optgroup key={heading} label={heading}>
        {examples.map(({ id, title }) => (
          <option key={id} value={`example:${id}`}>
            {title}
          </option>
        ))}
      </optgroup>
    ))}
  </>
);

function ProgramChoice({ workspace }: Props) {
  const { key, drafts } = workspace;
  const choose = (select: HTMLSelectElement) => {
    if (select.value !== "delete") workspace.choose(select.value);
    else if (confirm("Delete the program that is open? This cannot be undone."))
      workspace.discard();
    select.value = workspace.key;
  };
  return (
    <label class="fw-choice programs">
      <span>{workspace.example ? "Example" : "Examples"}</span>
      <select aria-label="Example" value={key} onChange={(event) => choose(event.currentTarget)}>
        {key === "" && <option value="">choose one…</option>}
        {EXAMPLE_GROUPS}
        <optgroup label="Yours">
          <option value="new">New, empty</option>
          {drafts.map(({ id, program, saved }) => (
            <option key={id} value={`draft:${id}`}>
              {`draft:${id}` === key
                ? `Yours: ${titleOf(program)}`
                : `${titleOf(program)} (${DATE.format(saved)})`}
            </option>
          ))}
          {key.startsWith("draft:") && <option value="delete">Delete the open one…</option>}
        </optgroup>
      </select>
      <Icon name="down" />
    </label>
  );
}

/** On a narrow screen, all but the examples, Share and Help fold behind one button. */
export function Header({ predicts, onPredict, ...props }: HeaderProps) {
  const { session, state, workspace } = props;
  const [unfolded, setUnfolded] = useState(false);
  const { program, view } = state;
  const named =
    view && isCurrent(state) && view.namesDialect ? languageRow(view.snapshot.language).name : null;
  const imposed = languageRow(named ?? program.dialect).isLazy ? modelRow("lazy").name : undefined;
  return (
    <header data-unfolded={unfolded}>
      <h1>Framewalk</h1>
      <ProgramChoice {...props} />
      <div class="settings">
        <Choice
          label="Model"
          value={imposed ?? program.model}
          options={MODEL_TITLES}
          group={MISCONCEPTION_GROUP}
          fixed={imposed && "The language chooses the model"}
          onChange={(model) => session.configure({ model })}
        />
        <Choice
          label="Dialect"
          value={named ?? program.dialect}
          options={LANGUAGE_TITLES}
          fixed={named ? "The program chooses the dialect" : undefined}
          onChange={(dialect) => session.configure({ dialect })}
        />
        <div class="actions">
          <button
            type="button"
            class="predict"
            title="Be asked what will happen before each telling step"
            aria-pressed={predicts}
            onClick={() => {
              onPredict(!predicts);
              // On a phone, the question needs the room.
              setUnfolded(false);
            }}
          >
            Predict
          </button>
          <OpenButton session={session} workspace={workspace} />
          <ExportMenu session={session} state={state} />
          {/* A phone has no room for this menu beside the tabs, and shows it here. */}
          {tabOf(state.tab).diagrams && (
            <div class="phone-options">
              <OptionsMenu session={session} state={state} />
            </div>
          )}
        </div>
      </div>
      <ShareMenu session={session} workspace={workspace} predicts={predicts} />
      <HelpButton session={session} />
      <button
        type="button"
        class="fw-square unfold"
        aria-label="Settings and files"
        aria-expanded={unfolded}
        onClick={() => setUnfolded(!unfolded)}
      >
        <Icon name="menu" />
      </button>
    </header>
  );
}

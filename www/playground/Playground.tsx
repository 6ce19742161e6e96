// The page: program and REPL beside the diagram, over the controls.

import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { Controls } from "../panels/Controls.tsx";
import { handleKey } from "../panels/keys.ts";
import { PageNotice, ProblemNotice } from "../panels/Notices.tsx";
import { ProgramPanel } from "../panels/ProgramPanel.tsx";
import { Sentence } from "../panels/Sentence.tsx";
import { TestResults } from "../panels/TestResults.tsx";
import { useSession } from "../panels/use-session.ts";
import type { Session } from "../session/session.ts";
import { useConcealing } from "../views/draw/conceal.ts";
import { PredictPanel, usePredicting } from "../views/predict/PredictPanel.tsx";
import { tabOf } from "../views/table.ts";
import { ChosenView, ViewTabs } from "../views/Views.tsx";
import { Advice } from "./Advice.tsx";
import { openFiles } from "./files.ts";
import { Header } from "./Header.tsx";
import { OptionsMenu } from "./OptionsMenu.tsx";
import { Panes } from "./Panes.tsx";
import type { Workspace } from "./workspace.ts";

interface Props {
  session: Session;
  workspace: Workspace;
}

/** Opens the files dropped anywhere on the page, and returns whether some hover over it. */
function useDrop({ session, workspace }: Props): boolean {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setHovering(event.type === "dragover" || event.relatedTarget !== null);
      if (event.type === "drop") void openFiles(session, workspace, [...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(type, onDrag, listening);
    }
    return () => listening.abort();
  }, [session, workspace]);
  return hovering;
}

export function Playground({ session: own, workspace }: Props) {
  const { predicting, ...predicted } = usePredicting({ session: own, state: useSession(own) });
  const { session, state } = useConcealing(predicted);
  const { conceals } = tabOf(state.tab);
  useLayoutEffect(() => {
    if (conceals) return;
    const onKey = (event: KeyboardEvent) => handleKey(session, event);
    document.addEventListener("keydown", onKey);
    return () => document.removeEventListener("keydown", onKey);
  }, [session, conceals]);
  const hovering = useDrop({ session, workspace });
  const [predicts, setPredicts] = useState(false);
  const onPredict = (wanted: boolean) => {
    setPredicts(wanted);
    // A view that conceals the run has no steps to ask about.
    if (conceals) session.set({ tab: "environments" });
  };
  const panel = { session, state };
  const [, setDrafts] = useState(workspace.drafts);
  useLayoutEffect(() => workspace.subscribe(setDrafts), [workspace]);

  const drawsFrames = tabOf(state.tab).diagrams !== undefined;
  const missing = state.refused ? [] : (state.view?.missing ?? []);
  const source = (
    <>
      <ProgramPanel {...panel} editable />
      <ProblemNotice {...panel}>
        {missing.length > 0 && (
          <p>
            The page needs <b>{missing.join(", ")}</b>: drop it here, or choose it with Open. You
            can give all the files of a program at once.
          </p>
        )}
        {!state.refused && state.view?.snapshot.error?.outOfMemory && (
          <p class="fw-hint">On this page, the limit is under Options.</p>
        )}
      </ProblemNotice>
      {/* Under a syntax error, the results would be those of another text. */}
      {!state.refused && <TestResults {...panel} />}
    </>
  );
  const picture = (
    <>
      <div class="picture-bar">
        <ViewTabs {...panel} />
        {drawsFrames && <OptionsMenu {...panel} />}
      </div>
      <div>
        <PageNotice {...panel} />
        {predicts && !conceals ? (
          <PredictPanel {...panel} predicting={predicting} />
        ) : (
          <Advice state={state} example={workspace.example} />
        )}
      </div>
      <div class="view" data-tab={state.tab} data-stale={state.refused !== null}>
        <ChosenView {...panel} />
      </div>
    </>
  );
  return (
    <div class="playground" data-concealed={conceals}>
      <Header
        {...panel}
        workspace={workspace}
        predicts={predicts && !conceals}
        onPredict={onPredict}
      />
      <Panes {...panel} source={source} picture={picture} />
      <footer>
        {/* Above the buttons, so that a sentence of two lines does not move them. */}
        <Sentence state={state} />
        <Controls {...panel} />
      </footer>
      {hovering && <p class="drop">Drop a program here, with any files that it loads</p>}
    </div>
  );
}

// A dialog with the learner's picture beside the true one, at the step where the two runs diverge.

import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { modelRow } from "../../api/choices.ts";
import type { DiagramOptions } from "../../diagram/options.ts";
import { useSession } from "../../panels/use-session.ts";
import type { Connection } from "../../session/connection.ts";
import { Session } from "../../session/session.ts";
import type { Program } from "../../worker/protocol.ts";
import { Pane } from "../compare/Pane.tsx";
import type { Explanation } from "./quiz.ts";

interface Shared {
  connection: Connection;
  program: Program;
  diagram: DiagramOptions;
}

interface RunProps extends Shared {
  heading: string;
  step: number | "end";
}

function Run({ connection, program, diagram, heading, step }: RunProps) {
  const session = useMemo(() => new Session(connection), [connection]);
  const state = useSession(session);
  useEffect(() => {
    void session.open(program, step);
    return () => session.close();
  }, [session]);
  const options = { ...diagram, opened: state.diagram.opened };
  return (
    <Pane label={heading} session={session} state={{ ...state, diagram: options }}>
      <b>{heading}</b>
      <span class="fw-aside">{modelRow(program.model).title}</span>
      <button type="button" class="fw-link" onClick={() => session.step(true)}>
        Earlier
      </button>
      <button type="button" class="fw-link" onClick={() => session.step()}>
        Later
      </button>
    </Pane>
  );
}

/** The learner's own run stays where it is, behind the dialog. */
export function BothPictures(props: Shared & { explanation: Explanation; onClose(): void }) {
  const { explanation, onClose, ...shared } = props;
  const { model, divergence } = explanation;
  const [own, theirs] = divergence.steps ?? (["end", "end"] as const);
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog
      ref={dialog}
      class="fw-both"
      aria-label="Your picture beside the true one"
      onClose={onClose}
      // The arrow keys would step the run behind.
      onKeyDown={(event) => event.stopPropagation()}
    >
      <div class="fw-compare">
        <div class="fw-parting">
          <p>{divergence.sentence}</p>
          <button type="button" onClick={() => dialog.current?.close()}>
            Close
          </button>
        </div>
        <div class="fw-panes">
          <Run
            {...shared}
            heading="Your answer"
            program={{ ...shared.program, model }}
            step={theirs}
          />
          <Run {...shared} heading="What happens" step={own} />
        </div>
      </div>
    </dialog>
  );
}

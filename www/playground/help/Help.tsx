// The Help dialog: how to read the picture, what the other views are for, and the keys.

import { useLayoutEffect, useRef } from "preact/hooks";
import { Icon } from "../../panels/Icon.tsx";
import type { Connection } from "../../session/connection.ts";
import { KeyList } from "./KeyList.tsx";
import { Legend } from "./Legend.tsx";

/** The other tabs and modes, by the names on their buttons. */
const FEATURES = {
  Calls: "shows the run as a tree of calls, each with its arguments and its result.",
  Compare: "runs the program under other rules, such as dynamic scope, beside the true ones.",
  Derivation: "proves the value of the last expression, rule by rule, and sets exercises.",
  Draw: "hides the picture, lets you draw it yourself, and tells you what is wrong.",
  Predict: "asks you what will happen before Step shows it.",
  REPL: "evaluates what you type in the current frame, even in the middle of a call.",
};

export function Help({ connection, onClose }: { connection: Connection; onClose(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const close = () => dialog.current?.close();
  return (
    <dialog
      ref={dialog}
      class="help"
      aria-labelledby="help-title"
      onClose={onClose}
      // A click on the backdrop has the dialog itself as its target.
      onClick={(event) => event.target === dialog.current && close()}
      // The arrow keys would step the run behind the dialog.
      onKeyDown={(event) => event.stopPropagation()}
    >
      <div class="help-bar">
        <h2 id="help-title">Help</h2>
        <button type="button" class="fw-square" aria-label="Close" onClick={close}>
          <Icon name="close" />
        </button>
      </div>
      <div class="help-text">
        <p>
          Type or paste a program, or choose an example. <b>Step</b> and <b>Back</b> go through it
          one step at a time, and the sentence above them says what each step did. <b>Run</b> goes
          to the end. Your programs are saved in this browser, under Yours in the list of examples.
        </p>
        <h3>Reading the picture</h3>
        <Legend connection={connection} />
        <h3>Other ways to look at a run</h3>
        <ul class="help-features">
          {Object.entries(FEATURES).map(([name, use]) => (
            <li key={name}>
              <b>{name}</b> {use}
            </li>
          ))}
        </ul>
        <h3>Keys</h3>
        <KeyList />
      </div>
    </dialog>
  );
}

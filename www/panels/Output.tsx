// What the program prints, and what it is told when it reads.

import { useEffect, useRef } from "preact/hooks";
import type { View } from "../worker/protocol.ts";
import { tailOf, useTail } from "./tail.ts";
import type { PanelProps } from "./use-session.ts";

function InputForm({ session, state }: PanelProps) {
  const field = useRef<HTMLInputElement>(null);
  const byReader = !state.view?.isPreview;
  // The field takes the focus only if the reader started this run, and is not editing.
  useEffect(() => {
    const root = field.current?.getRootNode() as Document | ShadowRoot | undefined;
    const editing = root?.activeElement?.closest(".fw-program");
    const isElsewhere = root instanceof ShadowRoot && !root.activeElement;
    if (byReader && !editing && !isElsewhere) field.current?.focus();
  }, [byReader]);
  const send = (event: Event) => {
    event.preventDefault();
    if (!field.current) return;
    void session.answer(`${field.current.value}\n`);
    field.current.value = "";
  };
  return (
    <form class="fw-input">
      <input
        ref={field}
        aria-label="Input"
        placeholder="Input for read"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
      />
      {/* A sandboxed iframe fires no submit event, but Enter still clicks this button. */}
      <button type="submit" onClick={send}>
        Send
      </button>
      <button type="button" onClick={() => session.answer(null)}>
        End of input
      </button>
    </form>
  );
}

/** Whether the run prints or reads at any step. */
export function hasOutput(view: View | null): boolean {
  if (!view) return false;
  const { transcript, overview, output, asking, inputs } = view;
  const prints = transcript.length === 0 && overview.marks.some(({ kind }) => kind === "output");
  return prints || output !== "" || asking || inputs.length > 0;
}

/** The output up to this step. It takes no room in a run that neither prints nor reads. */
export function Output({ session, state }: PanelProps) {
  const { view } = state;
  const box = useTail<HTMLPreElement>(view?.output);
  if (!view || !hasOutput(view)) return null;
  return (
    <section class="fw-panel fw-output">
      <h2>Output</h2>
      {view.inputs.length > 0 && (
        <div class="fw-panel-links">
          <button type="button" class="fw-link" onClick={() => session.configure({ inputs: [] })}>
            Forget answers
          </button>
        </div>
      )}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <pre class="fw-scroll" tabIndex={0} ref={box}>
        {tailOf(view.output)}
      </pre>
      {view.asking && <InputForm session={session} state={state} />}
    </section>
  );
}

// The program: a read-only view, which the editor replaces when it has loaded.

import { useEffect, useRef, useState } from "preact/hooks";
import { SourceView } from "./SourceView.tsx";
import type { PanelProps } from "./use-session.ts";

/** Where the editor cannot be fetched, a plain text box takes its place. */
export function ProgramPanel({ session, state, editable }: PanelProps & { editable: boolean }) {
  const [editor, setEditor] = useState<"absent" | "mounted" | "failed">("absent");
  const parent = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!editable) return;
    let wanted = true;
    let unmount: (() => void) | undefined;
    import("../editor/editor.ts").then(
      ({ mountEditor }) => {
        if (!wanted || !parent.current) return;
        unmount = mountEditor(parent.current, session);
        setEditor("mounted");
      },
      () => wanted && setEditor("failed"),
    );
    return () => {
      wanted = false;
      unmount?.();
      setEditor("absent");
    };
  }, [session, editable]);
  return (
    <div class="fw-program">
      <div class="fw-editor" ref={parent} />
      {editor === "absent" && <SourceView session={session} state={state} />}
      {editor === "failed" && (
        <textarea
          class="fw-source"
          aria-label="Program"
          spellcheck={false}
          value={state.program.source}
          onInput={(event) => session.edit(event.currentTarget.value)}
        />
      )}
    </div>
  );
}

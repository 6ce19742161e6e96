// The REPL: its transcript, and the box that takes the next entry.

import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Notation } from "../diagram/options.ts";
import { frameName } from "../diagram/wording.ts";
import type { Exchange } from "../worker/protocol.ts";
import { KEYS } from "./keys.ts";
import { tailOf, useTail } from "./tail.ts";
import type { PanelProps } from "./use-session.ts";

/** The `keyCode` of a key that an input method has handled. */
const IME_KEY_CODE = 229;

const promptOf = (frame: string | null, notation: Notation | undefined) =>
  `${frame === null ? "" : frameName(frame, notation)}>`;

function Line({ exchange, notation }: { exchange: Partial<Exchange>; notation?: Notation }) {
  const { text, frame = null, output, values = [], error, finished } = exchange;
  return (
    <div>
      <div class="fw-entry">
        <span class="fw-prompt">{promptOf(frame, notation)}</span>
        <span>{text}</span>
      </div>
      {output && <div>{tailOf(output)}</div>}
      {values.length > 0 && <div class="fw-result">{values.join("\n")}</div>}
      {error && <div class="fw-failure">{[error.message, error.hint].join("\n").trim()}</div>}
      {!finished && !error && <div class="fw-aside">…</div>}
    </div>
  );
}

/**
 * Enter evaluates a complete entry, and otherwise starts a new line; ↑ and ↓ recall entries.
 * `children` are more links for its heading.
 */
export function Repl({ session, state, children }: PanelProps & { children?: ComponentChildren }) {
  const { view, pending } = state;
  const transcript = view?.transcript ?? [];
  const [text, setText] = useState("");
  const field = useRef<HTMLTextAreaElement>(null);
  const history = useRef({ entries: [] as string[], at: 0, unsent: "" }).current;
  /** Presses of Enter take turns; `taken` counts the characters that they have taken from the box. */
  const submits = useRef({ turn: Promise.resolve(), taken: 0 }).current;
  const box = useTail<HTMLDivElement>(
    `${transcript.length} ${pending.length} ${transcript.at(-1)?.finished} ${text}`,
  );
  const frame = view?.asideFrame ?? null;

  const put = (value: string) => {
    if (field.current) field.current.value = value;
    setText(value);
  };

  /** Inserts the line break at once, and takes the entry out when the worker finds it complete. */
  const submit = (input: HTMLTextAreaElement) => {
    const typed = input.value;
    if (!typed.trim()) return;
    input.setRangeText("\n", input.selectionStart, input.selectionStart, "end");
    const broken = input.value;
    const takenBefore = submits.taken;
    setText(broken);
    submits.turn = submits.turn.then(async () => {
      const gone = submits.taken - takenBefore;
      const entry = typed.slice(gone).trim();
      if (!entry || !(await session.isComplete(entry))) return;
      const shown = broken.slice(gone);
      if (input.value.startsWith(shown)) {
        put(input.value.slice(shown.length));
        submits.taken += shown.length;
      }
      if (history.entries.at(-1) !== entry) history.entries.push(entry);
      history.at = history.entries.length;
      void session.enter(entry);
    });
  };

  const recall = (input: HTMLTextAreaElement, by: number): boolean => {
    const { value, selectionStart } = input;
    const beyond = by < 0 ? value.slice(0, selectionStart) : value.slice(selectionStart);
    const to = history.at + by;
    const untouched = value === history.entries[history.at];
    if ((beyond.includes("\n") && !untouched) || to < 0 || to > history.entries.length)
      return false;
    if (history.at === history.entries.length) history.unsent = value;
    history.at = to;
    put(history.entries[to] ?? history.unsent);
    return true;
  };

  const onKeyDown = (event: KeyboardEvent) => {
    const input = field.current;
    // Safari ends the composition before it sends the Enter that confirmed it.
    const isForIme = event.isComposing || event.keyCode === IME_KEY_CODE;
    if (!input || isForIme || event.shiftKey) return;
    if (event.key === KEYS.evaluate) {
      event.preventDefault();
      submit(input);
    } else if (event.key === KEYS.olderEntry || event.key === KEYS.newerEntry) {
      if (recall(input, event.key === KEYS.olderEntry ? -1 : 1)) event.preventDefault();
    }
  };

  return (
    <section class="fw-panel fw-repl">
      <h2>REPL</h2>
      <div class="fw-panel-links">
        {transcript.length > 0 && (
          <button
            type="button"
            class="fw-link"
            title="Take these entries off the timeline"
            onClick={() => session.configure({ entries: [] })}
          >
            Clear
          </button>
        )}
        {children}
      </div>
      <div class="fw-scroll" ref={box}>
        <div role="log" aria-label="Transcript">
          {[...transcript, ...pending.map((text) => ({ text }))].map((exchange, at) => (
            <Line key={at} exchange={exchange} notation={state.diagram.notation} />
          ))}
        </div>
        <div class="fw-entry">
          <span class="fw-prompt">{promptOf(frame, state.diagram.notation)}</span>
          <textarea
            ref={field}
            aria-label="REPL"
            rows={text.split("\n").length}
            placeholder={frame ? "Try an expression in this frame" : "Type an expression"}
            autocomplete="off"
            autocapitalize="off"
            autocorrect="off"
            spellcheck={false}
            enterkeyhint="send"
            onInput={(event) => setText(event.currentTarget.value)}
            onKeyDown={onKeyDown}
          />
        </div>
      </div>
    </section>
  );
}

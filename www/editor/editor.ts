// The CodeMirror editor of a session. Load this on demand: it is most of the page's script.

import {
  defaultKeymap,
  history,
  historyKeymap,
  indentSelection,
  toggleComment,
} from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { Compartment, EditorState, Prec } from "@codemirror/state";
import {
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  type ViewUpdate,
} from "@codemirror/view";
import type { Builtin } from "../api/types.ts";
import { KEYS } from "../panels/keys.ts";
import { annotate } from "../session/marks.ts";
import type { Session } from "../session/session.ts";
import { isCurrent, type State } from "../session/state.ts";
import { annotations, setAnnotations } from "./annotations.ts";
import { breakpoints, breakpointsIn, setBreakpoints } from "./breakpoints.ts";
import { completion } from "./completion.ts";
import { scheme } from "./language.ts";
import { lexiconOf } from "./syntax.ts";
import { theme } from "./theme.ts";
import { warnings } from "./warnings.ts";

/** Many keyboard layouts type characters with Alt or Ctrl+Alt, so those keys are not shortcuts. */
const standardKeys = [...defaultKeymap, ...historyKeymap].filter(
  ({ key }) => !/Alt-.$/.test(key ?? ""),
);

/**
 * Mounts an editor in `parent` and keeps it in sync with the session. Returns a function that removes it.
 * Without a `catalogue` of the built-ins, it asks the session for one.
 */
export function mountEditor(
  parent: HTMLElement,
  session: Session,
  catalogue: Builtin[] = [],
): () => void {
  /** The text in the editor. If the session's source differs, another program has been opened. */
  let text = session.state.program.source;
  /** The session's state when the editor was last brought up to date. */
  let shown: State | undefined;
  let scheduled = false;
  /** Whether the last action was typing. If so, an error does not scroll the cursor out of sight. */
  let typing = false;
  let builtins = catalogue;
  const language = new Compartment();

  const fetchBuiltins = async () => {
    if (builtins.length === 0) builtins = await session.builtins();
    return builtins;
  };

  const toggleAt = (editor: EditorView, offset: number) => {
    session.toggleBreakpoint(editor.state.doc.lineAt(offset).number);
    return true;
  };

  const onUpdate = (update: ViewUpdate) => {
    const { state } = update;
    session.cursor = state.selection.main.head;
    if (update.docChanged) {
      typing = !update.transactions.some((change) => change.isUserEvent("input.paste"));
      text = state.doc.toString();
      session.edit(text);
      session.set({ breakpoints: breakpointsIn(state) });
    } else if (update.selectionSet) {
      // Moving the cursor acts as hovering, for readers who have no mouse.
      session.pointAt(session.cursor);
    } else if (update.focusChanged && !update.view.hasFocus) {
      session.pointAt(null);
    }
  };

  const run = () => {
    typing = false;
    void session.run();
    return true;
  };

  const extensions = [
    language.of([]),
    theme,
    history(),
    bracketMatching(),
    highlightSpecialChars(),
    annotations,
    breakpoints,
    warnings(session, fetchBuiltins),
    completion(session, fetchBuiltins),
    placeholder("Type or paste Scheme here"),
    lineNumbers({ domEventHandlers: { click: (editor, line) => toggleAt(editor, line.from) } }),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
    EditorView.updateListener.of(onUpdate),
    EditorView.domEventHandlers({
      mousemove: (event, editor) => session.pointAt(characterAt(editor, event)),
      mouseleave: () => session.pointAt(null),
      beforeinput: insertLines,
      // A dropped file is opened by the page, not pasted as text.
      drop: (event) => (event.dataTransfer?.files.length ?? 0) > 0,
    }),
    Prec.high(
      keymap.of([
        { key: KEYS.run, run },
        {
          key: KEYS.breakpoint,
          run: (editor) => toggleAt(editor, editor.state.selection.main.head),
        },
        { key: KEYS.indent, run: indentSelection, preventDefault: true },
        { key: KEYS.comment, run: toggleComment },
      ]),
    ),
    keymap.of(standardKeys),
  ];
  const editor = new EditorView({ parent, state: EditorState.create({ doc: text, extensions }) });

  const sync = () => {
    scheduled = false;
    const { state } = session;
    if (state.program.source !== text || (shown && shown.opened !== state.opened)) {
      text = state.program.source;
      editor.setState(EditorState.create({ doc: text, extensions }));
      session.cursor = 0;
      shown = undefined;
    }
    const changed = (...keys: (keyof State)[]) => keys.some((key) => shown?.[key] !== state[key]);
    const effects = [];
    if (!shown || lexiconOf(shown) !== lexiconOf(state)) {
      effects.push(language.reconfigure(scheme(lexiconOf(state))));
    }
    if (changed("breakpoints")) effects.push(setBreakpoints.of(state.breakpoints));
    if (changed("view", "refused", "pointed", "asked") && (isCurrent(state) || state.refused)) {
      const annotated = annotate(state);
      effects.push(setAnnotations.of(annotated));
      const mark = annotated.marks.find(({ kind }) => kind === "current" || kind === "error");
      if (changed("view", "refused")) {
        if (mark && (!editor.hasFocus || (!typing && mark.kind === "error"))) {
          reveal(editor, mark.from, 1 / 3);
        } else if (editor.hasFocus && typing) {
          // A notice that appears under the editor may cover the cursor's line.
          reveal(editor, session.cursor, 3 / 4);
        }
      }
    }
    shown = state;
    if (effects.length > 0) editor.dispatch({ effects });
  };
  sync();
  // CodeMirror forbids a dispatch during an update, and the editor's updates change the session.
  const unsubscribe = session.subscribe(() => {
    if (!scheduled) queueMicrotask(sync);
    scheduled = true;
  });
  return () => {
    unsubscribe();
    editor.destroy();
  };
}

/**
 * Treats several lines that arrive at once, from a phone's clipboard bar or dictation, as one
 * paste. The browser would insert them a line at a time, as if they were typed.
 */
function insertLines(event: InputEvent, editor: EditorView): boolean {
  const { inputType, cancelable, data } = event;
  if (inputType !== "insertText" || !cancelable || !data?.includes("\n")) return false;
  // CodeMirror learns of a new selection late, so the DOM's selection is used if it is visible.
  const selection = document.getSelection();
  const range = selection?.rangeCount ? selection.getRangeAt(0) : null;
  const { from, to } =
    range && editor.contentDOM.contains(range.commonAncestorContainer)
      ? {
          from: editor.posAtDOM(range.startContainer, range.startOffset),
          to: editor.posAtDOM(range.endContainer, range.endOffset),
        }
      : editor.state.selection.main;
  const insert = editor.state.toText(data);
  editor.dispatch({
    changes: { from, to, insert },
    selection: { anchor: from + insert.length },
    userEvent: "input.paste",
    scrollIntoView: true,
  });
  return true;
}

/** The offset of the character under the mouse, and null in the blank beside a line. */
function characterAt(editor: EditorView, { clientX: x, clientY: y }: MouseEvent): number | null {
  const near = editor.posAtCoords({ x, y });
  if (near === null) return null;
  const under = [near, near - 1].find((offset) => {
    const box = offset < 0 ? null : editor.coordsForChar(offset);
    return box && box.left <= x && x <= box.right && box.top - 4 <= y && y <= box.bottom + 4;
  });
  return under ?? null;
}

/**
 * If an offset is out of sight, scrolls its line to `fraction` of the editor's height from the top.
 * CodeMirror's `scrollIntoView` would scroll the page too.
 */
function reveal(editor: EditorView, offset: number, fraction: number): void {
  editor.requestMeasure({
    read: () => editor.lineBlockAt(Math.min(offset, editor.state.doc.length)),
    write({ top, bottom }, { scrollDOM }) {
      const { scrollTop, clientHeight } = scrollDOM;
      if (top < scrollTop || bottom + 16 > scrollTop + clientHeight) {
        scrollDOM.scrollTop = top - clientHeight * fraction;
      }
    },
  });
}

// Completion of names, and the line of help under the editor.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  moveCompletionSelection,
  selectedCompletion,
  startCompletion,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import type { EditorState, Extension } from "@codemirror/state";
import { type EditorView, keymap, type Panel, showPanel } from "@codemirror/view";
import { type Token, tokens } from "../api/tokens.ts";
import type { Builtin } from "../api/types.ts";
import { KEYS } from "../panels/keys.ts";
import type { Session } from "../session/session.ts";
import { builtinsIn, helpOf } from "./builtins.ts";
import { type LocalName, type Scope, scopeAt } from "./scope.ts";
import { lexiconOf } from "./syntax.ts";

/** How many characters around the cursor are scanned for binders, so that typing stays fast in a huge source. */
const SCAN_RADIUS = 30_000;

/** Completion and help for the names in scope, those of the run, and the built-ins. */
export function completion(session: Session, fetchBuiltins: () => Promise<Builtin[]>): Extension {
  let table: Builtin[] = [];

  const scopeOf = ({ doc }: EditorState, offset: number): Scope => {
    const from = doc.lineAt(Math.max(0, offset - SCAN_RADIUS)).from;
    return scopeAt(
      doc.sliceString(from, offset + SCAN_RADIUS),
      offset - from,
      lexiconOf(session.state),
    );
  };

  /** The symbol that touches an offset, with its place in the document. */
  const symbolAt = ({ doc }: EditorState, offset: number): Token | undefined => {
    const line = doc.lineAt(offset);
    const start = Math.max(line.from, offset - SCAN_RADIUS);
    for (const token of tokens(doc.sliceString(start, line.to), lexiconOf(session.state))) {
      const [from, to] = [start + token.from, start + token.to];
      if (from > offset) break;
      if (token.kind === "symbol" && offset <= to) return { ...token, from, to };
    }
    return undefined;
  };

  const builtins = (): LocalName[] =>
    builtinsIn(session.state, table).map((entry) => ({ ...entry, help: helpOf(entry) }));

  /** Loaded files, macros and the REPL bind names that the source does not show. */
  const ownNames = (scope: Scope): LocalName[] => [
    ...scope.names,
    ...(session.state.view?.snapshot.frames[0]?.bindings ?? [])
      .filter(({ name }) => !scope.names.some((local) => local.name === name))
      .map(({ name }) => ({ name, usage: name, help: "Bound in the global frame." })),
  ];

  const complete = (context: CompletionContext): CompletionResult | null => {
    const from = symbolAt(context.state, context.pos)?.from ?? context.pos;
    const typed = context.state.sliceDoc(from, context.pos);
    const inText = /comment|string|literal/.test(
      syntaxTree(context.state).resolveInner(context.pos, -1).name,
    );
    if (inText || (typed.length < 2 && !context.explicit)) return null;
    const own = ownNames(scopeOf(context.state, context.pos));
    const shadowed = new Set(own.map(({ name }) => name));
    const options = [...own, ...builtins().filter(({ name }) => !shadowed.has(name))]
      .filter(({ name }) => name.startsWith(typed) && name !== typed)
      .map(({ name }) => ({
        label: name,
        boost: shadowed.has(name) ? 50 : -Math.min(name.length, 50),
      }));
    return { from, options };
  };

  const helpAt = (state: EditorState): LocalName | undefined => {
    const { head } = state.selection.main;
    const scope = scopeOf(state, head);
    const known = [...ownNames(scope), ...builtins()];
    const find = (wanted?: string) => known.find(({ name }) => name === wanted);
    return (
      find(selectedCompletion(state)?.label ?? symbolAt(state, head)?.text) ?? find(scope.operator)
    );
  };

  const helpLine = (): Panel => {
    const dom = Object.assign(document.createElement("div"), { className: "fw-help" });
    const show = (editor: EditorView) => {
      const entry = editor.hasFocus ? helpAt(editor.state) : undefined;
      const usage = Object.assign(document.createElement("code"), { textContent: entry?.usage });
      dom.replaceChildren(...(entry ? [usage, ` ${entry.help}`] : []));
      dom.title = dom.textContent ?? "";
    };
    return {
      dom,
      update({ view, state, startState, focusChanged, selectionSet, docChanged }) {
        if (focusChanged && view.hasFocus) {
          void fetchBuiltins().then((fetched) => {
            table = fetched;
            show(view);
          });
        }
        const browsed = selectedCompletion(state) !== selectedCompletion(startState);
        if (focusChanged || selectionSet || docChanged || browsed) show(view);
      },
    };
  };

  const acceptFirst = (editor: EditorView) =>
    (selectedCompletion(editor.state) !== null || moveCompletionSelection(true)(editor)) &&
    acceptCompletion(editor);

  return [
    // With nothing selected at first, Enter at the end of a name still starts a new line.
    autocompletion({
      override: [complete],
      selectOnOpen: false,
      icons: false,
      interactionDelay: 0,
    }),
    keymap.of([
      { key: KEYS.complete, run: startCompletion },
      { key: KEYS.accept, run: acceptFirst },
    ]),
    showPanel.of(helpLine),
  ];
}

// Shows the warnings of `lint`: each is underlined, and one is spelt out below the editor.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  type Panel,
  showPanel,
  ViewPlugin,
} from "@codemirror/view";
import { MODELS } from "../api/choices.ts";
import type { Builtin } from "../api/types.ts";
import type { Session } from "../session/session.ts";
import { builtinsIn } from "./builtins.ts";
import { lint, type Warning } from "./lint.ts";
import { lexiconOf } from "./syntax.ts";

/** The pause in typing before a check, so that a half-typed name raises no warning. */
const DEBOUNCE_MS = 500;
/** A longer source is not checked, because the check runs on the page's own thread. */
const MAX_CHARACTERS = 200_000;

const setWarnings = StateEffect.define<Warning[]>();

const underlines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { effects, changes }) {
    const given = effects.find((effect) => effect.is(setWarnings));
    if (!given) return decorations.map(changes);
    const underline = ({ from, to, message }: Warning) =>
      Decoration.mark({ class: "fw-mark-warning", attributes: { title: message } }).range(from, to);
    return Decoration.set(given.value.map(underline));
  },
  provide: (field) => [
    EditorView.decorations.from(field),
    showPanel.from(field, ({ size }) => (size > 0 ? messagePanel : null)),
  ],
});

/** Shows the warning on the cursor's line or else the next one, or else the first. */
function messagePanel(editor: EditorView): Panel {
  const dom = Object.assign(document.createElement("div"), { className: "fw-warning" });
  dom.setAttribute("aria-live", "polite");
  const update = () => {
    const { doc, selection } = editor.state;
    const all = editor.state.field(underlines);
    const next = all.iter(doc.lineAt(selection.main.head).from);
    const { from, value } = next.value ? next : all.iter();
    const count = all.size > 1 ? ` (${all.size} in all)` : "";
    const text = `Warning, line ${doc.lineAt(from).number}${count}: ${value?.spec.attributes.title}`;
    if (dom.textContent !== text) dom.textContent = text;
  };
  return { dom, mount: update, update };
}

/** Checks the source when it is opened, and again at each pause in typing. */
export function warnings(session: Session, fetchBuiltins: () => Promise<Builtin[]>): Extension {
  const checker = ViewPlugin.define((editor) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const schedule = () => {
      clearTimeout(timer);
      const own = setTimeout(async () => {
        const builtins = await fetchBuiltins();
        if (timer !== own) return;
        const { state } = session;
        const { doc } = editor.state;
        const found = lint(doc.length > MAX_CHARACTERS ? "" : doc.toString(), {
          lexicon: lexiconOf(state),
          builtins: builtinsIn(state, builtins),
          globals: state.view?.snapshot.frames[0]?.bindings.map(({ name }) => name) ?? [],
          isLexical: state.program.model === MODELS[0],
        });
        if (found.length + editor.state.field(underlines).size === 0) return;
        editor.dispatch({ effects: setWarnings.of(found) });
      }, DEBOUNCE_MS);
      timer = own;
    };
    schedule();
    return {
      update: ({ docChanged }) => void (docChanged && schedule()),
      destroy() {
        clearTimeout(timer);
        timer = undefined;
      },
    };
  });
  return [underlines, checker];
}

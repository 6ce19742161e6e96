// Replaces the plain text box with the editor. It is loaded on demand, and brings CodeMirror and the
// help of the built-ins, which a figure's wasm leaves out.

import { EditorView } from "@codemirror/view";
import { mountEditor } from "../editor/editor.ts";
import { catalogue } from "../generated/catalogue.js";
import type { Session } from "../session/session.ts";

/** Mounts the editor with the box's selection and focus, and returns what unmounts it. */
export function takeOver(box: HTMLTextAreaElement, parent: HTMLElement, session: Session) {
  const selection = { anchor: box.selectionStart, head: box.selectionEnd };
  const hadFocus = box.matches(":focus");
  const unmount = mountEditor(parent, session, catalogue);
  const editor = EditorView.findFromDOM(parent);
  editor?.dispatch({ selection });
  if (hadFocus) editor?.focus();
  return unmount;
}

// The keys of the table in panels/keys.ts, by the part of the page that must have the focus.

import { KEYS } from "../../panels/keys.ts";

type Command = keyof typeof KEYS;

const [PAGE, EDITOR, REPL, PICTURE] = [
  "When you are not typing",
  "In the editor",
  "In the REPL",
  "In the picture",
];

/** Where each command works and what it does. Commands with the same words share a row. */
const USES: Record<Command, [place: string, use: string]> = {
  step: [PAGE, "Step"],
  back: [PAGE, "Back"],
  stop: [PAGE, "Stop"],
  help: [PAGE, "Open this help"],
  run: [EDITOR, "Run"],
  breakpoint: [EDITOR, "Set or clear a breakpoint"],
  indent: [EDITOR, "Indent the selection"],
  comment: [EDITOR, "Comment the selection out or in"],
  complete: [EDITOR, "List the names in scope"],
  accept: [EDITOR, "Take a name from that list, or else leave the editor"],
  evaluate: [REPL, "Evaluate, once the brackets are closed"],
  olderEntry: [REPL, "Recall your entries"],
  newerEntry: [REPL, "Recall your entries"],
  previousItem: [PICTURE, "Go through the frames and bindings"],
  nextItem: [PICTURE, "Go through the frames and bindings"],
  choose: [PICTURE, "The same as a click on it"],
  pan: [PICTURE, "Move the picture"],
  zoomIn: [PICTURE, "Zoom"],
  zoomOut: [PICTURE, "Zoom"],
  fit: [PICTURE, "Fit the whole picture"],
};

const CAPS: Record<string, string> = {
  Mod: /Mac|iP/.test(navigator.platform) ? "⌘" : "Ctrl",
  Escape: "Esc",
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
};

/** The key caps of a row. Its keys share their modifiers, so those are written once. */
function capsOf(keys: string[]): string[] {
  const parts = new Set(keys.flatMap((key) => key.split(/-(?!$)/)));
  return [...parts].map((part) => CAPS[part] ?? part.replace(/^[a-z]$/, part.toUpperCase()));
}

/** The keys of one place, by what they do. */
function rowsOf(place: string): [use: string, keys: string[]][] {
  const rows = new Map<string, string[]>();
  for (const command of Object.keys(USES) as Command[]) {
    const [where, use] = USES[command];
    if (where === place) rows.set(use, (rows.get(use) ?? []).concat(KEYS[command]));
  }
  return [...rows];
}

export function KeyList() {
  return (
    <div class="help-keys">
      {[PAGE, REPL, EDITOR, PICTURE].map((place) => (
        <table key={place}>
          <caption>{place}</caption>
          <tbody>
            {rowsOf(place).map(([use, keys]) => (
              <tr key={use}>
                <th scope="row">{capsOf(keys).map((cap) => [<kbd key={cap}>{cap}</kbd>, " "])}</th>
                <td>{use}</td>
              </tr>
            ))}
          </tbody>
        </table>
      ))}
    </div>
  );
}

// The menu that changes how the diagram is drawn.

import { Choice } from "../panels/Choice.tsx";
import { Menu } from "../panels/Menu.tsx";
import type { PanelProps } from "../panels/use-session.ts";

/** The switches for finished frames and for lists. */
export function OptionsMenu({ session, state: { diagram } }: PanelProps) {
  return (
    <Menu label="Options" icon="switches">
      <Choice
        label="Finished frames"
        value={diagram.finished ?? "faded"}
        options={{ shown: "shown", faded: "faded", hidden: "hidden" }}
        onChange={(finished) => session.set({ diagram: { ...diagram, finished } })}
      />
      <Choice
        label="Lists"
        value={diagram.lists ?? "boxes"}
        options={{ boxes: "boxes and pointers", inline: "inline" }}
        onChange={(lists) => session.set({ diagram: { ...diagram, lists } })}
      />
    </Menu>
  );
}

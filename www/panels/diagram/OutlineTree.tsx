import type { JSX } from "preact";
import { useId, useMemo, useState } from "preact/hooks";
import type { Drawing } from "../../diagram/drawing.ts";
import { type Item, outlineOf } from "../../diagram/outline.ts";
import type { Scene } from "../../diagram/scene/scene.ts";
import { KEYS } from "../keys.ts";

interface Props {
  scene: Scene;
  drawing: Drawing;
  onVisit: (item: Item | null) => void;
  onChoose: (item: Item) => void;
}

/** The outline, with each fold of the picture as an item, so that the keyboard can open it. */
function itemsOf(scene: Scene, { boxes }: Drawing): Item[] {
  const items = outlineOf(scene);
  const listed = new Set(items.map(({ fold }) => fold?.key));
  for (const { id, spots } of boxes) {
    for (const { fold } of spots) {
      if (!fold || listed.has(fold.key)) continue;
      listed.add(fold.key);
      items.push({ key: fold.key, level: 1, box: id, text: `folded: ${fold.text}`, fold });
    }
  }
  return items;
}

/** The diagram for screen readers and the keyboard. Its active item is lit in the picture. */
export function OutlineTree({ scene, drawing, onVisit, onChoose }: Props): JSX.Element {
  const id = useId();
  const items = useMemo(() => itemsOf(scene, drawing), [scene, drawing]);
  const [chosen, setChosen] = useState({ key: "global", index: 0 });
  const found = items.findIndex(({ key }) => key === chosen.key);
  const index = found < 0 ? Math.min(chosen.index, items.length - 1) : found;
  const active = items[index];

  function onKeyDown(event: KeyboardEvent) {
    if (!active || event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
    const moves: Record<string, number> = {
      [KEYS.nextItem]: index + 1,
      [KEYS.previousItem]: index - 1,
      Home: 0,
      End: items.length - 1,
    };
    const to = moves[event.key];
    const next = items[to ?? -1];
    if (event.key === KEYS.choose || event.key === " ") onChoose(active);
    else if (to === undefined) return;
    else if (next) {
      setChosen({ key: next.key, index: to });
      onVisit(next);
    }
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <div
      class="fw-tree"
      role="tree"
      tabIndex={0}
      aria-label="Frames and bindings"
      aria-activedescendant={active && `${id}-${active.key}`}
      onKeyDown={onKeyDown}
      onFocus={() => onVisit(active ?? null)}
      onBlur={() => onVisit(null)}
    >
      {items.map(({ key, level, text, fold }) => (
        // biome-ignore lint/a11y/useFocusableInteractive: the tree holds the focus, and names its active item
        <div
          key={key}
          id={`${id}-${key}`}
          role="treeitem"
          aria-level={level}
          aria-selected={key === active?.key}
          aria-expanded={fold && false}
        >
          {text}
        </div>
      ))}
    </div>
  );
}

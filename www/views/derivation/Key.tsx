// The key to the named environments that are in sight.

import { useLayoutEffect, useRef } from "preact/hooks";
import type { NamedProof } from "../../proof/environments.ts";
import { shorten } from "../../proof/proof.ts";

const MAX_KEY = 60;

/** The entries of the key that the texts mention, themselves or through another entry. */
function keyFor(key: NamedProof["key"], texts: string[]) {
  const namesIn = (text: string) => text.match(/[ρσθη][₀-₉]+/g) ?? [];
  const names = new Set(texts.flatMap(namesIn));
  for (const { name, text } of key.toReversed()) {
    if (names.has(name)) for (const other of namesIn(text)) names.add(other);
  }
  return key.filter(({ name }) => names.has(name));
}

/** Renders nothing if the texts name no environment. */
export function Key({ entries, texts }: { entries: NamedProof["key"]; texts: string[] }) {
  const key = keyFor(entries, texts);
  const list = useRef<HTMLUListElement>(null);
  // The latest entries are those that the tree itself names.
  useLayoutEffect(() => void list.current?.scrollTo(0, list.current.scrollHeight), [key.at(-1)]);
  if (key.length === 0) return null;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so a keyboard must reach it
    <ul aria-label="Key to the environments" tabIndex={0} ref={list}>
      {key.length > MAX_KEY && <li>… {key.length - MAX_KEY} earlier</li>}
      {key.slice(-MAX_KEY).map(({ name, text }) => (
        <li key={name}>
          <span data-part="environment">{name}</span> = {shorten(text, 2000)}
        </li>
      ))}
    </ul>
  );
}

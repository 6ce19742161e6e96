// The built-ins that the program's language sees.

import { languageRow } from "../api/choices.ts";
import type { Builtin } from "../api/types.ts";
import type { State } from "../session/state.ts";

/** The built-ins of the language's libraries. Where a name is in several, the earliest library wins. */
export function builtinsIn({ view, program }: State, table: Builtin[]): Builtin[] {
  const { libraries } = languageRow(view?.snapshot.language ?? program.dialect);
  const ranked = libraries
    .toReversed()
    .flatMap((library) => table.filter((entry) => entry.language === library));
  return [...new Map(ranked.map((entry) => [entry.name, entry])).values()];
}

/** A built-in's line of help, after the name of its language unless it is standard Scheme. */
export function helpOf({ help, language }: Builtin): string {
  const row = languageRow(language);
  return row === languageRow(undefined) ? help : `${row.title}: ${help}`;
}

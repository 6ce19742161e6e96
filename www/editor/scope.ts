// Finds the names that the source binds, by the shapes of the binding forms.

import { DECLARATIONS } from "../api/tables.ts";
import type { Lexicon } from "../api/tokens.ts";
import { descendants, type Form, headOf, readForms } from "./forms.ts";

/** A name that a form binds. */
export interface Binder {
  /** The name where it is bound. */
  symbol: Form;
  help: string;
  /** A procedure's name and parameters, where its definition writes them as a list. */
  header?: Form;
  /** For a name that is bound to a procedure, the offset from which that binding is in scope. */
  procedureFrom?: number;
  isMacro?: boolean;
}

/** A name with its line of help. */
export interface LocalName {
  name: string;
  usage: string;
  help: string;
}

/** The context of an offset in the source. */
export interface Scope {
  /** The names that the source binds there, innermost first. */
  names: LocalName[];
  /** The head of the innermost list. */
  operator: string | undefined;
}

const LAMBDA = /^((named-|case-|match-)?lambda|λ|mu)$/;
const LET = /^((fluid-|match-)?let(rec)?\*?(-values|-syntax)?|do|for\*?(\/.+)?)$/;

const symbolsIn = (form: Form | undefined, help: string): Binder[] =>
  descendants(form).flatMap((symbol) => (/^[^#]/.test(symbol.name ?? "") ? { symbol, help } : []));

/** The names in a parameter list, or in a header after its name. A default value binds none. */
const parametersIn = (items: Form[] = []): Binder[] =>
  items.flatMap((item) => symbolsIn(item.items[0] ?? item, "A parameter."));

/** A header and, if it is curried as in `((f a) b)`, those inside it; then the name. */
function headersIn(target: Form): Form[] {
  const headers = [target];
  for (const { items } of headers) if (items[0]) headers.push(items[0]);
  return headers;
}

function definedBy(form: Form): Binder[] {
  const [keyword, [, target, value]] = [headOf(form), form.items];
  const help = "Defined in this program.";
  const declares = DECLARATIONS.get(keyword);
  if (!declares || declares === "other" || !target) return [];
  if (declares === "names") return symbolsIn(target, help);
  const isProcedure = keyword === "define" && (!target.name || LAMBDA.test(headOf(value)));
  return symbolsIn(headersIn(target).at(-1), help).map((binder) => ({
    ...binder,
    header: target.name ? undefined : target,
    procedureFrom: isProcedure ? 0 : undefined,
    isMacro: declares === "macro",
  }));
}

/** The definitions among some forms, and in any `begin` among them. */
function definitionsIn(forms: Form[] = []): Binder[] {
  const spliced = [...forms];
  for (const form of spliced) {
    if (headOf(form) === "begin") for (const item of form.items) spliced.push(item);
  }
  return spliced.flatMap((form) =>
    form.isQuoted ? [] : [...definedBy(form), ...variantsOf(form)],
  );
}

function boundByClauses(keyword: string, clauses?: Form): Binder[] {
  return (clauses?.items ?? []).flatMap((clause) => {
    const [target = clause, value] = clause.items;
    const isProcedure = /^let(rec)?\*?$/.test(keyword) && LAMBDA.test(headOf(value));
    return symbolsIn(target, `Bound by ${keyword}.`).map((binder) => ({
      ...binder,
      procedureFrom: isProcedure ? clauses?.to : undefined,
      isMacro: keyword.endsWith("-syntax"),
    }));
  });
}

/** The constructors that a `define-type` or a `define-datatype` defines. */
function variantsOf(form: Form): Binder[] {
  if (!/^define-(data)?type$/.test(headOf(form))) return [];
  return form.items.slice(2).flatMap((header) => {
    const [symbol] = header.items;
    return symbol?.name ? { symbol, header, help: "A variant, with its fields." } : [];
  });
}

function variablesOf(form: Form): Binder[] {
  const [keyword, [, first, second]] = [headOf(form), form.items];
  if (!first) return [];
  const declares = DECLARATIONS.get(keyword);
  if (declares === "name" || declares === "macro" || keyword === "named-lambda") {
    return headersIn(first).flatMap(({ items }) => parametersIn(items.slice(1)));
  }
  if (/^(lambda|λ|mu|receive|let\/[ce]c)$/.test(keyword)) {
    return parametersIn(first.name ? [first] : first.items);
  }
  if (keyword === "local") return definitionsIn(first.items);
  if (keyword === "guard") return symbolsIn(first.items[0], "Bound by guard.");
  if (!LET.test(keyword)) return [];
  if (first.name) {
    const label = {
      symbol: first,
      help: `The name of this ${keyword}.`,
      procedureFrom: second?.to,
    };
    // Each iteration of a named let rebinds its variables, so their initial values prove nothing.
    const variables = boundByClauses(keyword, second).map(({ symbol, help }) => ({ symbol, help }));
    return [label, ...variables];
  }
  const clauses = keyword.endsWith("/fold") ? [first, second] : [first];
  return clauses.flatMap((list) => boundByClauses(keyword, list));
}

/** The names that a list binds for the code inside it: its definitions, then its variables. */
export const bindersOf = (form: Form): Binder[] =>
  definitionsIn(form.items).concat(variablesOf(form));

/** The scope at an offset. The name that is being typed there is left out. */
export function scopeAt(text: string, offset: number, lexicon: Lexicon): Scope {
  const around = [readForms(text, lexicon)];
  for (const { items } of around) {
    const inner = items.find(({ name, from, to }) => !name && from < offset && offset < to);
    if (inner) around.push(inner);
  }
  const names = new Map<string, LocalName>();
  for (const { symbol, help, header = symbol } of around.toReversed().flatMap(bindersOf)) {
    const { name = "", from, to } = symbol;
    if (names.has(name) || (from <= offset && offset <= to)) continue;
    names.set(name, { name, usage: text.slice(header.from, Math.min(header.to, to + 200)), help });
  }
  const operator = around.slice(1).findLast(({ items }) => items.length > 0)?.items[0]?.name;
  return { names: [...names.values()], operator };
}

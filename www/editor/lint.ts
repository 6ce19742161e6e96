// Finds tests that are the bare name of a procedure, as in `(cond (> x 0 'pos) …)`. Such code is legal, so the
// evaluator cannot report it. A false alarm is worse than a miss, so any name or form whose meaning is not certain from
// the text is skipped.

import type { Lexicon } from "../api/tokens.ts";
import type { Builtin } from "../api/types.ts";
import { descendants, type Form, headOf, readForms } from "./forms.ts";
import { type Binder, bindersOf } from "./scope.ts";

/** A range of the source, with a message about it. */
export interface Warning {
  from: number;
  to: number;
  message: string;
}

/** Facts about names that are not in the source. */
export interface Context {
  lexicon: Lexicon;
  builtins: Builtin[];
  /** The names in the global frame. A prelude or a loaded file may have bound them. */
  globals: string[];
  /** If false, a caller's variable may be in scope in the procedure that it calls. */
  isLexical: boolean;
}

/** The built-in forms whose parts are code or variables. Others may hold data or patterns. */
const CODE_FORM =
  /^(define(-values)?|begin0?|(named-)?lambda|λ|let(rec)?\*?(-values)?|let\/[ce]c|do|for\*?(\/.+)?|if0?|cond|else|and|or|when|unless|set!|local|receive|guard|parameterize|delay|cons-stream|stream-cons|with-handlers|module\+|check-(expect|equal\?|true|false))$/;
/** The forms whose clauses start with data or a pattern, each with the index of its first clause. */
const FIRST_CLAUSE = new Map([
  ["case", 2],
  ["match", 2],
  ["match*", 2],
  ["match-lambda", 1],
  ["case-lambda", 1],
]);

/** A chain of scopes, innermost first. */
interface Scope {
  binders: Map<string, Binder[]>;
  outer?: Scope;
}

function extend(outer: Scope | undefined, added: Binder[]): Scope | undefined {
  const binders = new Map<string, Binder[]>();
  for (const binder of added) {
    const { name = "" } = binder.symbol;
    binders.set(name, [...(binders.get(name) ?? []), binder]);
  }
  return binders.size > 0 ? { binders, outer } : outer;
}

function lookUp(scope: Scope | undefined, name: string): Binder[] | undefined {
  let at = scope;
  while (at && !at.binders.has(name)) at = at.outer;
  return at?.binders.get(name);
}

/** The parts of a built-in form that are used only for their truth. */
function testsOf({ items }: Form, keyword: string, isTest: boolean): Form[] {
  const operands = items.slice(1);
  if (/^(if|when|unless|not)$/.test(keyword)) return operands.slice(0, 1);
  if (keyword === "and" || keyword === "or") return isTest ? operands : operands.slice(0, -1);
  const clauses = keyword === "cond" ? operands : keyword === "do" ? operands.slice(1, 2) : [];
  return clauses.flatMap(({ items }) => (items[1]?.name === "=>" ? [] : (items[0] ?? [])));
}

/** The warnings for a source, in order. A top-level form that is still unclosed has none. */
export function lint(source: string, context: Context): Warning[] {
  const root = readForms(source, context.lexicon);
  // A name with several meanings is a procedure only if each of them is.
  const builtins = new Map<string, "procedure" | "keyword" | "constant">();
  for (const { name, keyword, usage } of context.builtins) {
    if ((builtins.get(name) ?? "procedure") !== "procedure") continue;
    builtins.set(name, keyword ? "keyword" : usage.startsWith("(") ? "procedure" : "constant");
  }
  for (const name of context.globals) builtins.set(name, "constant");

  /** The names that may be assigned, or be bound in a way that the text does not show. */
  const uncertain = new Set<string | undefined>();
  for (const form of descendants(root)) {
    if (!/^(set!(-values)?|fluid-let)$/.test(headOf(form))) continue;
    for (const { name } of descendants(form.items[1])) uncertain.add(name);
  }

  const found: Form[] = [];
  const tests = new Set<Form>();
  const top = extend(undefined, bindersOf(root));
  const work = root.items.filter(({ to }) => to < Infinity).map((form) => ({ form, scope: top }));
  for (const { form, scope } of work) {
    if (form.isQuoted) continue;
    const name = form.name ?? headOf(form);
    const binders = lookUp(scope, name);
    const meaning = binders ? undefined : builtins.get(name);
    if (form.name) {
      const isProcedure = ({ procedureFrom = Infinity }: Binder) => procedureFrom <= form.from;
      if (tests.has(form) && (binders?.every(isProcedure) ?? meaning === "procedure")) {
        found.push(form);
      }
      continue;
    }
    if (name && (binders ? binders.some(({ isMacro }) => isMacro) : !meaning)) {
      // This may be a macro, which may define or assign its operands.
      for (const item of form.items) uncertain.add(item.name ?? headOf(item));
      continue;
    }
    const firstClause = meaning === "keyword" ? FIRST_CLAUSE.get(name) : undefined;
    if (meaning === "keyword" && !firstClause && !CODE_FORM.test(name)) continue;
    if (meaning) for (const test of testsOf(form, name, tests.has(form))) tests.add(test);
    const enter = (parts: Form[], added: Binder[]) => {
      const inner = extend(scope, added);
      for (const part of parts) work.push({ form: part, scope: inner });
      if (context.isLexical) return;
      for (const { symbol, procedureFrom } of added) {
        if (procedureFrom === undefined) uncertain.add(symbol.name);
      }
    };
    enter(form.items.slice(0, firstClause), bindersOf(form));
    for (const clause of firstClause ? form.items.slice(firstClause) : []) {
      const variables = descendants(clause.items[0]).map((symbol) => ({ symbol, help: "" }));
      enter(clause.items.slice(1), bindersOf(clause).concat(variables));
    }
  }
  return found
    .filter(({ name }) => !uncertain.has(name))
    .sort((a, b) => a.from - b.from)
    .map(({ name, from, to }) => ({
      from,
      to,
      message: `The test here is the procedure ${name} itself, which is always true. A call needs brackets of its own: (${name} …).`,
    }));
}

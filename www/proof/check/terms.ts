// Expressions, values and environments for the checker. Equal terms are the same object.

import { type TokenKind, tokenAt } from "../../api/tokens.ts";
import { ProofError } from "../proof.ts";

interface Base {
  id: number;
  text: string;
  /** Whether it is, or contains, a procedure. */
  hasProcedure: boolean;
}

/** A symbol or a literal, spelt as the evaluator prints it. */
export type Atom = Base & { kind: "atom"; token: TokenKind };
/** A list, whose `tail` is not itself one. */
export type List = Base & { kind: "list"; items: Term[]; tail?: Term };
/** `⟨λ (x) b , σ⟩`. Without an `env` it is `↺`: the environment that binds it. */
export type Closure = Base & { kind: "closure"; code: Term[]; env?: Env };
/** `{x ↦ v, …}` */
export type Env = Base & { kind: "env"; bindings: Map<string, Term> };
/** Anything that a judgement is made of. */
export type Term =
  | Atom
  | List
  | Closure
  | Env
  | (Base & { kind: "vector"; items: Term[] })
  | (Base & { kind: "builtin"; name: string });

/**
 * The fuel for interning, in characters of keys, beyond what `refuel` adds. Some short texts, such
 * as `(a . (a . …))`, make many long terms.
 */
const FUEL = 2_000_000;

const ids = (terms: Term[]) => terms.map(({ id }) => id).join();
const anyProcedure = (terms: Term[]) => terms.some((term) => term.hasProcedure);
/** Unlike `join`, + builds a rope, so nested terms take linear memory. */
const spaced = (terms: Term[]) =>
  terms.reduce((text, term, i) => (i > 0 ? `${text} ` : "") + term.text, "");

/** Whether a term is an exact integer. */
export const isInteger = (term: Term) => term.kind === "atom" && /^-?\d+$/.test(term.text);

export const isSymbol = (term?: Term): term is Atom =>
  term?.kind === "atom" && term.token === "symbol";

/** The items of a proper list. */
export const itemsOf = (term?: Term) =>
  term?.kind === "list" && !term.tail ? term.items : undefined;

/** A closure's named parameters, and its rest parameter if it has one. */
export const parametersOf = ({ code: [list] }: Closure): [Term[], Term?] =>
  list?.kind === "list" ? [list.items, list.tail] : [[], list];

/** Thrown for a text that would take far more work than its length suggests. */
export class TooLarge extends ProofError {}

/** Makes terms and interns them, so that `===` compares them. */
export class Terms {
  /** Each atom's term by its spelling, or null if the reader refused it. */
  readonly atoms = new Map<string, Term | null>();
  readonly #known = new Map<string, Term>();
  #fuel = FUEL;

  /** Adds the fuel that reading a text of this length may need. */
  refuel(length: number): void {
    this.#fuel += 5 * length;
  }

  #intern<T extends Term>(key: string, make: (id: number) => T): T {
    this.#fuel -= key.length;
    if (this.#fuel < 0) {
      this.#fuel = FUEL;
      throw new TooLarge("it is too large");
    }
    const term = (this.#known.get(key) as T | undefined) ?? make(this.#known.size);
    this.#known.set(key, term);
    return term;
  }

  /** The atom that is printed as `text`. */
  atom(text: string): Atom {
    return this.#intern(`a${text}`, (id) => {
      return { kind: "atom", id, text, token: tokenAt(text, 0).kind, hasProcedure: false };
    });
  }

  truth(value: boolean): Atom {
    return this.atom(value ? "#t" : "#f");
  }

  /** A list. A tail that is a list is spliced in. */
  list(items: Term[], tail?: Term): Term {
    if (tail?.kind === "list") return this.list(items.concat(tail.items), tail.tail);
    if (tail && items.length === 0) return tail;
    return this.#intern<List>(`l${ids(items)}.${tail?.id}`, (id) => {
      const isQuote = !tail && items.length === 2 && items[0] === this.atom("quote");
      const end = tail ? ` . ${tail.text})` : ")";
      const text = isQuote ? `'${items[1]?.text}` : `(${spaced(items)}${end}`;
      const hasProcedure = anyProcedure(items) || tail?.hasProcedure === true;
      return { kind: "list", id, text, hasProcedure, items, tail };
    });
  }

  vector(items: Term[]): Term {
    const text = `#(${spaced(items)})`;
    const term = { kind: "vector", text, hasProcedure: anyProcedure(items), items } as const;
    return this.#intern(`v${ids(items)}`, (id) => ({ ...term, id }));
  }

  /** `⟨car⟩` */
  builtin(name: string): Term {
    const term = { kind: "builtin", text: `⟨${name}⟩`, hasProcedure: true, name } as const;
    return this.#intern(`b${name}`, (id) => ({ ...term, id }));
  }

  /** A closure of parameters and a body. */
  closure(code: Term[], env?: Env): Closure {
    return this.#intern(`c${ids(code)}.${env?.id}`, (id) => {
      const text = `⟨λ ${spaced(code)} , ${env?.text ?? "↺"}⟩`;
      return { kind: "closure", id, text, hasProcedure: true, code, env };
    });
  }

  /** An environment. Of two bindings of a name, the later wins. */
  env(entries: [string, Term][]): Env {
    const sorted = [...new Map(entries)].sort(([a], [b]) => (a < b ? -1 : 1));
    return this.#intern(`e${sorted.map(([name, { id }]) => `${name} ${id}`).join(" ")}`, (id) => {
      let text = "";
      for (const [name, value] of sorted) text += `${text && ", "}${name} ↦ ${value.text}`;
      return { kind: "env", id, text: `{${text}}`, hasProcedure: false, bindings: new Map(sorted) };
    });
  }

  /** A body of several forms as one expression. */
  sequence(body: Term[]): Term {
    return body[0] && body.length === 1 ? body[0] : this.list([this.atom("begin"), ...body]);
  }

  /** ρ(x) */
  find(env: Env, name: string): Term | undefined {
    const value = env.bindings.get(name);
    return value?.kind === "closure" && !value.env ? this.closure(value.code, env) : value;
  }

  /** ρ[x ↦ v, …]: a new frame, which the closures of ρ do not see. */
  extend(env: Env, added: [string, Term][]): Env {
    const kept = [...env.bindings].map(([name, value]): [string, Term] => [
      name,
      this.find(env, name) ?? value,
    ]);
    return this.env(kept.concat(added));
  }

  /** ρ with one more definition in the same frame. A closure of ρ that is bound here sees itself, as `↺`. */
  define(env: Env, name: string, value: Term): Env {
    const isRecursive = value.kind === "closure" && value.env === env;
    return this.env([...env.bindings, [name, isRecursive ? this.closure(value.code) : value]]);
  }
}

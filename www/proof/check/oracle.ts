// The checker's oracle: it asks the real reader what an atom means, and the real machine what a built-in returns.

import { IRREPRODUCIBLE } from "../../api/calculator.ts";
import { atomsIn, isOpaque, readPrinted } from "./notation.ts";
import { quote, Unverifiable } from "./protocol.ts";
import { isSymbol, itemsOf, parametersOf, type Term, type Terms } from "./terms.ts";

/** Runs each program on a new machine. An answer is its value as `write` prints it, null or `IRREPRODUCIBLE`. */
export type Calculator = (programs: string[]) => Promise<(string | null)[]>;

/** The outcome of applying a built-in. */
export interface Application {
  /** Each closure that it called, in order, followed by the arguments. */
  calls: Term[][];
  /** Absent if it failed, or called a closure when the results had run out. */
  value?: Term;
  /** Whether it changed an operand. */
  mutates: boolean;
}

/**
 * Applies `procedure` to `operands`, and answers with an `Application`. A closure among them is a
 * stub that logs its call and returns the next of `results`, so its body is never evaluated here.
 * Procedures are printed as the symbols that `labels` gives.
 */
const HARNESS = `
  (define (show x)
    (cond ((pair? x) (cons (show (car x)) (show (cdr x))))
          ((vector? x) (list->vector (show (vector->list x))))
          ((eq? x (void)) '⟨void⟩)
          ((procedure? x) (cdr (or (assq x labels) '(x . ⟨unknown⟩))))
          (else x)))
  (define (written) (let ((port (open-output-string))) (write operands port) (get-output-string port)))
  (define before (written))
  (define calls '())
  (define stop #f)
  (define (call entry)
    (set! calls (cons (show entry) calls))
    (if (null? results) (stop '()) (let ((next (car results))) (set! results (cdr results)) next)))
  (define value (call/cc (lambda (k) (set! stop k) (list (apply procedure operands)))))
  (cons* (reverse calls) (string=? before (written)) (show value))`;

/** A boolean or a small integer, which has no identity and cannot be changed. */
const IMMEDIATE = /^(#[tf]|-?\d{1,9})$/;
const isImmediate = (term: Term) => term.kind === "atom" && IMMEDIATE.test(term.text);

/**
 * The program for one application. Terms do not show which objects are identical, so with `shares`
 * all values that look alike are one object, and without it none are.
 */
function programFor(operator: Term, operands: Term[], results: Term[], shares: boolean) {
  const [builtins, definitions, labels]: [string[], string[], string[]] = [[], [], []];
  const variables = new Map<string, string>();
  const labelled = new Map<string, Term>();
  let dependsOnSharing = false;
  const construct = (term: Term, label: string): string => {
    if (term.kind === "builtin") return term.name;
    if (term.kind === "vector") return `(vector ${all(term.items)})`;
    if (term.kind === "list") {
      return `(cons* ${all(term.items)} ${term.tail ? build(term.tail) : "'()"})`;
    }
    if (term.kind === "closure") {
      const [names, rest] = parametersOf(term);
      const list = names.map((_, index) => `p${index}`).join(" ");
      const formals = rest ? (list ? `(${list} . rest)` : "rest") : `(${list})`;
      return `(lambda ${formals} (call (cons* '${label} ${list} ${rest ? "rest" : "'()"})))`;
    }
    if (term.text === "#<void>") return "(void)";
    if (term.kind === "atom" && !isOpaque(term.text)) return `'${term.text}`;
    throw new Unverifiable(`The checker cannot rebuild the value ${quote(term)}.`);
  };
  const build = (term: Term): string => {
    if (isImmediate(term) || isSymbol(term as Term | undefined)) return `'${term.text}`;
    // Closures look alike if their code does: a later definition changes how one is written.
    const key = term.kind === "closure" ? term.code.map(({ id }) => id).join("-") : `${term.id}`;
    const known = variables.get(key);
    if (known && (shares || term.kind === "builtin")) return known;
    dependsOnSharing ||= known !== undefined || term.kind === "closure";
    const label = `⟨${key}:${term.id}⟩`;
    const expression = construct(term, label);
    // The two programs name their stubs differently, in case the built-in reads a name.
    const name = `${shares ? "shared" : "copy"}${builtins.length + definitions.length}`;
    variables.set(key, name);
    if (term.kind === "builtin") builtins.push(`(${name} ${expression})`);
    else definitions.push(`(define ${name} ${expression})`);
    if (term.kind === "builtin" || term.kind === "closure") {
      labelled.set(label, term);
      labels.push(`(cons ${name} '${label})`);
    }
    return name;
  };
  const all = (terms: Term[]) => terms.map(build).join(" ");
  const given = `(define results (list ${all(results)})) (define operands (list ${all(operands)}))
    (define procedure ${build(operator)}) (define labels (list ${labels.join(" ")}))`;
  // The proof's names are evaluated outside the body, where the harness cannot capture them.
  const source = `(let (${builtins.join(" ")}) ${definitions.join(" ")} ${given} ${HARNESS})`;
  return { source, labelled, dependsOnSharing };
}

/** Answers the questions about one proof's terms, and caches the answers. */
export class Oracle {
  readonly #applications = new Map<string, Application>();

  constructor(
    readonly terms: Terms,
    readonly calculator: Calculator,
  ) {}

  /** Normalizes the atoms of some texts through the real reader, so that `2/4` and `1/2` become one term. */
  async readAtoms(texts: string[]): Promise<void> {
    const unread = atomsIn(texts).filter((atom) => !this.terms.atoms.has(atom));
    // One unreadable atom fails its whole batch, which is then split in two.
    for (let batches = [unread]; batches[0]?.length; ) {
      const answers = await this.calculator(batches.map((atoms) => `'(${atoms.join(" ")})`));
      batches = batches.flatMap((atoms, index) => {
        const read = itemsOf(readPrinted(this.terms, answers[index] ?? "()"));
        if (read?.length !== atoms.length && atoms.length > 1) {
          return [atoms.slice(0, atoms.length >> 1), atoms.slice(atoms.length >> 1)];
        }
        for (const [at, atom] of atoms.entries()) this.terms.atoms.set(atom, read?.[at] ?? null);
        return [];
      });
    }
  }

  /**
   * Applies a built-in, given the `results` of the closures that it will call. Throws an
   * `Unverifiable` if the terms do not settle the outcome.
   */
  async apply(operator: Term, operands: Term[], results: Term[] = []): Promise<Application> {
    const key = [operator, ...operands, undefined, ...results].map((term) => term?.id).join();
    const application =
      this.#applications.get(key) ??
      (await this.#applyToImmediates(operator, operands)) ??
      (await this.#applyInHarness(operator, operands, results));
    this.#applications.set(key, application);
    return application;
  }

  /** Most applications take and give immediates, and compiling the harness would be most of their time. */
  async #applyToImmediates(operator: Term, operands: Term[]): Promise<Application | undefined> {
    if (operator.kind !== "builtin" || !operands.every(isImmediate)) return undefined;
    const texts = operands.map(({ text }) => text).join(" ");
    // The `let` refuses a keyword as the operator, and `list` refuses more than one value.
    const [answer] = await this.calculator([`(let ((f ${operator.name})) (list (f ${texts})))`]);
    const value = answer?.slice(1, -1) ?? "";
    if (!IMMEDIATE.test(value)) return undefined;
    return { calls: [], value: this.terms.atom(value), mutates: false };
  }

  async #applyInHarness(operator: Term, operands: Term[], results: Term[]): Promise<Application> {
    const { terms } = this;
    const { source, labelled, dependsOnSharing } = programFor(operator, operands, results, false);
    const other = dependsOnSharing ? [programFor(operator, operands, results, true).source] : [];
    const answers = await this.calculator([source, ...other]);
    const name = operator.text.slice(1, -1);
    if (answers.includes(IRREPRODUCIBLE)) {
      throw new Unverifiable(`The checker cannot work out what ${name} gives here.`);
    }
    if (new Set(answers.map((answer) => answer?.replace(/:\d+⟩/g, ""))).size > 1) {
      throw new Unverifiable(`${name} asks whether two objects are one, which values do not show.`);
    }
    const answer = answers[0] ?? "()";
    const parts = itemsOf(
      readPrinted(terms, answer, labelled.set("⟨void⟩", terms.atom("#<void>"))),
    );
    if (!parts || answer.includes("⟨unknown⟩")) {
      throw new Unverifiable(`${name} makes a value that the rules cannot write.`);
    }
    const [calls, isIntact, value] = parts;
    return {
      calls: (itemsOf(calls) ?? []).map((call) => itemsOf(call) ?? []),
      value,
      mutates: isIntact === terms.truth(false),
    };
  }
}

// An exercise: a solution that the learner rebuilds from its conclusion, and the marking of answers.

import { atomsIn, type Judgement, readJudgement, readTerms } from "./check/notation.ts";
import { type Calculator, Oracle } from "./check/oracle.ts";
import { type Env, parametersOf, type Term, Terms } from "./check/terms.ts";
import {
  CALLERS_ENVIRONMENT,
  describeDifference,
  isCallersEnvironment,
} from "./check/wrong-environment.ts";
import {
  type CompactProof,
  inlineEnvironments,
  type NamedProof,
  nameEnvironments,
} from "./environments.ts";
import { partsOf } from "./format/parts.ts";
import { fold, type Proof, ProofError, parentsIn, preorder, subproofs } from "./proof.ts";

/** The blanks of a judgement, in the order in which evaluation determines them. */
export const BLANKS = ["environment", "rule", "value"] as const;

export type Blank = (typeof BLANKS)[number];

/** The blanks that are filled, each as the judgement's number, a colon and the blank. */
export type Filled = ReadonlySet<string>;

/** The rules of the core language, with what each is for. */
const CORE_RULES: Record<string, string> = {
  Var: "a variable",
  Int: "an integer",
  Neg: "(- e)",
  Add: "(+ a b)",
  "If0-True": "an if0 whose test is 0",
  "If0-False": "an if0 whose test is not 0",
  Let: "a let",
  Lam: "a λ expression",
  App: "the call of a closure",
};

const MAX_JUDGEMENTS = 150;

/** Converts ASCII spellings, such as `{x -> 1}` and `<lambda (x) x, rho1>`, to the notation. */
function normalizeNotation(answer: string): string {
  return answer
    .replace(/([{[,]\s*[^\s{}[\](),=:]+?)\s*(?:\|?->|→|=|:)/g, "$1 ↦ ")
    .replace(/(?:ρ|\brho)_?(\d*)(?![a-z])/g, (_, n) => `ρ${n}`)
    .replace(/ρ[₀-₉]+/g, (name) => name.normalize("NFKC"))
    .replace(/<\s*(?=λ|lambda)/g, "⟨")
    .replace(/(\}|\]|↺|ρ\d*)\s*>/g, "$1⟩");
}

/** The exercise of one derivation. Judgements are numbered from 0, each before its premises. */
export class Exercise {
  /** The rules to choose from. */
  readonly rules: string[];
  /** The blanks that start out filled: the root's environment and value. */
  readonly given: Filled = new Set(["0:environment", "0:value"]);
  /** Every blank, in the order in which evaluation would fill them. */
  readonly order: [node: number, blank: Blank][];
  readonly #terms = new Terms();
  readonly #named: NamedProof;
  readonly #shown: Proof[];
  readonly #nodes: Proof[];
  readonly #parents: Map<Proof, Proof>;
  readonly #names = new Map<string, Env>();

  /** Throws a `ProofError` where the derivation is too large to do by hand. */
  constructor(solution: CompactProof) {
    const size = preorder(solution.root).length;
    if (size > MAX_JUDGEMENTS) {
      throw new ProofError(
        `This derivation has ${size} judgements, and an exercise may have ${MAX_JUDGEMENTS}. Try a smaller expression.`,
      );
    }
    const root = inlineEnvironments(solution);
    this.#nodes = preorder(root);
    this.#parents = parentsIn(root);
    this.#named = nameEnvironments(solution);
    this.#shown = preorder(this.#named.root);
    this.rules = [
      ...new Set([...Object.keys(CORE_RULES), ...this.#nodes.map((n) => n.rule).sort()]),
    ];
    const mentions = this.#named.key.map(({ index }) => `\0${index}\0`);
    const list = inlineEnvironments({
      ...solution,
      root: { rule: "", premises: mentions, conclusion: "" },
    });
    for (const [i, { name }] of this.#named.key.entries()) {
      const [env] = readTerms(this.#terms, `${list.premises[i]}`);
      if (env?.kind === "env") this.#names.set(name.normalize("NFKC"), env);
    }
    // The evaluator printed the solution, so an answer made of its atoms need not wait for the reader.
    const printed = [
      ...this.#nodes.map(({ conclusion }) => conclusion),
      "ρ lambda",
      ...this.#names.keys(),
    ];
    for (const atom of atomsIn(printed)) this.#terms.atoms.set(atom, this.#terms.atom(atom));
    this.order = fold<[number, Blank][]>(root, (node, above) => {
      const n = this.#nodes.indexOf(node);
      const inner = above.flatMap((blanks) => (typeof blanks === "string" ? [] : blanks));
      return [[n, "environment"], [n, "rule"], ...inner, [n, "value"]];
    });
  }

  /** Marks an answer: null if it is right, and otherwise a sentence on the mistake. */
  async mark(
    number: number,
    blank: Blank,
    answer: string,
    calculator: Calculator,
  ): Promise<string | null> {
    const node = this.#nodes[number] as Proof;
    if (blank === "rule") {
      if (answer === node.rule) return null;
      if (answer.split("-")[0] === node.rule.split("-")[0] && answer.startsWith("If")) {
        return `Not ${answer}: work out the value of the test first.`;
      }
      const use = Object.hasOwn(CORE_RULES, answer)
        ? `is for ${CORE_RULES[answer]}`
        : "does not fit";
      return `${answer} ${use}. Look at the outermost form of the expression.`;
    }
    const own = this.#judgement(node);
    const parent = this.#parents.get(node) ?? node;
    const defaultEnv = blank === "value" ? own.env : this.#judgement(parent).env;
    let given: Term[];
    try {
      const text = answer.startsWith('"') ? answer : normalizeNotation(answer);
      await new Oracle(this.#terms, calculator).readAtoms([text]);
      given = readTerms(this.#terms, text, new Map([...this.#names, ["ρ", defaultEnv]]));
    } catch (error) {
      if (error instanceof ProofError) return `That cannot be read: ${error.message}.`;
      throw error;
    }
    const term = given.length === 1 ? given[0] : undefined;
    if (blank === "value") return this.#markValue(node, term);
    if (term?.kind !== "env") return "An environment is written {x ↦ 1, y ↦ 2}, or ρ[y ↦ 2].";
    // A learner need not tell an environment from an empty frame on top of it.
    if (this.#terms.extend(term, []) === this.#terms.extend(own.env, [])) return null;
    const premise = { ...own, parameters: this.#parameters(parent, node) };
    if (isCallersEnvironment(this.#terms, premise, defaultEnv, term)) return CALLERS_ENVIRONMENT;
    const [right, wrong] = [own.env, term].map((env) => this.#terms.extend(env, [])) as [Env, Env];
    return `Not that environment. ${describeDifference(this.#terms, right, wrong)}`;
  }

  /** The tree as far as it is filled in, with its key, and the number of each of its nodes. */
  progress(filled: Filled): NamedProof & { numbers: Map<Proof, number> } {
    const numbers = new Map<Proof, number>();
    const root = fold<Proof>(this.#named.root, (node, premises) => {
      const number = this.#shown.indexOf(node);
      const has = (blank: Blank) => filled.has(`${number}:${blank}`);
      const parts = partsOf(node.conclusion).map(([text, role]) =>
        (role === "environment" || role === "value") && !has(role) ? "?" : text,
      );
      const isSettled =
        BLANKS.every(has) &&
        subproofs(node).every((p) => filled.has(`${this.#shown.indexOf(p)}:value`));
      const above = premises.map((p) => (typeof p === "string" && !isSettled ? "…" : p));
      const copy: Proof = has("rule")
        ? { rule: node.rule, premises: above, conclusion: parts.join(""), span: node.span }
        : { rule: "?", premises: [], conclusion: parts.join(""), span: node.span };
      numbers.set(copy, number);
      return copy;
    });
    return { root, numbers, key: this.#named.key };
  }

  #judgement(node: Proof): Judgement {
    return readJudgement(this.#terms, node.conclusion);
  }

  #markValue(node: Proof, given: Term | undefined): string | null {
    const { value } = this.#judgement(node);
    if (
      given === value ||
      (given && this.#terms.list([this.#terms.atom("quote"), value]) === given)
    ) {
      return null;
    }
    if (value.kind === "closure") {
      const hasCode =
        given?.kind === "closure" && this.#terms.closure(given.code, value.env) === value;
      return hasCode
        ? "The code is right, but a closure keeps the environment in which its λ was evaluated."
        : "The value is a closure. Write it as ⟨λ (x) body , environment⟩.";
    }
    if (node.rule === "Var")
      return "Not that value. Look the name up in this judgement's environment.";
    const source =
      subproofs(node).length > 0 ? "the values of its premises" : "the expression itself";
    return `Not that value. It follows from ${source}.`;
  }

  /** If `node` is the body of a closure that `parent` calls, the bindings of its parameters. */
  #parameters(parent: Proof, node: Proof): [string, Term][] | undefined {
    if (!/^(App|Prim)/.test(parent.rule)) return undefined;
    const { env, expression } = this.#judgement(node);
    const premises = subproofs(parent);
    for (const earlier of premises.slice(0, premises.indexOf(node))) {
      const { value } = this.#judgement(earlier);
      if (value.kind !== "closure" || this.#terms.sequence(value.code.slice(1)) !== expression)
        continue;
      const names = parametersOf(value)
        .flat()
        .map((name) => name?.text);
      return [...env.bindings].filter(([name]) => names.includes(name));
    }
    return undefined;
  }
}

// The inference rules, as the checker applies them. Only atoms and built-ins get their meaning from the real evaluator.

import type { Judgement } from "./notation.ts";
import type { Oracle } from "./oracle.ts";
import { quote, type RuleSteps, RuleViolation, Unverifiable } from "./protocol.ts";
import {
  type Env,
  isInteger,
  isSymbol,
  itemsOf,
  parametersOf,
  type Term,
  type Terms,
} from "./terms.ts";

/** The rule that fits a judgement, and the value that it gives. */
export interface Conclusion {
  rule: string;
  value: Term;
  /** Why the value could not be worked out, and was taken from the judgement instead. */
  unverifiable?: Unverifiable;
}

type Rule = (oracle: Oracle, env: Env, operands: Term[]) => RuleSteps<Conclusion>;

function malformed(): never {
  throw new RuleViolation("No rule covers this expression: it is not well formed.");
}

async function* body(terms: Terms, rule: string, env: Env, parts: Term[]): RuleSteps<Conclusion> {
  if (parts.length === 0) return { rule, value: terms.atom("#<void>") };
  return { rule, value: yield { env, expression: terms.sequence(parts) } };
}

function clausesOf(clauses: Term[] | undefined): [Term, ...Term[]][] {
  return (clauses ?? malformed()).map((clause) => {
    const [first, ...rest] = itemsOf(clause) ?? [];
    return first && rest[0]?.text !== "=>" ? [first, ...rest] : malformed();
  });
}

const ifRule = (name: string, special: string): Rule =>
  async function* (oracle, env, [test, then, ...otherwise]) {
    const { terms } = oracle;
    if (!test || !then || otherwise.length > 1) malformed();
    const value = yield { env, expression: test };
    let isSpecial = value.text === special;
    if (name === "If0" && !isInteger(value)) {
      const { value: isZero } = await oracle.apply(terms.builtin("zero?"), [value]);
      if (!isZero)
        throw new RuleViolation(`if0 needs a number, but its test gives ${quote(value)}.`);
      isSpecial = isZero === terms.truth(true);
    }
    if (!isSpecial) yield { condition: [value, terms.atom("≠"), terms.atom(special)] };
    const holds = isSpecial === (name === "If0");
    return yield* body(
      terms,
      `${name}-${holds ? "True" : "False"}`,
      env,
      holds ? [then] : otherwise,
    );
  };

const whenRule = (rule: string): Rule =>
  async function* ({ terms }, env, [test = malformed(), ...parts]) {
    const holds = (yield { env, expression: test }) !== terms.truth(false);
    return yield* body(terms, rule, env, holds === (rule === "When") ? parts : []);
  };

const andOrRule = (rule: string): Rule =>
  async function* ({ terms }, env, operands) {
    let value: Term = terms.truth(rule === "And");
    for (const expression of operands) {
      value = yield { env, expression };
      if ((value === terms.truth(false)) === (rule === "And")) break;
    }
    return { rule, value };
  };

const letRule = (kind: string): Rule =>
  async function* ({ terms }, env, operands) {
    const label = kind === "Let" && isSymbol(operands[0]) ? operands[0] : undefined;
    const [list, ...parts] = operands.slice(label ? 1 : 0);
    const clauses = clausesOf(itemsOf(list));
    const bound: [string, Term][] = [];
    let inner = kind === "Letrec" || clauses.length === 0 ? terms.extend(env, []) : env;
    for (const [name, expression, more] of clauses) {
      if (!isSymbol(name) || !expression || more) malformed();
      const value = yield { env: inner, expression };
      if (kind === "Let*") inner = terms.extend(inner, [[name.text, value]]);
      else if (kind === "Letrec") inner = terms.define(inner, name.text, value);
      else bound.push([name.text, value]);
    }
    if (parts.length === 0 || new Map(bound).size < bound.length) malformed();
    if (label) {
      const frame = terms.extend(env, []);
      const code = [terms.list(clauses.map(([name]) => name)), ...parts];
      inner = terms.define(frame, label.text, terms.closure(code, frame));
    }
    if (kind === "Let") inner = terms.extend(inner, bound);
    return yield* body(terms, label ? "Named-Let" : kind, inner, parts);
  };

async function* beginRule({ terms }: Oracle, outer: Env, parts: Term[]): RuleSteps<Conclusion> {
  let [env, rule] = [outer, "Begin"];
  let value: Term = terms.atom("#<void>");
  for (const part of parts) {
    let [head, target, ...rest] = itemsOf(part) ?? [];
    if (head?.text !== "define") {
      value = yield { env, expression: part };
      continue;
    }
    for (; target?.kind === "list"; target = target.items[0]) {
      const parameters = terms.list(target.items.slice(1), target.tail);
      rest = [terms.list([terms.atom("λ"), parameters, ...rest])];
    }
    if (!isSymbol(target) || !rest[0] || rest.length > 1) malformed();
    env = terms.define(env, target.text, yield { env, expression: rest[0] });
    [rule, value] = ["Define", terms.atom("#<void>")];
  }
  return { rule, value };
}

async function* condRule({ terms }: Oracle, env: Env, clauses: Term[]): RuleSteps<Conclusion> {
  for (const [test, ...parts] of clausesOf(clauses)) {
    if (test.text === "else") return yield* body(terms, "Cond", env, parts);
    const value = yield { env, expression: test };
    if (value === terms.truth(false)) continue;
    return parts.length > 0 ? yield* body(terms, "Cond", env, parts) : { rule: "Cond", value };
  }
  return yield* body(terms, "Cond", env, []);
}

async function* caseRule(oracle: Oracle, env: Env, operands: Term[]): RuleSteps<Conclusion> {
  const [{ terms }, [key = malformed(), ...clauses]] = [oracle, operands];
  const value = yield { env, expression: key };
  const [data, ...parts] =
    clausesOf(clauses).find(([data]) => data.text === "else" || itemsOf(data)?.includes(value)) ??
    [];
  // A key that looks like a datum need not be `eqv?` to it; if so, this is unverifiable.
  if (data && data.text !== "else") await oracle.apply(terms.builtin("eqv?"), [value, value]);
  return yield* body(terms, "Case", env, parts as Term[]);
}

const FORMS = new Map<string, Rule>([
  ["if0", ifRule("If0", "0")],
  ["if", ifRule("If", "#f")],
  ["when", whenRule("When")],
  ["unless", whenRule("Unless")],
  ["and", andOrRule("And")],
  ["or", andOrRule("Or")],
  ["let", letRule("Let")],
  ["let*", letRule("Let*")],
  ["letrec", letRule("Letrec")],
  ["letrec*", letRule("Letrec")],
  ["begin", beginRule],
  ["cond", condRule],
  ["case", caseRule],
]);

/** The call of a closure, whose one premise is its body. */
async function* callClosure(
  terms: Terms,
  [closure = malformed(), ...values]: Term[],
): RuleSteps<Term> {
  if (closure.kind !== "closure" || !closure.env) {
    throw new RuleViolation(`The operator's value must be a closure, but it is ${quote(closure)}.`);
  }
  const [names, rest] = parametersOf(closure);
  if (values.length < names.length || (!rest && values.length > names.length)) {
    throw new RuleViolation(
      `The closure has ${names.length} parameter(s), but gets ${values.length}.`,
    );
  }
  const parameters = names.map((name, i): [string, Term] => [name.text, values[i] as Term]);
  if (rest) parameters.push([rest.text, terms.list(values.slice(names.length))]);
  const env = terms.extend(closure.env, parameters);
  return yield { env, expression: terms.sequence(closure.code.slice(1)), parameters };
}

/** The call of a built-in, whose premises are the bodies of the closures that it calls. */
async function* callBuiltin(oracle: Oracle, values: Term[], results: Term[]): RuleSteps<Term> {
  const [{ terms }, [operator = malformed(), ...operands]] = [oracle, values];
  const name = operator.text.slice(1, -1);
  const { calls, value, mutates } = await oracle.apply(operator, operands, results);
  if (mutates) throw new RuleViolation(`${name} makes a change, but the rules have no store.`);
  for (const call of calls) yield* callClosure(terms, call);
  if (value) return value;
  const call = quote(terms.list([terms.atom(name), ...operands]));
  throw new RuleViolation(
    `${call} has no value: ${name} is not bound here, or fails on these operands.`,
  );
}

async function* applicationRule(
  oracle: Oracle,
  goal: Judgement,
  premiseValues: Term[],
): RuleSteps<Conclusion> {
  const [{ terms }, { env }, parts] = [oracle, goal, itemsOf(goal.expression) ?? []];
  const [head] = parts;
  const isDirect = isSymbol(head) && !env.bindings.has(head.text);
  const values: Term[] = isDirect ? [terms.builtin(head.text)] : [];
  for (const expression of parts.slice(values.length)) values.push(yield { env, expression });
  const [operator, ...operands] = values;
  if (operator?.kind !== "builtin")
    return { rule: "App", value: yield* callClosure(terms, values) };
  const { name } = operator;
  const results = premiseValues.slice(operands.length + (isDirect ? 0 : 1));
  let [value, unverifiable]: [Term, Unverifiable?] = [goal.value];
  try {
    value = yield* callBuiltin(oracle, values, results);
  } catch (error) {
    // Unless the premises depend on the built-in, the rest of the rule can still be checked.
    if (!(error instanceof Unverifiable) || results.length > 0) throw error;
    unverifiable = error;
  }
  if (name === "apply" && operands[0]?.kind === "closure")
    return { rule: "Apply", value, unverifiable };
  let rule = isDirect ? "Prim" : "App-Prim";
  let result = [terms.list([terms.atom(name), ...operands])];
  if (isDirect && name === "-" && operands.length === 1) [rule, result] = ["Neg", [value]];
  if (isDirect && name === "+" && operands.length === 2) {
    [rule, result] = ["Add", operands.toSpliced(1, 0, terms.atom("+"))];
  }
  yield { condition: [terms.atom("v"), terms.atom("="), ...result] };
  return { rule, value, unverifiable };
}

/** Runs the one rule that fits a judgement. `premiseValues` are the values that the node's premises claim. */
export async function* applyRule(
  oracle: Oracle,
  goal: Judgement,
  premiseValues: Term[],
): RuleSteps<Conclusion> {
  const [{ terms }, { env, expression }] = [oracle, goal];
  if (isSymbol(expression)) {
    const value = terms.find(env, expression.text);
    if (!value) {
      const lookup = await oracle.apply(terms.builtin("values"), [terms.builtin(expression.text)]);
      if (lookup.value) return { rule: "Builtin", value: lookup.value };
      throw new RuleViolation(
        `${quote(expression)} is not bound in ${quote(env)}, nor is it a built-in.`,
      );
    }
    yield { condition: [env, terms.list([expression]), terms.atom("="), value] };
    return { rule: "Var", value };
  }
  if (expression.hasProcedure || expression.kind === "env") malformed();
  if (expression.kind !== "list" || expression.items.length === 0) {
    const rule = isInteger(expression) ? "Int" : /^#[tf]$/.test(expression.text) ? "Bool" : "Const";
    return { rule, value: expression };
  }
  const [head, ...operands] = itemsOf(expression) ?? malformed();
  const keyword = isSymbol(head) && !env.bindings.has(head.text) ? head.text : "";
  if (keyword === "quote") {
    return { rule: "Quote", value: (operands.length === 1 && operands[0]) || malformed() };
  }
  if (keyword === "λ" || keyword === "lambda") {
    return { rule: "Lam", value: operands[1] ? terms.closure(operands, env) : malformed() };
  }
  return yield* FORMS.get(keyword)?.(oracle, env, operands) ??
    applicationRule(oracle, goal, premiseValues);
}

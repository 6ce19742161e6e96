//! Hints for an argument of the wrong type: arguments in the wrong order, a built-in that is meant
//! for another type, an item where a list belongs.

use super::context::{form_text, subforms, text, texts};
use crate::builtins::{Builtin, builtin};
use crate::compile::Op;
use crate::expand::Parameter;
use crate::machine::Vm;
use crate::number::Number;
use crate::syntax::{Datum, Origin, Syntax};
use crate::value::{Kind, Value};

/// The types that hints tell apart.
#[derive(Clone, Copy, PartialEq)]
enum Type {
    Procedure,
    List,
    Number,
    Text,
    Symbol,
    Char,
    Vector,
    Table,
    Other,
}

use Type::{Char, List, Symbol, Text, Vector};

impl Type {
    /// The type that a word of a usage line stands for, and its noun. `None` where any will do.
    fn of_parameter(word: &str) -> Option<(Type, &'static str)> {
        Some(match word {
            "procedure" | "thunk" | "combine" => (Type::Procedure, "procedure"),
            "test" | "keep?" | "drop?" | "less?" | "test?" | "same?" => {
                (Type::Procedure, "procedure")
            }
            "list" | "pairs" | "pair" => (List, "list"),
            "index" => (Type::Number, "index"),
            "count" | "start" | "end" | "size" => (Type::Number, "number"),
            "string" => (Text, "string"),
            "vector" => (Vector, "vector"),
            "table" => (Type::Table, "table"),
            _ => return None,
        })
    }

    fn noun(self) -> &'static str {
        match self {
            List => "lists",
            Text => "strings",
            Symbol => "symbols",
            Char => "characters",
            Vector => "vectors",
            _ => "such values",
        }
    }
}

/// A built-in, a type that it does not take, and its counterpart for that type. The type is that
/// of the first argument, or of all of them if the built-in takes any number.
const COUNTERPARTS: &[(&str, Type, &str)] = &[
    ("+", Text, "string-append"),
    ("+", List, "append"),
    ("=", Text, "string=?"),
    ("=", Symbol, "eq?"),
    ("=", Char, "char=?"),
    ("<", Text, "string<?"),
    (">", Text, "string>?"),
    ("<=", Text, "string<=?"),
    (">=", Text, "string>=?"),
    ("<", Char, "char<?"),
    (">", Char, "char>?"),
    ("<=", Char, "char<=?"),
    (">=", Char, "char>=?"),
    ("string=?", Symbol, "eq?"),
    ("string=?", Char, "char=?"),
    ("char=?", Text, "string=?"),
    ("append", Text, "string-append"),
    ("append", Vector, "vector-append"),
    ("string-append", List, "append"),
    ("length", Text, "string-length"),
    ("length", Vector, "vector-length"),
    ("string-length", List, "length"),
    ("vector-length", List, "length"),
    ("list-ref", Text, "string-ref"),
    ("list-ref", Vector, "vector-ref"),
    ("vector-ref", List, "list-ref"),
    ("string-ref", List, "list-ref"),
];

/// The learner's call of the built-in that failed.
struct FailedCall<'a> {
    builtin: &'static Builtin,
    operator: &'a Syntax,
    operands: &'a [Syntax],
    /// The type of each operand, where it is known.
    types: Vec<Option<Type>>,
}

impl FailedCall<'_> {
    fn are_all(&self, wanted: Type) -> bool {
        self.types.iter().all(|&found| found == Some(wanted))
    }

    /// The call with two operands exchanged, if exactly one such exchange fits the usage line.
    fn swapped(&self) -> Option<String> {
        let usage = self.builtin.usage();
        let words: Vec<_> =
            usage.split([' ', '[', ']', '(', ')']).filter(|w| !w.is_empty()).skip(1).collect();
        let wanted = |at: usize| Type::of_parameter(words.get(at)?);
        let fits = |types: &[Option<Type>]| {
            let clashes = |(at, found): (usize, &Option<Type>)| {
                wanted(at).zip(*found).is_some_and(|((wanted, _), found)| wanted != found)
            };
            !types.iter().enumerate().any(clashes)
        };
        let count = self.types.len();
        let pairs = (0..count).flat_map(|second| (0..second).map(move |first| (first, second)));
        let repairs = pairs.filter(|&(first, second)| {
            let mut types = self.types.clone();
            types.swap(first, second);
            // An operand that moves to a typed place must be known to belong there.
            let belongs = |at: usize| wanted(at).is_none() || types[at].is_some();
            let is_named =
                |at: usize| words.get(at).is_some_and(|&word| word != "more" && word != "...");
            is_named(second) && belongs(first) && belongs(second) && fits(&types)
        });
        let [(first, second)] = repairs.take(2).collect::<Vec<_>>()[..] else { return None };
        let place = ["first", "second", "third"].get(first).filter(|_| !fits(&self.types))?;
        let mut operands = texts(self.operands);
        operands.swap(first, second);
        let (name, noun) =
            (text(self.operator), wanted(first).map_or(words[first], |found| found.1));
        Some(format!("{name} takes the {noun} {place}: {}.", form_text(&name, &operands)))
    }

    fn counterpart(&self) -> Option<String> {
        let is_variadic = self.builtin.max == usize::MAX;
        let row = COUNTERPARTS.iter().find(|&&(name, given, _)| {
            name == self.builtin.name
                && match is_variadic {
                    true => self.types.len() > 1 && self.are_all(given),
                    false => self.types[0] == Some(given),
                }
        });
        let (values, other) = match row {
            Some(&(_, given, other)) => (given.noun(), other),
            None if self.builtin.name == "=" && self.are_comparable() => ("other values", "equal?"),
            None => return None,
        };
        Some(format!("For {values}, use {other}: {}.", form_text(other, &texts(self.operands))))
    }

    /// Whether there are two operands that `equal?` was likely to have been meant for. A list
    /// beside a number more likely lacks a `car`, and a procedure its call.
    fn are_comparable(&self) -> bool {
        match self.types[..] {
            [Some(Type::Procedure), _] | [_, Some(Type::Procedure)] => false,
            [Some(Type::Number), other] | [other, Some(Type::Number)] => other == Some(Symbol),
            [_, _] => true,
            _ => false,
        }
    }

    /// The hint for `(+ "n is " n)`.
    fn text_plus_number(&self) -> Option<String> {
        let operand = |(operand, found): (&Syntax, &Option<Type>)| match found {
            Some(Text) => Some(text(operand)),
            Some(Type::Number) => Some(form_text("number->string", &[text(operand)])),
            _ => None,
        };
        let is_written = self.operands.iter().any(|o| matches!(o.datum(), Datum::Str(_)));
        let operands =
            self.operands.iter().zip(&self.types).map(operand).collect::<Option<Vec<_>>>()?;
        (self.builtin.name == "+" && is_written && operands.len() > 1)
            .then(|| format!("To join text, write {}.", form_text("string-append", &operands)))
    }

    /// The usage line, where the order of the operands may be wrong but their types are not known.
    fn usage(&self) -> Option<String> {
        let is_open = self.types.len() > 1 && self.types.contains(&None);
        is_open.then(|| format!("It is used as {}.", self.builtin.usage()))
    }

    /// The hint for `(append xs 3 ys)`.
    fn item_among_lists(&self) -> Option<String> {
        let is_item = |found: Option<Type>| found.is_some_and(|found| found != List);
        let (_, leading) = self.types.split_last().filter(|_| self.builtin.name == "append")?;
        if !leading.iter().copied().any(is_item) || self.types.iter().copied().all(is_item) {
            return None;
        }
        let operand = |(operand, &found): (&Syntax, &Option<Type>)| match is_item(found) {
            true => form_text("list", &[text(operand)]),
            false => text(operand),
        };
        let operands: Vec<_> = self.operands.iter().zip(&self.types).map(operand).collect();
        let repaired = form_text(&text(self.operator), &operands);
        Some(format!("append joins lists, so put an item in a list of its own: {repaired}."))
    }
}

impl Vm {
    /// The hint for the built-in `reported_name`, which needed `wanted` (in its own words) and not `got`.
    pub(super) fn wrong_type_hint(
        &self,
        reported_name: &str,
        wanted: &str,
        got: Value,
    ) -> Option<String> {
        if got == Value::VOID {
            let hint =
                "display, set!, a one-armed if and a cond with no true clause all give no value.";
            return Some(hint.into());
        }
        let call = self.failed_call(got);
        let operands = call.as_ref().map_or(&[][..], |call| call.operands);
        let is_got =
            |operand: &&Syntax| operand.name().and_then(|n| self.value_named(n)) == Some(got);
        let is_numeric = wanted.contains("number") || wanted.contains("integer");
        let compares_symbols =
            call.as_ref().is_some_and(|call| call.builtin.name == "=" && call.are_all(Symbol));
        self.mistaken_builtin(got)
            .or_else(|| self.empty_call_as_in_c())
            .or_else(|| self.rest_parameter_hint(operands.iter().find(is_got)?))
            .or_else(|| self.unquote_hint(got))
            .or_else(|| self.quoted_variable(got).filter(|_| is_numeric && !compares_symbols))
            .or_else(|| call.as_ref()?.swapped())
            .or_else(|| self.numeral_hint(got, call.as_ref()).filter(|_| is_numeric))
            .or_else(|| call.as_ref()?.counterpart())
            .or_else(|| call.as_ref()?.text_plus_number())
            .or_else(|| call.as_ref()?.item_among_lists())
            .or_else(|| self.value_hint(wanted, is_numeric, got).map(Into::into))
            .or_else(|| call.as_ref().filter(|call| call.builtin.name == reported_name)?.usage())
    }

    /// The hint for a built-in that reports a wrong argument in words of its own.
    pub(super) fn argument_order_hint(&self) -> Option<String> {
        self.empty_call_as_in_c().or_else(|| self.failed_call(Value::UNSET)?.swapped())
    }

    /// The hint for `(display f())`, which passes the procedure and an empty list.
    fn empty_call_as_in_c(&self) -> Option<String> {
        let is_empty = |operand: &&Syntax| matches!(operand.items(), Some([]));
        self.learner_site()?
            .items()?
            .iter()
            .filter(is_empty)
            .find_map(|list| self.call_as_in_c(list))
    }

    /// A hint that depends only on the rejected value.
    fn value_hint(&self, wanted: &str, is_numeric: bool, got: Value) -> Option<&'static str> {
        Some(match self.type_of(got) {
            _ if got == Value::NIL => wanted
                .contains("pair")
                .then_some("Test for the end of the list with null? before taking it apart.")?,
            _ if self.cx.heap.is(got, Kind::Promise) => {
                "A promise must be forced first: use force, or stream-cdr on a stream."
            }
            Type::Procedure => {
                "To use a procedure's result, call it: put parentheses around it and its arguments."
            }
            Type::Number if wanted.contains("string") => {
                "Turn a number into a string with number->string."
            }
            Symbol if wanted.contains("string") => {
                "Turn a symbol into a string with symbol->string."
            }
            List if is_numeric => {
                "To use the items of a list, take them out with car, or use apply."
            }
            List if wanted == "a list" => {
                "A list ends in (). cons onto something that is not a list makes a dotted pair."
            }
            _ => return None,
        })
    }

    /// A string of digits where a number belongs. `(+ "1" "2")` could be meant in two ways.
    fn numeral_hint(&self, got: Value, call: Option<&FailedCall>) -> Option<String> {
        let digits: String = self.cx.heap.text(got)?.iter().take(100).collect();
        Number::parse(&digits, 10).ok()??;
        let other = call.filter(|call| call.are_all(Text)).and_then(FailedCall::counterpart);
        let hint = "Turn a string into a number with string->number.";
        Some(other.map_or(hint.into(), |other| format!("{hint} {other}")))
    }

    /// The hint for `(+ 'x 1)`, or an item of `'(x y)`, where `x` is a variable that holds a number.
    fn quoted_variable(&self, got: Value) -> Option<String> {
        let name = self.cx.symbols.name(got.as_symbol()?);
        self.names_in_scope().find(|known| known.0 == &**name && self.is_numeric(name))?;
        let (operator, operands) = self.learner_site()?.items()?.split_first()?;
        let unquoted = |operand| Syntax::operand_of(operand, "quote").filter(|o| o.is_named(name));
        let hint = "A quote stops evaluation, so a quoted name is a symbol and not its value";
        if !operands.iter().any(|operand| unquoted(operand).is_some()) {
            return Some(format!("{hint}. For a list of values, use list."));
        }
        let operands: Vec<_> = operands.iter().map(|o| text(unquoted(o).unwrap_or(o))).collect();
        Some(format!("{hint}: write {}.", form_text(&text(operator), &operands)))
    }

    /// The `,x` of `'(1 ,x)`.
    fn unquote_hint(&self, got: Value) -> Option<String> {
        let head = self.cx.symbols.name(self.cx.heap.pair(got)?.0.as_symbol()?);
        (&**head == "unquote")
            .then(|| "A comma is evaluated only under a backquote. Write ` in place of '.".into())
    }

    /// The hint for a `match` that no clause fits, if a pattern has commas under a plain quote.
    pub(super) fn quoted_pattern_hint(&self) -> Option<String> {
        let clauses = self.learner_site()?.items()?.iter().skip(1);
        let mut patterns = clauses.filter_map(|clause| clause.head()).flat_map(subforms);
        let has_comma =
            |data: &&Syntax| subforms(data).any(|part| part.operand_of("unquote").is_some());
        let data = patterns.find_map(|pattern| pattern.operand_of("quote").filter(has_comma))?;
        Some(format!(
            "Under a quote the commas bind nothing. Start the pattern with a backquote: `{}.",
            text(data)
        ))
    }

    /// The `x` of `((lambda x (* x x)) 3)`, which holds a list of one argument.
    pub(super) fn rest_parameter_hint(&self, variable: &Syntax) -> Option<String> {
        let (frame, slot) = self.local_named(variable.name()?)?;
        let (_, Value::NIL) = self.cx.heap.pair(self.cx.heap.slot(frame, slot))? else {
            return None;
        };
        let scope = self.scope_of(frame);
        let lambda = self.program.forms_around(scope.span).pop().filter(|_| scope.is_call())?;
        let [head, parameter, body @ ..] = lambda.items()? else { return None };
        (parameter.span() == scope.variables[slot].span && !body.is_empty()).then(|| {
            let name = text(parameter);
            let repaired = form_text(&text(head), &[vec![format!("({name})")], texts(body)].concat());
            format!(
                "Without brackets around it, {name} gets a list of all the arguments. For one argument, write {repaired}."
            )
        })
    }

    /// Whether a procedure may call its argument at a position.
    pub(super) fn calls_argument(&self, procedure: Value, position: usize) -> bool {
        if let Some(entry) = procedure.as_builtin().map(builtin) {
            let usage = entry.usage();
            let wanted = usage.trim_end_matches(')').split(' ').nth(position + 1);
            return wanted
                .and_then(Type::of_parameter)
                .is_some_and(|found| found.0 == Type::Procedure);
        }
        let number = self.cx.heap.mark(procedure) as usize;
        let code = &self.program.code.procedures[number];
        match code.parameters.get(position) {
            Some(Parameter::Required) => {}
            other => return other.is_some(),
        }
        let name = &self.program.expander.scopes[code.scope].variables[position].name;
        let body = self.cx.procedures[number].source.items().unwrap_or(&[]).iter().skip(2);
        body.flat_map(subforms).any(|part| match part.items() {
            Some([head, ..]) if head.is_named(name) => true,
            // It may hand the argument on to a built-in such as `map`.
            Some([head, operands @ ..]) => {
                operands.iter().position(|o| o.is_named(name)).is_some_and(|at| {
                    let callee =
                        self.procedure_named(head).filter(|callee| callee.as_builtin().is_some());
                    callee.is_some_and(|callee| self.calls_argument(callee, at))
                })
            }
            _ => false,
        })
    }

    /// The learner's own call of the built-in that has refused `got`.
    fn failed_call(&self, got: Value) -> Option<FailedCall<'_>> {
        let activation = self.learner_activation()?;
        let instruction = self.instruction(activation.at);
        let site = instruction.site.as_ref().filter(|site| site.origin() != Origin::System)?;
        let (operator, operands) = site.items()?.split_first()?;
        let callee = self.procedure_named(operator)?;
        let is_call =
            matches!(instruction.op, Op::Call { count, .. } if count as usize == operands.len());
        if !is_call || !(1..=8).contains(&operands.len()) {
            return None;
        }
        // A built-in written in Rust leaves its arguments on the stack. Those of one written in Scheme may be gone, so
        // their types are inferred from the operands' syntax.
        let start = activation.values.len().saturating_sub(operands.len() + 1);
        let types = match activation.values[start..].split_first() {
            Some((&found, values)) if found == callee && activation.at == self.state.pc => {
                values.iter().map(|&value| Some(self.type_of(value))).collect()
            }
            _ => {
                let mut types: Vec<_> = operands.iter().map(|o| self.evident_type(o)).collect();
                let refused = (got != Value::UNSET).then(|| self.type_of(got));
                let is_accounted_for = types.contains(&refused);
                let mut unknown = types.iter_mut().filter(|found| found.is_none());
                if let (Some(only), None, false) =
                    (unknown.next(), unknown.next(), is_accounted_for)
                {
                    *only = refused;
                }
                types
            }
        };
        Some(FailedCall { builtin: builtin(callee.as_builtin()?), operator, operands, types })
    }

    fn type_of(&self, value: Value) -> Type {
        let heap = &self.cx.heap;
        match heap.kind(value) {
            _ if heap.is_procedure(value) => Type::Procedure,
            _ if value.is_pair() || value == Value::NIL => List,
            _ if heap.as_number(value).is_some() => Type::Number,
            _ if heap.text(value).is_some() => Text,
            _ if value.as_symbol().is_some() => Symbol,
            _ if value.as_char().is_some() => Char,
            Some(Kind::Vector) => Vector,
            Some(Kind::Table) => Type::Table,
            _ => Type::Other,
        }
    }

    /// The type of an operand that is a literal, a variable, a `lambda` or a call of `list`.
    fn evident_type(&self, operand: &Syntax) -> Option<Type> {
        let quoted = operand.operand_of("quote");
        Some(match (quoted.unwrap_or(operand).datum(), quoted) {
            (Datum::Symbol(_), Some(_)) => Symbol,
            (Datum::List(..), Some(_)) => List,
            (Datum::Symbol(ident), None) => self.type_of(self.value_named(ident.name())?),
            (Datum::List(items, _), None) => match items.first()?.name()? {
                "lambda" | "λ" => Type::Procedure,
                "list" | "cons" => List,
                _ => return None,
            },
            (Datum::Number(_), _) => Type::Number,
            (Datum::Str(_), _) => Text,
            (Datum::Char(_), _) => Char,
            (Datum::Vector(_), _) => Vector,
            _ => Type::Other,
        })
    }
}

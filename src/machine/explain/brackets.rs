//! Hints for brackets in the wrong place: a call written as in C, infix arithmetic, a list without
//! its quote, and a pair too many or too few.

use super::context::{form_text, subforms, text, texts};
use super::notation::without_commas;
use crate::builtins::{arity_of, table};
use crate::expand::find_keyword;
use crate::machine::Vm;
use crate::syntax::{Datum, Syntax};
use crate::value::Value;

/// The operators that other languages write between their operands, loosest binding first.
const INFIX: [&[&str]; 4] = [
    &["<", ">", "=", "<=", ">=", "eq?", "eqv?", "equal?"],
    &["+", "-"],
    &["*", "/", "modulo", "remainder", "quotient"],
    &["expt"],
];
/// The most items of an infix expression that is put in order.
const MAX_INFIX: usize = 31;

fn precedence(item: &Syntax) -> Option<usize> {
    INFIX.iter().position(|level| level.iter().any(|name| item.is_named(name)))
}

/// `a + b * c` in prefix form, if operands and operators alternate.
fn prefix_form(items: &[Syntax]) -> Option<String> {
    if let [only] = items {
        return Some(text(only));
    }
    let alternates =
        items.iter().zip(0..).all(|(item, at)| precedence(item).is_some() == (at % 2 == 1));
    if !alternates || items.len().is_multiple_of(2) || items.len() > MAX_INFIX {
        return None;
    }
    let last = (1..items.len()).step_by(2).rev().min_by_key(|&at| precedence(&items[at]))?;
    let operator = text(&items[last]);
    let is_chain = items.iter().skip(1).step_by(2).all(|item| item.is_named(&operator));
    let operands = match precedence(&items[last]) {
        _ if is_chain && operator.len() <= 2 => items.iter().step_by(2).map(text).collect(),
        // No one operator says `a < b <= c`.
        Some(0) if items[..last].iter().any(|item| precedence(item) == Some(0)) => return None,
        _ => vec![prefix_form(&items[..last])?, prefix_form(&items[last + 1..])?],
    };
    Some(form_text(&operator, &operands))
}

/// The arguments in the brackets of `f(a, b)` or `f(n - 1)`.
fn arguments_in(list: &[Syntax]) -> Vec<String> {
    prefix_form(list)
        .filter(|_| list.len() > 1)
        .map_or_else(|| without_commas(list), |one| vec![one])
}

/// Whether an expression has no identifiers, so that quoting it gives the data that it looks like.
fn is_data(syntax: &Syntax) -> bool {
    subforms(syntax).all(|part| part.ident().is_none())
}

/// Whether a list follows a name with no space, as in `f(x)`.
fn is_adjacent(name: &Syntax, list: &Syntax) -> bool {
    name.ident().is_some() && list.items().is_some() && name.span().end == list.span().start
}

/// The hint for `(if x > 0 1 2)`, `(if > x 0 1 2)` or `(if null? xs 1 2)`.
pub(super) fn unbracketed_test(malformed: &Syntax) -> Option<String> {
    let [test @ .., _, _] = malformed.operands_of(&["if"])? else { return None };
    let is_comparison = |item: &Syntax| precedence(item) == Some(0);
    let is_unary =
        |item: &Syntax| ["not", "null?", "empty?", "zero?"].contains(&item.name().unwrap_or(""));
    let repaired = match test {
        [a, operator, b] | [operator, a, b] if is_comparison(operator) => {
            form_text(&text(operator), &[text(a), text(b)])
        }
        [operator, a] if is_unary(operator) => form_text(&text(operator), &[text(a)]),
        _ => return None,
    };
    Some(format!("The test needs parentheses of its own, with the operator first: {repaired}."))
}

fn call_in_c_hint(name: &Syntax, arguments: &[String]) -> String {
    let name = text(name);
    format!("A call has its name inside the parentheses: {}.", form_text(&name, arguments))
}

impl Vm {
    /// The hint for a call whose operator is `value`, which is no procedure.
    pub(super) fn not_procedure_hint(&self, value: Value, call: &Syntax) -> Option<String> {
        let items = call.items()?;
        let (head, others) = items.split_first()?;
        let infix = || {
            let repaired = prefix_form(items).filter(|_| items.len() > 1)?;
            Some(format!("Scheme puts the operator first: {repaired}."))
        };
        self.call_as_in_c(call)
            .or_else(infix)
            .or_else(|| self.shadowed_builtin(head))
            .or_else(|| self.bracketed_arguments(call))
            .or_else(|| self.rest_parameter_hint(head))
            .or_else(|| match (head.datum(), others) {
                _ if value.as_symbol().is_some() => self.quoted_operator(items),
                (Datum::Symbol(_), []) => Some(format!(
                    "Parentheses mean a call. For the value alone, write {} without them.",
                    text(head)
                )),
                (_, []) => Some(self.extra_pair(call, head)),
                (Datum::Symbol(_), [operand]) => self.signed_operand(head, operand),
                (Datum::Symbol(_), _) => None,
                (Datum::List(..), _) if head.operand_of("quote").is_none() => {
                    self.missing_begin(value, call)
                }
                (_, [operand]) if self.is_signed(head) => self.signed_operator(call, operand),
                _ => Some(self.list_hint(call)),
            })
    }

    /// The hint for `f(3)`, where `list` is the `(3)`.
    pub(super) fn call_as_in_c(&self, list: &Syntax) -> Option<String> {
        let siblings = match self.program.ancestors(list)?.pop() {
            Some(outer) => outer.items()?,
            None => self.program.texts[list.span().source as usize].forms.as_ref().ok()?,
        };
        let name = siblings.iter().find(|name| is_adjacent(name, list))?;
        let arguments = arguments_in(list.items()?);
        let procedure = self.procedure_named(name)?;
        // In `(car(1 2))` only the quote is missing.
        self.takes(procedure, arguments.len()).then(|| call_in_c_hint(name, &arguments))?.into()
    }

    /// The hint for `f(3)` where it gives `if`, `define`, `set!` or a binding too many parts.
    pub(super) fn call_as_in_c_within(&self, malformed: &Syntax) -> Option<String> {
        let items = malformed.items()?;
        let (first, counts) = match items.first()?.name()? {
            "if" => (1, 3..=4),
            "define" | "set!" => (2, 3..=3),
            keyword if find_keyword(keyword).is_some() => return None,
            // A binding, as in `(let ((y f(x))) y)`.
            _ => (1, 2..=2),
        };
        let calls =
            || items.get(first..).unwrap_or(&[]).windows(2).filter(|p| is_adjacent(&p[0], &p[1]));
        let [name, list] = calls().next()? else { return None };
        let is_cause = counts.contains(&(items.len() - calls().count()));
        is_cause.then_some(call_in_c_hint(name, &arguments_in(list.items()?)))
    }

    /// The hint for `(add (1 2))`, where `list` is the `(1 2)`.
    fn bracketed_arguments(&self, list: &Syntax) -> Option<String> {
        let (call, 1) = self.program.enclosing(list)? else { return None };
        let ([operator, _], arguments @ [_, _, ..]) = (call.items()?, list.items()?) else {
            return None;
        };
        let procedure = self.procedure_named(operator)?;
        let is_variadic = arity_of(&self.cx, procedure)?.1.is_none();
        let fits =
            self.takes(procedure, arguments.len()) && (is_variadic || !self.takes(procedure, 1));
        fits.then(|| {
            let repaired = form_text(&text(operator), &texts(arguments));
            format!("Arguments have no parentheses of their own: {repaired}.")
        })
    }

    /// The hint for `(f cdr xs)` for `(f (cdr xs))`, where that gives `callee` the right number of arguments.
    pub(super) fn unbracketed_call(&self, callee: Value) -> Option<String> {
        let (operator, operands) = self.site()?.items()?.split_first()?;
        let repairs = operands.iter().enumerate().filter_map(|(at, operand)| {
            let (count, most) = arity_of(&self.cx, self.procedure_named(operand)?)?;
            let inner = operands.get(at + 1..at + 1 + count).filter(|_| most == Some(count))?;
            let fits =
                self.takes(callee, operands.len() - count) && !self.calls_argument(callee, at);
            let call = vec![form_text(&text(operand), &texts(inner))];
            fits.then(|| {
                [texts(&operands[..at]), call, texts(&operands[at + 1 + count..])].concat()
            })
        });
        let [repaired] = &repairs.take(2).collect::<Vec<_>>()[..] else { return None };
        let repaired = form_text(&text(operator), repaired);
        Some(format!("Each call needs parentheses of its own: {repaired}."))
    }

    /// The hint for `(f n - 1)` for `(f (- n 1))`, where that gives `callee` the right number of arguments.
    pub(super) fn infix_operand(&self, callee: Value) -> Option<String> {
        let (operator, operands) = self.site()?.items()?.split_first()?;
        let start =
            operands.iter().position(|operand| precedence(operand).is_some())?.checked_sub(1)?;
        let inner = prefix_form(operands.get(start..start + 3)?)?;
        (self.takes(callee, operands.len() - 2) && !self.calls_argument(callee, start + 1)).then(
            || {
                let parts = [texts(&operands[..start]), vec![inner], texts(&operands[start + 3..])];
                let repaired = form_text(&text(operator), &parts.concat());
                format!("Scheme puts the operator first, in parentheses of its own: {repaired}.")
            },
        )
    }

    fn shadowed_builtin(&self, head: &Syntax) -> Option<String> {
        let name = head.name()?;
        table().value_of(name, self.cx.world.language)?.as_builtin()?;
        Some(format!(
            "A variable named {} hides the built-in of that name here. Rename the variable.",
            text(head)
        ))
    }

    /// The hint for a call whose operator is a symbol.
    fn quoted_operator(&self, items: &[Syntax]) -> Option<String> {
        let operands = texts(&items[1..]);
        Some(match items[0].operand_of("quote") {
            Some(name) if self.procedure_named(name).is_some() => format!(
                "A symbol is only a name. Leave out the quote to use the procedure itself: {}.",
                form_text(&text(name), &operands)
            ),
            _ if operands.is_empty() => format!(
                "Parentheses mean a call. For the value alone, write {} without them.",
                text(&items[0])
            ),
            Some(_) => format!(
                "Parentheses mean a call. For a list, write {}.",
                form_text("list", &texts(items))
            ),
            None => "A symbol is only a name, even if a procedure has the same one. Pass the procedure itself, without a quote.".into(),
        })
    }

    /// The hint for `(3)` or `((* x 2))`.
    fn extra_pair(&self, call: &Syntax, inside: &Syntax) -> String {
        let list =
            if is_data(call) { format!(", or '{} for a list", text(call)) } else { String::new() };
        format!(
            "There is an extra pair of parentheses here: in Scheme they always mean a call. Write {}{list}.",
            text(inside)
        )
    }

    /// The hint for `((display 1) (newline))`, whose first part gave `value`. Elsewhere than in a body, a first
    /// part that has a value may well have been meant to give a procedure.
    fn missing_begin(&self, value: Value, call: &Syntax) -> Option<String> {
        let items = call.items()?;
        let keyword = || find_keyword(self.program.enclosing(call)?.0.head()?.name()?);
        let is_sequence = items.iter().all(|item| item.items().is_some());
        match is_data(call) {
            true => Some(self.list_hint(call)),
            false => (is_sequence && (value == Value::VOID || keyword().is_some())).then(|| {
                format!(
                    "Extra parentheses make the first result be called. To do several things in order, write {}.",
                    form_text("begin", &texts(items))
                )
            }),
        }
    }

    /// The hint for `(+1 n)`. `(-1 n)` is likely to be arithmetic too, but in which order is not plain.
    fn signed_operator(&self, call: &Syntax, operand: &Syntax) -> Option<String> {
        match self.source_at(call.items()?[0].span()).strip_prefix('+') {
            Some(digits) => Some(format!(
                "An operator needs a space after it: {}.",
                form_text("+", &[digits.into(), text(operand)])
            )),
            None => is_data(call).then(|| self.list_hint(call)),
        }
    }

    fn is_signed(&self, number: &Syntax) -> bool {
        matches!(number.datum(), Datum::Number(_))
            && self.source_at(number.span()).starts_with(['+', '-'])
    }

    /// The hint for `(n -1)`.
    fn signed_operand(&self, name: &Syntax, operand: &Syntax) -> Option<String> {
        let is_arithmetic = self.is_signed(operand) && self.is_numeric(name.name()?);
        is_arithmetic.then(|| {
            let (sign, digits) = self.source_at(operand.span()).split_at(1);
            let repaired = form_text(sign, &[text(name), digits.into()]);
            format!("Scheme puts the operator first, with a space after it: {repaired}.")
        })
    }

    /// The hint for `(7 8 9)`, which may be one row of `((1 2) (3 4))`.
    fn list_hint(&self, call: &Syntax) -> String {
        if !is_data(call) {
            let repaired = form_text("list", &texts(call.items().unwrap_or(&[])));
            return format!(
                "Parentheses mean a call. For a list of these values, write {repaired}."
            );
        }
        let ancestors = self.program.ancestors(call).unwrap_or_default();
        let is_rows = |list: &Syntax| {
            is_data(list)
                && list.items().is_some_and(|rows| rows.iter().all(|r| r.items().is_some()))
        };
        // A clause of `case` can look like rows of data too.
        let is_clause = |list: &Syntax| {
            let head = self.program.enclosing(list).and_then(|(outer, _)| outer.head());
            head.is_some_and(|head| head.is_named("case") || head.is_named("cond"))
        };
        let tables =
            ancestors.into_iter().rev().take_while(|list| is_rows(list) && !is_clause(list));
        let whole = tables.last().unwrap_or(call);
        format!("Parentheses mean a call. For a list, put a quote before them: '{}.", text(whole))
    }

    /// The hint for `(lambda x y (+ x y))`, where `name` is the first `y`.
    pub(super) fn unbracketed_parameters(&self, name: &Syntax) -> Option<String> {
        let (lambda, at) = self.program.enclosing(name)?;
        let (head, operands) = lambda.items()?.split_first()?;
        let count = operands.iter().position(|operand| operand.ident().is_none())?;
        (matches!(head.name()?, "lambda" | "λ") && (2..=count).contains(&at)).then(|| {
            let (parameters, body) = operands.split_at(count);
            let parts = [vec![form_text("", &texts(parameters))], texts(body)].concat();
            format!("Parameters go in brackets: {}.", form_text(&text(head), &parts))
        })
    }

    /// The hint for `(car (a b c))`, where `first` is the `a` and none of the names has a value.
    pub(super) fn unquoted_symbols(&self, first: &Syntax) -> Option<String> {
        let (list, 0) = self.program.enclosing(first)? else { return None };
        let is_unbound = |item: &Syntax| item.name().is_some_and(|n| self.value_named(n).is_none());
        let items = list.items()?;
        let is_operand = self.program.enclosing(list)?.1 > 0;
        (is_operand && items.len() > 2 && items.iter().all(is_unbound))
            .then(|| format!("For a list of symbols, put a quote before it: '{}.", text(list)))
    }
}

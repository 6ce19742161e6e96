//! Compiles a pattern of `match` to tests and bindings. A part of the value is named by the
//! accessors that lead to it, so a match makes no frame but the one that holds its variables.

use super::fill::{fill, one};
use super::{Rewriter, Rewritten, stepless, unsupported};
use crate::syntax::{Datum, Syntax, SyntaxError};

type CompileResult = Result<(), SyntaxError>;

/// How deep a pattern may nest. It bounds the host recursion here.
const MAX_DEPTH: usize = 100;

/// A compiled pattern: its tests, and the variables that it binds.
#[derive(Default)]
pub(super) struct Match {
    /// Expressions that are all true, in this order, if the value matches.
    pub tests: Vec<Syntax>,
    /// The pattern's variables.
    pub names: Vec<Syntax>,
    /// An expression for each variable's value.
    pub values: Vec<Syntax>,
}

impl Match {
    fn value_of(&self, name: &Syntax) -> Option<&Syntax> {
        let index = self.names.iter().position(|known| known.ident() == name.ident())?;
        self.values.get(index)
    }

    /// The variables as the bindings of a `let`.
    pub fn bindings(&self, r: &mut Rewriter) -> Vec<Syntax> {
        let pairs = self.names.iter().zip(&self.values);
        pairs.map(|(name, value)| r.list(vec![name.clone(), value.clone()])).collect()
    }
}

pub(super) struct Compiler<'a, 'b> {
    pub r: &'a mut Rewriter<'b>,
    pub compiled: Match,
    /// `let` bindings for the hidden variables that the tests assign.
    pub temporaries: Vec<Syntax>,
    depth: usize,
}

/// The fewest repeats that `...`, `___` or `..2` asks for.
fn ellipsis(syntax: &Syntax) -> Option<usize> {
    match &**syntax.ident()?.name() {
        "..." | "___" => Some(0),
        name => name.strip_prefix("..").or(name.strip_prefix("__"))?.parse().ok(),
    }
}

/// The operand of `(name operand)`.
fn operand<'a>(items: &'a [Syntax], name: &str) -> Option<&'a Syntax> {
    match items {
        [head, operand] if head.is_named(name) => Some(operand),
        _ => None,
    }
}

fn malformed(pattern: &Syntax) -> SyntaxError {
    SyntaxError::new(pattern.span(), format!("{} is not a pattern.", pattern.to_text(60)))
        .hint("A list is matched by (list a b), by (cons a rest) or by `(,a ,b).")
}

impl<'a, 'b> Compiler<'a, 'b> {
    pub fn new(r: &'a mut Rewriter<'b>) -> Self {
        Self { r, compiled: Match::default(), temporaries: Vec::new(), depth: 0 }
    }

    fn test(&mut self, template: &str, parts: &[&[Syntax]]) -> CompileResult {
        let test = fill(self.r, template, parts)?;
        self.compiled.tests.push(test);
        Ok(())
    }

    fn temporary(&mut self) -> Rewritten {
        let name = self.r.fresh();
        self.temporaries.push(fill(self.r, "($0 #f)", &[one(&name)])?);
        Ok(name)
    }

    /// Evaluates an expression once, at this point among the tests, and returns the temporary that holds it.
    fn store(&mut self, value: &Syntax) -> Rewritten {
        let name = self.temporary()?;
        self.test("(begin (set! $0 $1) #t)", &[one(&name), one(value)])?;
        Ok(name)
    }

    /// `(accessor whole)`, kept in a variable where the chain of accessors grows long.
    fn access(&mut self, accessor: &str, whole: &Syntax) -> Rewritten {
        let access = self.r.call(accessor, vec![whole.clone()]);
        let chain = std::iter::successors(Some(&access), |outer| outer.items()?.get(1));
        if chain.count() > 5 { self.store(&access) } else { Ok(access) }
    }

    /// Runs `compile` on an empty `Match`, and returns that without adding it to the current one.
    fn separately(
        &mut self,
        compile: &dyn Fn(&mut Self) -> CompileResult,
    ) -> Result<Match, SyntaxError> {
        let outer = std::mem::take(&mut self.compiled);
        compile(self)?;
        Ok(std::mem::replace(&mut self.compiled, outer))
    }

    fn bind(&mut self, name: &Syntax, value: &Syntax) -> CompileResult {
        self.r.pay(self.compiled.names.len() / 8)?;
        if let Some(earlier) = self.compiled.value_of(name).cloned() {
            return self.test("(equal? $0 $1)", &[&[earlier], one(value)]);
        }
        self.compiled.names.push(name.clone());
        self.compiled.values.push(value.clone());
        Ok(())
    }

    fn nested(
        &mut self,
        at: &Syntax,
        compile: &dyn Fn(&mut Self) -> CompileResult,
    ) -> CompileResult {
        if self.depth == MAX_DEPTH {
            return Err(SyntaxError::limit(
                at.span(),
                "This pattern nests past the limit of 100 levels.",
            ));
        }
        self.r.pay(1)?;
        self.depth += 1;
        compile(self)?;
        self.depth -= 1;
        Ok(())
    }

    /// Adds the tests and bindings that match the value of `subject` against `pattern`.
    pub fn pattern(&mut self, pattern: &Syntax, subject: &Syntax) -> CompileResult {
        self.nested(pattern, &|this| match pattern.datum() {
            Datum::Symbol(_) if pattern.is_named("_") => Ok(()),
            Datum::Symbol(_) if ellipsis(pattern).is_some() => Err(malformed(pattern)),
            Datum::Symbol(_) => this.bind(pattern, subject),
            Datum::List(items, None) if !items.is_empty() => this.compound(pattern, items, subject),
            Datum::List(_, Some(_)) => Err(malformed(pattern)),
            _ => this.constant(pattern, subject),
        })
    }

    fn constant(&mut self, datum: &Syntax, subject: &Syntax) -> CompileResult {
        let template = if datum.ident().is_some() { "(eq? $0 '$1)" } else { "(equal? $0 '$1)" };
        self.test(template, &[one(subject), one(datum)])
    }

    fn all(&mut self, patterns: &[Syntax], subject: &Syntax) -> CompileResult {
        patterns.iter().try_for_each(|pattern| self.pattern(pattern, subject))
    }

    fn compound(&mut self, whole: &Syntax, items: &[Syntax], subject: &Syntax) -> CompileResult {
        let head = items[0].ident().ok_or_else(|| malformed(whole))?.name();
        match (&**head, &items[1..]) {
            ("quote", [datum]) => self.constant(datum, subject),
            ("quasiquote", [template]) => self.quasi(template, subject),
            ("var", [name]) if name.ident().is_some() => self.bind(name, subject),
            ("list", items) => self.sequence(items, None, subject),
            ("mcons", [first, second]) => {
                self.test("(mpair? $0)", &[one(subject)])?;
                let car = self.access("car", subject)?;
                self.pattern(first, &car)?;
                let cdr = self.access("cdr", subject)?;
                self.pattern(second, &cdr)
            }
            ("cons", items @ [_, _]) | ("list*" | "list-rest", items @ [_, ..]) => {
                self.sequence(&items[..items.len() - 1], items.last(), subject)
            }
            ("vector", items) => {
                self.test("(vector? $0)", &[one(subject)])?;
                let list = self.r.call("vector->list", vec![subject.clone()]);
                let list = self.store(&list)?;
                self.sequence(items, None, &list)
            }
            ("box", [inner]) => {
                self.test("(box? $0)", &[one(subject)])?;
                let contents = self.access("unbox", subject)?;
                self.pattern(inner, &contents)
            }
            ("and", patterns) => self.all(patterns, subject),
            ("or", patterns) => self.or_pattern(patterns, subject),
            ("not", patterns) => patterns.iter().try_for_each(|pattern| {
                let mut inner = self.separately(&|this| this.pattern(pattern, subject))?;
                // A variable that is already bound must match its earlier value here too.
                for (name, value) in inner.names.iter().zip(&inner.values) {
                    if let Some(earlier) = self.compiled.value_of(name) {
                        let pair = [earlier.clone(), value.clone()];
                        inner.tests.push(fill(self.r, "(equal? $0)", &[&pair])?);
                    }
                }
                self.test("(not (and $0))", &[&inner.tests])
            }),
            ("?", [test, patterns @ ..]) => {
                let call = vec![test.clone(), self.variable_for(subject)?];
                self.compiled.tests.push(self.r.list(call));
                self.all(patterns, subject)
            }
            ("app", [procedure, pattern]) => {
                let call = vec![procedure.clone(), self.variable_for(subject)?];
                let call = self.r.list(call);
                let result = self.store(&call)?;
                self.pattern(pattern, &result)
            }
            ("==", [value, same @ ..]) if same.len() <= 1 => {
                let template = if same.is_empty() { "(equal? $1 $2)" } else { "($0 $1 $2)" };
                let subject = self.variable_for(subject)?;
                self.test(template, &[same, one(value), one(&subject)])
            }
            ("hash-table", entries) => self.hash_table(entries, subject),
            ("struct", [name, fields]) => {
                self.structure(name, fields.items().ok_or_else(|| malformed(whole))?, subject)
            }
            ("regexp" | "pregexp", [source, groups @ ..]) if groups.len() <= 1 => {
                let template = "(and (string? $1) (regexp-match (if (string? $2) ($0 $2) $2) $1))";
                let (maker, source) = (self.r.system(head), self.store(source)?);
                let found = fill(self.r, template, &[&[maker], one(subject), &[source]])?;
                let found = self.store(&found)?;
                self.compiled.tests.push(found.clone());
                self.all(groups, &found)
            }
            ("#%regexp" | "#%pregexp" | "list-no-order" | "struct*", _) => {
                Err(unsupported(whole, &format!("The pattern {}", whole.to_text(40))))
            }
            ("quote" | "quasiquote" | "unquote" | "cons" | "box" | "?" | "app" | "==", _) => {
                Err(malformed(whole))
            }
            (_, fields) => self.structure(&items[0], fields, subject),
        }
    }

    /// The subject as a variable, to pass to an operator of the learner's. That may be a macro,
    /// which could take a private name such as `%struct-ref` out of an expression.
    fn variable_for(&mut self, subject: &Syntax) -> Rewritten {
        if subject.ident().is_some() { Ok(subject.clone()) } else { self.store(subject) }
    }

    fn structure(&mut self, name: &Syntax, fields: &[Syntax], subject: &Syntax) -> CompileResult {
        let size = self.r.integer(fields.len());
        self.test("(%is-struct? $0 $1 '$1 $2)", &[one(subject), &[stepless(name)], &[size]])?;
        for (index, field) in fields.iter().enumerate() {
            let index = self.r.integer(index);
            let value = self.r.call("%struct-ref", vec![subject.clone(), index]);
            self.pattern(field, &value)?;
        }
        Ok(())
    }

    fn hash_table(&mut self, entries: &[Syntax], subject: &Syntax) -> CompileResult {
        self.test("(hash? $0)", &[one(subject)])?;
        for entry in entries {
            let Some([key, pattern]) =
                entry.items().filter(|e| e.first().and_then(Syntax::ident).is_none())
            else {
                return Err(unsupported(entry, "A hash-table pattern whose key is no constant"));
            };
            self.test("(hash-has-key? $0 $1)", &[one(subject), one(key)])?;
            let value = self.r.call("hash-ref", vec![subject.clone(), key.clone()]);
            self.pattern(pattern, &value)?;
        }
        Ok(())
    }

    /// Each alternative that matches stores its variables in temporaries that all of them share.
    fn or_pattern(&mut self, patterns: &[Syntax], subject: &Syntax) -> CompileResult {
        let (mut shared, mut branches) = (Match::default(), Vec::new());
        for (index, pattern) in patterns.iter().enumerate() {
            let mut inner = self.separately(&|this| this.pattern(pattern, subject))?;
            if index == 0 {
                shared.names = inner.names.clone();
                for _ in &inner.names {
                    shared.values.push(self.temporary()?);
                }
            }
            for (name, value) in inner.names.iter().zip(&inner.values) {
                let stored = shared.value_of(name).map(|place| [place.clone(), value.clone()]);
                if let Some(store) = stored {
                    inner.tests.push(fill(self.r, "(begin (set! $0) #t)", &[&store])?);
                }
            }
            if shared.names.iter().any(|name| inner.value_of(name).is_none()) {
                let message = "Each alternative of an or pattern must bind the same names.";
                return Err(SyntaxError::new(pattern.span(), message));
            }
            branches.push(self.r.call("and", inner.tests));
        }
        self.test("(or $0)", &[&branches])?;
        shared.names.iter().zip(&shared.values).try_for_each(|(name, value)| self.bind(name, value))
    }

    fn sequence(
        &mut self,
        mut items: &[Syntax],
        tail: Option<&Syntax>,
        list: &Syntax,
    ) -> CompileResult {
        let mut list = list.clone();
        while let [item, rest @ ..] = items {
            if let Some(min) = rest.first().and_then(ellipsis) {
                return self.nested(item, &|this| this.repeat(item, min, &rest[1..], tail, &list));
            }
            self.test("(pair? $0)", &[one(&list)])?;
            let first = self.access("car", &list)?;
            self.pattern(item, &first)?;
            (items, list) = (rest, self.access("cdr", &list)?);
        }
        match tail {
            Some(tail) => self.pattern(tail, &list),
            None => self.test("(null? $0)", &[one(&list)]),
        }
    }

    fn repeat(
        &mut self,
        item: &Syntax,
        min: usize,
        after: &[Syntax],
        tail: Option<&Syntax>,
        list: &Syntax,
    ) -> CompileResult {
        if item.ident().is_some() && min == 0 && after.is_empty() && tail.is_none() {
            self.test("(list? $0)", &[one(list)])?;
            return self.pattern(item, list);
        }
        let (element, rest, columns) = (self.r.fresh(), self.temporary()?, self.temporary()?);
        let each = self.separately(&|this| this.pattern(item, &element))?;
        let then = self.separately(&|this| this.sequence(after, tail, &rest))?;
        let numbers = [self.r.integer(min), self.r.integer(each.names.len())];
        self.test(
            "(begin (set! $0 (%match-repeat $1 $2 (lambda ($3) (and $4 (list $5)))
                                            (lambda (left) (set! $6 left) (and $7))))
                    $0)",
            &[
                one(&columns),
                one(list),
                &numbers,
                &[element],
                &each.tests,
                &each.values,
                &[rest],
                &then.tests,
            ],
        )?;
        for (index, name) in each.names.iter().enumerate() {
            let index = self.r.integer(index);
            let column = self.r.call("list-ref", vec![columns.clone(), index]);
            self.bind(name, &column)?;
        }
        then.names.iter().zip(&then.values).try_for_each(|(name, value)| self.bind(name, value))
    }

    /// Turns one level of a quasi-quoted pattern into an ordinary one.
    fn quasi(&mut self, template: &Syntax, subject: &Syntax) -> CompileResult {
        let (head, mut items, mut tail) = match template.datum() {
            Datum::List(items, tail) => ("list", &items[..], tail.as_ref().map(|t| self.quoted(t))),
            Datum::Vector(items) => ("vector", &items[..], None),
            _ => return self.constant(template, subject),
        };
        if let Some(pattern) = operand(items, "unquote") {
            return self.pattern(pattern, subject);
        }
        let mut patterns = Vec::new();
        while let [item, rest @ ..] = items {
            let spliced = item.operand_of("unquote-splicing");
            if let Some(pattern) = operand(items, "unquote").or(spliced.filter(|_| rest.is_empty()))
            {
                tail = Some(pattern.clone());
                break;
            }
            match (spliced, spliced.and_then(Syntax::items)) {
                (_, Some([head, inner @ ..])) if head.is_named("list") => {
                    patterns.extend_from_slice(inner)
                }
                (Some(pattern), _) => patterns.extend([pattern.clone(), self.r.system("...")]),
                _ if ellipsis(item).is_some() => patterns.push(item.clone()),
                _ => patterns.push(self.quoted(item)),
            }
            items = rest;
        }
        let head = if tail.is_some() { "list-rest" } else { head };
        patterns.extend(tail);
        patterns.insert(0, self.r.system(head));
        self.compound(template, &patterns, subject)
    }

    fn quoted(&mut self, template: &Syntax) -> Syntax {
        match template.operand_of("unquote") {
            Some(pattern) => pattern.clone(),
            None => self.r.call("quasiquote", vec![template.clone()]),
        }
    }
}

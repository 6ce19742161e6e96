//! Compiles the pattern of a `syntax-rules` rule, and matches forms against it.

use std::ops::Range;

use super::{Fuel, SameBinding, SpecialNames, Variables, check_depth, malformed};
use crate::syntax::{Datum, Ident, Syntax, SyntaxError};

/// A pattern variable.
#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub index: usize,
    /// The number of ellipses that it stands under.
    pub depth: usize,
}

/// The syntax that a pattern variable matched, with one level of `Many` for each of its ellipses.
#[derive(Clone)]
pub(super) enum Capture {
    One(Syntax),
    Many(Vec<Capture>),
}

#[derive(Debug)]
pub(super) enum Pattern {
    Anything,
    Variable(usize),
    Literal(Ident),
    Constant(Syntax),
    List(Sequence, Option<Box<Pattern>>),
    Vector(Sequence),
}

#[derive(Debug)]
pub(super) struct Sequence {
    items: Vec<Pattern>,
    /// The item that an ellipsis follows, and the variables in it.
    repeated: Option<(usize, Range<usize>)>,
}

struct Parser<'a> {
    special: &'a SpecialNames,
    variables: Variables,
}

impl Pattern {
    /// Compiles a rule's pattern, whose first item stands for the keyword and is ignored.
    pub fn parse(
        syntax: &Syntax,
        special: &SpecialNames,
    ) -> Result<(Pattern, Variables), SyntaxError> {
        let (operands, tail) = match syntax.datum() {
            Datum::List(items, tail) if !items.is_empty() => (&items[1..], tail),
            _ => return Err(malformed(syntax, "A pattern is a list that starts with a name.")),
        };
        let mut parser = Parser { special, variables: Variables::default() };
        let sequence = parser.sequence(vec![Pattern::Anything], operands, 0, 0)?;
        let tail = parser.tail(tail, 0, 0)?;
        Ok((Pattern::List(sequence, tail), parser.variables))
    }
}

impl Parser<'_> {
    fn pattern(
        &mut self,
        syntax: &Syntax,
        depth: usize,
        nesting: usize,
    ) -> Result<Pattern, SyntaxError> {
        check_depth(nesting, syntax.span())?;
        Ok(match syntax.datum() {
            Datum::Symbol(ident) if self.special.literals.contains(ident) => {
                Pattern::Literal(ident.clone())
            }
            Datum::Symbol(_) if self.special.is_ellipsis(syntax) => {
                let message = "In a pattern, ... follows an item, and only once in each list.";
                return Err(SyntaxError::new(syntax.span(), message));
            }
            Datum::Symbol(_) if syntax.is_named("_") => Pattern::Anything,
            Datum::Symbol(ident) => {
                let index = self.variables.len();
                if self.variables.insert(ident.clone(), Variable { index, depth }).is_some() {
                    let message = format!("{} is in this pattern twice.", syntax.to_text(40));
                    let hint = "To match the word itself, put it in the list of literals.";
                    return Err(SyntaxError::new(syntax.span(), message).hint(hint));
                }
                Pattern::Variable(index)
            }
            Datum::List(items, tail) => {
                let sequence = self.sequence(Vec::new(), items, depth, nesting)?;
                Pattern::List(sequence, self.tail(tail, depth, nesting)?)
            }
            Datum::Vector(items) => {
                Pattern::Vector(self.sequence(Vec::new(), items, depth, nesting)?)
            }
            _ => Pattern::Constant(syntax.clone()),
        })
    }

    fn tail(
        &mut self,
        tail: &Option<Syntax>,
        depth: usize,
        nesting: usize,
    ) -> Result<Option<Box<Pattern>>, SyntaxError> {
        tail.as_ref().map(|tail| self.pattern(tail, depth, nesting + 1).map(Box::new)).transpose()
    }

    fn sequence(
        &mut self,
        mut items: Vec<Pattern>,
        mut written: &[Syntax],
        depth: usize,
        nesting: usize,
    ) -> Result<Sequence, SyntaxError> {
        let mut repeated = None;
        while let [item, rest @ ..] = written {
            let repeats = repeated.is_none()
                && rest.first().is_some_and(|next| self.special.is_ellipsis(next));
            let first = self.variables.len();
            items.push(self.pattern(item, depth + usize::from(repeats), nesting + 1)?);
            if repeats {
                repeated = Some((items.len() - 1, first..self.variables.len()));
            }
            written = &rest[usize::from(repeats)..];
        }
        Ok(Sequence { items, repeated })
    }
}

/// Matches forms against patterns.
pub(super) struct Matcher<'a> {
    pub same_binding: SameBinding<'a>,
    pub fuel: Fuel<'a>,
}

const NOTHING: Capture = Capture::Many(Vec::new());

impl Matcher<'_> {
    /// What each of a pattern's variables matched, if the pattern matches.
    pub fn captures(
        &mut self,
        pattern: &Pattern,
        variables: usize,
        form: &Syntax,
    ) -> Result<Option<Vec<Capture>>, SyntaxError> {
        self.fuel.pay(variables)?;
        let mut captures = vec![NOTHING; variables];
        Ok(self.matches(pattern, form, &mut captures)?.then_some(captures))
    }

    fn matches(
        &mut self,
        pattern: &Pattern,
        form: &Syntax,
        captures: &mut [Capture],
    ) -> Result<bool, SyntaxError> {
        self.fuel.pay(1)?;
        Ok(match (pattern, form.datum()) {
            (Pattern::Anything, _) => true,
            (Pattern::Variable(index), _) => {
                captures[*index] = Capture::One(form.clone());
                true
            }
            (Pattern::Literal(literal), Datum::Symbol(used)) => (self.same_binding)(used, literal),
            (Pattern::Constant(constant), datum) => is_same_constant(constant.datum(), datum),
            (Pattern::List(sequence, None), Datum::List(items, None))
            | (Pattern::Vector(sequence), Datum::Vector(items)) => {
                (sequence.repeated.is_some() || items.len() == sequence.items.len())
                    && self.sequence(sequence, items, captures)?
            }
            (Pattern::List(sequence, Some(tail)), datum) => {
                let (items, end) = match datum {
                    Datum::List(items, end) => (&items[..], end.clone()),
                    _ => (&[][..], Some(form.clone())),
                };
                let taken = match sequence.repeated {
                    Some(_) => items.len(),
                    None => sequence.items.len().min(items.len()),
                };
                self.sequence(sequence, &items[..taken], captures)? && {
                    // Copying a pointer is far cheaper than matching a node.
                    self.fuel.pay((items.len() - taken) / 8)?;
                    let rest =
                        Syntax::list(items[taken..].to_vec(), end, form.span(), form.origin());
                    self.matches(tail, &rest, captures)?
                }
            }
            _ => false,
        })
    }

    fn sequence(
        &mut self,
        sequence: &Sequence,
        mut items: &[Syntax],
        captures: &mut [Capture],
    ) -> Result<bool, SyntaxError> {
        let single = sequence.items.len() - usize::from(sequence.repeated.is_some());
        let Some(repeats) = items.len().checked_sub(single) else { return Ok(false) };
        for (index, pattern) in sequence.items.iter().enumerate() {
            let (matches, taken) = match &sequence.repeated {
                Some((repeated, variables)) if *repeated == index => {
                    (self.repeat(pattern, variables, &items[..repeats], captures)?, repeats)
                }
                _ => (self.matches(pattern, &items[0], captures)?, 1),
            };
            if !matches {
                return Ok(false);
            }
            items = &items[taken..];
        }
        Ok(true)
    }

    fn repeat(
        &mut self,
        pattern: &Pattern,
        variables: &Range<usize>,
        items: &[Syntax],
        captures: &mut [Capture],
    ) -> Result<bool, SyntaxError> {
        self.fuel.pay(variables.len())?;
        let mut columns = vec![Vec::new(); variables.len()];
        for item in items {
            if !self.matches(pattern, item, captures)? {
                return Ok(false);
            }
            for (column, capture) in columns.iter_mut().zip(&mut captures[variables.clone()]) {
                column.push(std::mem::replace(capture, NOTHING));
            }
        }
        for (column, capture) in columns.into_iter().zip(&mut captures[variables.clone()]) {
            *capture = Capture::Many(column);
        }
        Ok(true)
    }
}

fn is_same_constant(a: &Datum, b: &Datum) -> bool {
    match (a, b) {
        (Datum::Bool(a), Datum::Bool(b)) => a == b,
        (Datum::Number(a), Datum::Number(b)) => a == b,
        (Datum::Char(a), Datum::Char(b)) => a == b,
        (Datum::Str(a), Datum::Str(b)) | (Datum::Keyword(a), Datum::Keyword(b)) => a == b,
        (Datum::Bytes(a), Datum::Bytes(b)) => a == b,
        _ => false,
    }
}

//! Syntax objects: data with their source spans. The reader builds them and macros rewrite them.

use std::cell::Cell;
use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::number::Number;

/// The text of a symbol.
pub type Name = Rc<str>;

/// A range of bytes in one source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    /// The number of the text.
    pub source: u32,
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
    /// 0 for the text itself. Each piece of syntax that a learner's macro builds has a number of
    /// its own, so that the copies of one template can be told apart.
    pub copy: u32,
}

impl Span {
    /// The span of syntax that is in none of the learner's texts, such as library code.
    pub const NONE: Span = Span { source: u32::MAX, start: 0, end: 0, copy: 0 };

    /// Whether this is not `Span::NONE`.
    pub fn is_some(self) -> bool {
        self.source != u32::MAX
    }

    /// Whether a learner's macro built the syntax that has this span.
    pub fn is_copy(self) -> bool {
        self.copy != 0
    }

    /// The same byte range in the source text, without the copy number.
    pub fn original(self) -> Span {
        Span { copy: 0, ..self }
    }

    /// From the start of this span to the end of `last`, if that follows it in the same text.
    pub fn to(self, last: Span) -> Span {
        match self.source == last.source {
            _ if self.is_copy() => self,
            _ if last.is_copy() => Span { copy: last.copy, ..self },
            true => Span { end: self.end.max(last.end), ..self },
            false => self,
        }
    }

    /// Whether `inner` lies within this span.
    pub fn contains(self, inner: Span) -> bool {
        self.source == inner.source && self.start <= inner.start && inner.end <= self.end
    }
}

/// Who wrote a piece of syntax. Only what the learner wrote is stepped through and drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The learner. If one of their macros built it, its span is a copy of the template's.
    Written,
    /// A macro of hidden code, such as a prelude. The span is that of the macro's use.
    Prelude,
    /// A built-in macro or procedure. The span is that of the macro's use, if any.
    System,
}

/// A name in code: as read, or as a macro renamed it.
#[derive(Clone, Debug)]
pub enum Ident {
    /// A name as it was read.
    Plain(Name),
    /// A name that one use of a macro introduced.
    Alias(Rc<Alias>),
}

/// A renamed identifier. Unless the expansion binds it, it refers to the binding of `base` in `scope`.
#[derive(Debug)]
pub struct Alias {
    /// The identifier in the macro's template.
    pub base: Ident,
    /// The expander's number for the scope in which the macro was defined.
    pub scope: u32,
    name: Name,
}

impl Ident {
    /// A fresh identifier that stands for this one in `scope`, and equals only itself.
    pub fn rename(&self, scope: u32) -> Ident {
        Ident::Alias(Rc::new(Alias { base: self.clone(), scope, name: self.name().clone() }))
    }

    /// The name without any renaming.
    pub fn name(&self) -> &Name {
        match self {
            Ident::Plain(name) => name,
            Ident::Alias(alias) => &alias.name,
        }
    }
}

/// Iterates, because macros that define macros can rename a name without end.
impl Drop for Alias {
    fn drop(&mut self) {
        let plain = || Ident::Plain(self.name.clone());
        let mut next = std::mem::replace(&mut self.base, plain());
        while let Ident::Alias(alias) = next
            && let Some(mut alias) = Rc::into_inner(alias)
        {
            next = std::mem::replace(&mut alias.base, plain());
        }
    }
}

impl PartialEq for Ident {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Ident::Plain(a), Ident::Plain(b)) => a == b,
            (Ident::Alias(a), Ident::Alias(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Eq for Ident {}

impl Hash for Ident {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Ident::Plain(name) => name.hash(state),
            Ident::Alias(alias) => Rc::as_ptr(alias).hash(state),
        }
    }
}

/// One level of syntax.
#[derive(Clone, Debug)]
pub enum Datum {
    Bool(bool),
    Number(Number),
    Char(char),
    Str(Rc<str>),
    Symbol(Ident),
    /// `#:name`, without the `#:`.
    Keyword(Name),
    Bytes(Rc<[u8]>),
    /// A list, with its tail if it is dotted. The tail is never itself a list.
    List(Vec<Syntax>, Option<Syntax>),
    Vector(Vec<Syntax>),
    /// `#n=datum`.
    Label(u32, Syntax),
    /// `#n#`.
    LabelRef(u32),
    /// A value with no written form that was handed to `eval`, by its index in `World::embedded`.
    Embedded(u32),
}

#[derive(Debug)]
struct Node {
    datum: Datum,
    span: Span,
    origin: Origin,
    primes: Cell<u32>,
    /// See `Syntax::decimal`.
    is_decimal: bool,
}

/// The most nodes of an expansion that `Syntax::holds` looks at.
const MAX_SEARCHED: usize = 256;

/// A name with the primes that tell it from others: `x`, `x′`, `x′′`, `x′′′`, `x′4` and so on.
pub fn with_primes(name: &Name, primes: u32) -> Name {
    match primes {
        0 => name.clone(),
        1..=3 => [name, &*"′".repeat(primes as usize)].concat().into(),
        _ => format!("{name}′{primes}").into(),
    }
}

/// A syntax object: a datum with its span and its origin. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Syntax(Rc<Node>);

impl Syntax {
    pub fn new(datum: Datum, span: Span, origin: Origin) -> Self {
        Self(Rc::new(Node { datum, span, origin, primes: Cell::new(0), is_decimal: false }))
    }

    /// An exact number that was written with a decimal point, and is to be shown so.
    pub(super) fn decimal(datum: Datum, span: Span, origin: Origin) -> Self {
        Self(Rc::new(Node { datum, span, origin, primes: Cell::new(0), is_decimal: true }))
    }

    pub(super) fn is_decimal(&self) -> bool {
        self.0.is_decimal
    }

    /// A list of `items` that ends in `tail`; a tail that is a list is spliced in.
    pub fn list(mut items: Vec<Syntax>, tail: Option<Syntax>, span: Span, origin: Origin) -> Self {
        let tail = match tail {
            Some(tail) if items.is_empty() => return tail,
            Some(tail) => match tail.datum() {
                Datum::List(more, end) => {
                    items.extend(more.iter().cloned());
                    end.clone()
                }
                _ => Some(tail),
            },
            None => None,
        };
        Self::new(Datum::List(items, tail), span, origin)
    }

    pub fn datum(&self) -> &Datum {
        &self.0.datum
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn origin(&self) -> Origin {
        self.0.origin
    }

    /// Whether the syntax with the span `part` is this node or a descendant. A macro's expansion mixes spans from
    /// several places, so it is searched, breadth first.
    pub fn holds(&self, part: Span) -> bool {
        let (mut next, mut queue) = (Some(self), VecDeque::new());
        let mut budget = MAX_SEARCHED;
        while let Some(syntax) = next {
            let span = syntax.span();
            if span == part || !span.is_copy() && !part.is_copy() && span.contains(part) {
                return true;
            }
            if let (Datum::List(items, _) | Datum::Vector(items), true) =
                (syntax.datum(), span.is_copy())
            {
                queue.extend(items.iter().take(budget));
                budget = budget.saturating_sub(items.len());
            }
            next = queue.pop_front();
        }
        false
    }

    /// Sets the primes that a symbol in an expansion is shown with. The expander does so once it
    /// knows which variable the symbol names, before any of the code runs.
    pub fn set_primes(&self, primes: u32) {
        if self.span().is_copy() {
            self.0.primes.set(primes);
        }
    }

    /// A symbol's name as frames and sentences show it.
    pub fn shown_name(&self) -> Option<Name> {
        Some(with_primes(self.ident()?.name(), self.0.primes.get()))
    }
}

impl Node {
    fn take_children(&mut self, stack: &mut Vec<Syntax>) {
        match std::mem::replace(&mut self.datum, Datum::Bool(false)) {
            Datum::List(items, tail) => stack.extend(items.into_iter().chain(tail)),
            Datum::Vector(items) => stack.extend(items),
            Datum::Label(_, inner) => stack.push(inner),
            _ => {}
        }
    }
}

/// Iterates, because macros and `eval` can nest syntax deeper than the host's stack.
impl Drop for Node {
    fn drop(&mut self) {
        let mut stack = Vec::new();
        self.take_children(&mut stack);
        while let Some(child) = stack.pop() {
            if let Some(mut node) = Rc::into_inner(child.0) {
                node.take_children(&mut stack);
            }
        }
    }
}

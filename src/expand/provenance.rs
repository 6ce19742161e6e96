//! Assigns spans and origins to the syntax that a macro builds. They decide where errors point and what is stepped
//! through.

use rustc_hash::FxHashMap;

use crate::syntax::{Datum, Origin, Span, Syntax};

/// The longest list that `Provenance::repeated` copies. Copying costs no fuel, so it must be cheap.
const MAX_COPIED: usize = 16;

/// Assigns the spans and origins in one expansion.
pub struct Provenance<'a> {
    usage: Span,
    /// The count of copies made so far, if the macro is the learner's.
    copies: Option<&'a mut u32>,
}

impl<'a> Provenance<'a> {
    /// For an expansion of `usage`. Without `copies`, the macro is hidden code.
    pub fn new(usage: &Syntax, copies: Option<&'a mut u32>) -> Self {
        Self { usage: usage.span(), copies }
    }

    /// The span and the origin for a copy of template syntax that has this span and origin.
    pub fn assign(&mut self, span: Span, origin: Origin) -> (Span, Origin) {
        match (origin, &mut self.copies) {
            (Origin::Written, Some(copies)) => {
                **copies = copies.saturating_add(1);
                (Span { copy: **copies, ..span }, origin)
            }
            (Origin::System, _) => (self.usage, origin),
            _ => (self.usage, Origin::Prelude),
        }
    }

    /// `datum`, as a copy of a piece of the template.
    pub fn copy(&mut self, datum: Datum, template: &Syntax) -> Syntax {
        let (span, origin) = self.assign(template.span(), template.origin());
        Syntax::new(datum, span, origin)
    }

    /// A copy of an operand that the expansion has already inserted once. The copy has its own span, so that a waiting
    /// expression can tell which of the two it waits for.
    pub fn repeated(&mut self, operand: &Syntax) -> Syntax {
        let is_long = matches!(operand.datum(), Datum::List(items, _) | Datum::Vector(items) if items.len() > MAX_COPIED);
        if self.copies.is_none() || operand.origin() != Origin::Written || is_long {
            return operand.clone();
        }
        self.copy(operand.datum().clone(), operand)
    }
}

/// The longest text by which two parts are compared.
const KEY_LENGTH: usize = 400;
/// The most parts that are compared.
const MAX_PARTS: usize = 5_000;

/// Restores the spans and origins of the parts that a procedural macro's `result` took from its `usage`. The result is
/// plain data, so parts are recognised by their text. Everything else gets the span of the use. This costs `fuel`,
/// which stops a macro whose result keeps growing.
pub(super) fn restore_spans(
    result: &Syntax,
    usage: &Syntax,
    mut provenance: Provenance,
    fuel: &mut u64,
) -> Syntax {
    let mut pay = |text: &str| *fuel = fuel.saturating_sub(4 + text.len() as u64);
    let mut written = FxHashMap::<String, (&Syntax, bool)>::default();
    let mut queue: Vec<&Syntax> =
        usage.items().map_or(Vec::new(), |items| items[1..].iter().collect());
    let mut next = 0;
    while let Some(&part) = queue.get(next).filter(|_| next < MAX_PARTS) {
        let key = part.to_text(KEY_LENGTH);
        pay(&key);
        written.entry(key).or_insert((part, false));
        queue.extend(part.items().unwrap_or(&[]));
        next += 1;
    }
    let mut budget = MAX_PARTS;
    let (mut tasks, mut done) = (vec![(result, false)], Vec::<Syntax>::new());
    while let Some((part, has_children)) = tasks.pop() {
        let datum = match part.datum() {
            Datum::List(items, tail) if has_children => {
                let tail = tail.as_ref().and_then(|_| done.pop());
                Datum::List(done.split_off(done.len() - items.len()), tail)
            }
            datum => {
                budget = budget.saturating_sub(1);
                let key = (budget > 0).then(|| part.to_text(KEY_LENGTH));
                pay(key.as_deref().unwrap_or(""));
                let key = key.filter(|key| !key.ends_with('…'));
                if let Some((original, is_used)) = key.and_then(|key| written.get_mut(&key)) {
                    let is_repeat = std::mem::replace(is_used, true);
                    done.push(if is_repeat {
                        provenance.repeated(original)
                    } else {
                        (*original).clone()
                    });
                    continue;
                }
                if let Datum::List(items, tail) = datum {
                    tasks.push((part, true));
                    tasks.extend(items.iter().chain(tail).rev().map(|item| (item, false)));
                    continue;
                }
                datum.clone()
            }
        };
        let (span, origin) = provenance.assign(usage.span(), Origin::Written);
        // Nothing is renamed, so even a hidden macro's names are the learner's to use, and are drawn.
        let is_name = origin != Origin::Written && matches!(datum, Datum::Symbol(_));
        done.push(Syntax::new(datum, span, if is_name { usage.origin() } else { origin }));
    }
    done.pop().unwrap_or_else(|| result.clone())
}

//! How much of its arguments a built-in reads. Only the models that put promises, copies or shared
//! places into data ask this.

use super::{Body, Builtin};
use crate::value::Value;

/// How much of an argument a built-in reads.
#[derive(Clone, Copy)]
pub enum Demand {
    /// The object, and none of its parts. It may give one of them as its result.
    Surface,
    /// The car for each `a` and the cdr for each `d`, from right to left.
    Path(&'static str),
    /// The first so many cdrs.
    Spine(usize),
    /// As many cdrs as the last argument says.
    UpToIndex,
    /// Everything.
    Whole,
}

impl Demand {
    /// Every cdr.
    pub const SPINE: Demand = Demand::Spine(usize::MAX);

    /// Whether it covers the field at `index` of an object that is `depth` fields inside the argument.
    pub fn reads(self, object: Value, index: usize, depth: usize) -> bool {
        match self {
            Self::Surface => false,
            Self::Path(path) => {
                object.is_pair() && path.bytes().rev().nth(depth) == Some(b"ad"[index])
            }
            Self::Spine(length) => object.is_pair() && index == 1 && depth < length,
            Self::UpToIndex | Self::Whole => true,
        }
    }
}

impl Builtin {
    /// How much it reads of the `arguments` that it does not store.
    pub fn demand(&self, arguments: &[Value]) -> Demand {
        let Demand::UpToIndex = self.demand else { return self.demand };
        let count = arguments.last().and_then(|count| count.as_fixnum());
        Demand::Spine(count.and_then(|count| count.try_into().ok()).unwrap_or(0))
    }
}

/// Whether a built-in leaves its arguments unevaluated where evaluation is lazy.
pub fn takes_promises(builtin: &Builtin) -> bool {
    builtin.stores_from == Some(0)
        || (builtin.section.language.is_lazy && matches!(builtin.body, Body::Library(_)))
}

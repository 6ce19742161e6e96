//! Explains an unbound name in the terms of the model in force.

use crate::expand::{Place, ScopeKind};
use crate::machine::Vm;
use crate::models::{Define, Parent, Recursion, Set};
use crate::syntax::spelling::cut;
use crate::syntax::{Name, Span};

impl Vm {
    /// The message and the hint for a name that the model in force cannot find.
    pub(super) fn unbound_in_model(&self, name: &Name) -> (String, Option<String>) {
        let (model, shown) = (self.program.expander.model, cut(name, 80));
        let reason = match model.parent {
            Parent::Caller => {
                "under dynamic scope it is looked for in the callers' frames, and none of them binds it"
            }
            _ if self.is_in_isolation() => "this body does not bind it, and sees no other frame",
            _ if model.substitutes => {
                "no value was written in for it, and the table does not define it"
            }
            _ => "no frame from here up to Global defines it",
        };
        let here = self.blame().unwrap_or(Span::NONE);
        let hint = match model.parent { Parent::Caller => self.not_in_callers(name, here),
            _ if model.define == Define::AddsFrame => self.defined_too_late(name, here),
            _ if model.substitutes => self.bound_by_this_let(name, here).or_else(|| {
                let line = self.line_of(self.variables(name).next_back()?.1.span);
                Some(format!(
                    "The {shown} of line {line} is replaced only within the body that binds it, and this is outside that body."
                ))
            }),
            _ => None,
        };
        (format!("{shown} is unbound: {reason}."), hint.or_else(|| self.name_hint(name)))
    }

    fn is_in_isolation(&self) -> bool {
        let is_call = |frame| self.scope_of(frame).kind == ScopeKind::DynamicCall;
        self.model().parent == Parent::Nothing && self.chain(self.state.frame).any(is_call)
    }

    /// The model's rule, where that is why a variable has no value.
    pub(super) fn misconception_hint(&self, place: Place) -> Option<String> {
        let is_declared = self.model().set == Set::Defines && matches!(place, Place::Local { .. });
        (is_declared || self.is_in_isolation())
            .then(|| format!("In this model {}.", self.model().rule))
    }

    /// The hint under dynamic scope for a name that is lexically in scope, in a frame that is not among the callers.
    fn not_in_callers(&self, name: &str, here: Span) -> Option<String> {
        if self.chain(self.state.frame).any(|frame| self.scope_of(frame).slot_of(name).is_some()) {
            return Some(format!("A caller binds {name}, but has not given it its value yet."));
        }
        let line = self.line_of(self.program.expander.declarations.get(&here).copied()?);
        Some(format!(
            "{name} is bound on line {line}, but a closure keeps no frame in the dynamic model, and that frame is not among the callers of this one."
        ))
    }

    /// The hint, in a model where `define` adds a frame, for a closure that was made before the name's frame.
    fn defined_too_late(&self, name: &str, here: Span) -> Option<String> {
        // This applies only inside a call. Elsewhere the use simply comes before the definition.
        let call =
            self.chain(self.state.frame).filter(|&frame| self.scope_of(frame).is_call()).last();
        let made = self.scope_of(call?).span;
        let is_own = |span: Span| span.contains(here);
        let definitions = || {
            let is_definition = |kind| matches!(kind, ScopeKind::Definition { .. });
            self.variables(name)
                .map(|(scope, _)| scope)
                .filter(move |scope| is_definition(scope.kind))
        };
        let is_recursive = self.program.expander.model.recursion == Recursion::Rebuilt;
        if definitions().any(|scope| is_own(scope.span)) {
            let aside = if is_recursive {
                " Only a define of a lambda itself is recursive here."
            } else {
                ""
            };
            return Some(format!(
                "define made this closure first, and added the frame of {name} afterwards. The closure remembers the chain as it stood before, so {name} cannot find itself.{aside}"
            ));
        }
        let scopes = &self.program.expander.scopes;
        let later = definitions().find(|scope| {
            let around = std::iter::successors(Some(*scope), |scope| Some(&scopes[scope.parent]));
            let mut around =
                around.skip_while(|scope| matches!(scope.kind, ScopeKind::Definition { .. }));
            (scope.span.source, scope.span.start) > (made.source, made.start)
                && around.next().is_some_and(|body| body.is_top() || is_own(body.span))
        })?;
        Some(format!(
            "The define of {name} (line {}) adds a frame below the one that this closure remembers, and a lookup only goes up. {} a later definition is not seen.",
            self.line_of(later.span),
            if self.model().set == Set::Assigns { "So" } else { "Frames never change, so" }
        ))
    }
}

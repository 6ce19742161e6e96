//! Diagnostics for unbound and unassigned variables, with guesses at what the learner meant.

use crate::builtins::{Body, Declares, builtin, table};
use crate::compile::Op;
use crate::expand::{Place, Scope, ScopeKind, Variable, find_keyword};
use crate::languages::LANGUAGES;
use crate::machine::{Diagnostic, Vm};
use crate::syntax::spelling::cut;
use crate::syntax::{Datum, Name, Span};

impl Vm {
    pub(super) fn explain_unbound(&self, place: Place) -> Diagnostic {
        let (frame, index) = self.declared(place);
        let is_set = matches!(self.instruction(self.state.pc).op, Op::Set(_));
        let name = match place {
            Place::Local { .. } => &self.scope_of(frame).variables[index].name,
            _ => &self.program.expander.scopes.cells[index].name,
        };
        let shown = cut(name, 80);
        let body = table().find(name, self.cx.world.language).map(builtin);
        let (message, hint) = match (place, body.map(|builtin| (builtin.body, builtin.help))) {
            (Place::Local { .. }, _) => {
                let scope = self.scope_of(frame);
                let fills_last = !self.cx.world.language.letrec_fills_in_order
                    && scope.label.as_deref() == Some("letrec");
                let hint = match scope.kind {
                    ScopeKind::Letrec(_) if fills_last => format!(
                        "letrec evaluates all its values before it fills in any name, so use {shown} only inside a lambda. With letrec*, a value can use the names before it."
                    ),
                    ScopeKind::Letrec(_) => {
                        "letrec fills its names in order. Bind it earlier, or use it only inside a lambda.".into()
                    }
                    _ => format!(
                        "A define of {shown} in this body hides any outer {shown} from the body's start. Move that define up, or rename it."
                    ),
                };
                (format!("{shown} is used before it has been given its value."), Some(hint))
            }
            (_, Some((Body::Unsupported, help))) if name.starts_with("..") => {
                let message =
                    format!("{shown}: expected a finished expression, but found a template");
                (message, Some(help.into()))
            }
            (_, Some((Body::Unsupported, help))) if !self.is_programs_own(name) => {
                (format!("{shown} is not supported."), Some(help.into()))
            }
            (_, body)
                if find_keyword(name).is_some()
                    || matches!(body, Some((Body::Macro(_), _)))
                    || self.program.expander.scopes.is_macro(name) =>
            {
                let hint = match self.program.expander.scopes.is_macro(name) {
                    true => {
                        "A macro must be defined above the code that uses it, and can only start a form."
                    }
                    false if &**name == "else" => {
                        "else can only start the last clause of a cond or a case."
                    }
                    false => {
                        "It can only stand right after an opening parenthesis. To pass it around, wrap its use in a lambda."
                    }
                };
                (format!("{shown} is a special form, not a value."), Some(hint.into()))
            }
            _ if is_set => {
                let define = format!(
                    "set! only changes a binding that exists. Make it first with (define {shown} ...)."
                );
                let hint =
                    self.name_hint(name).map_or(define.clone(), |hint| format!("{define} {hint}"));
                (format!("set! cannot change {shown}, because it is unbound."), Some(hint))
            }
            _ => self.unbound_in_model(name),
        };
        Diagnostic { unbound: Some(name.clone()), ..Diagnostic::new(message, hint) }
    }

    /// The likeliest reason that a name has no binding.
    pub(super) fn name_hint(&self, name: &Name) -> Option<String> {
        self.hint(|| {
            let here = self.blame()?;
            let site = self.site().filter(|site| site.is_named(name));
            self.defined_later(name, here)
                .or_else(|| self.bound_by_this_let(name, here))
                .or_else(|| self.hidden_by_hygiene(name))
                .or_else(|| self.notation_hint(name, site?))
                .or_else(|| self.record_hint(name, site?))
                .or_else(|| self.unbracketed_parameters(site?))
                .or_else(|| self.unquoted_symbols(site?))
                .or_else(|| self.local_elsewhere(name))
                .or_else(|| self.is_operator().then(|| other_language(name))?)
                .or_else(|| self.near_miss(name).map(|near| format!("Did you mean {near}?")))
        })
    }

    /// Whether the name that is being looked up starts a call.
    fn is_operator(&self) -> bool {
        self.site().and_then(|site| self.program.enclosing(site)).is_some_and(|(_, at)| at == 0)
    }

    /// Whether a name such as `line` or `color` is likelier to be the program's than a library's.
    fn is_programs_own(&self, name: &str) -> bool {
        self.blame().is_some_and(|here| self.defined_later(name, here).is_some())
            || (!self.is_operator() && self.variables(name).next().is_some())
    }

    /// The hint for a name whose top-level definition has not been reached yet.
    fn defined_later(&self, name: &str, here: Span) -> Option<String> {
        let forms = self.program.entry(self.state.entries - 1)?.forms.as_ref().ok()?;
        let form_text =
            forms.get(self.state.forms.saturating_sub(1)..)?.iter().find(|form_text| {
                let Some([_, target, ..]) = form_text.items() else { return false };
                let names = match target.datum() {
                    Datum::List(items, _) => &items[..],
                    _ => std::slice::from_ref(target),
                };
                match self.program.expander.declares(form_text, self.cx.world.language) {
                    None | Some(Declares::Other) => false,
                    Some(Declares::Names) => names.iter().any(|own| own.is_named(name)),
                    Some(_) => names.first().is_some_and(|own| own.is_named(name)),
                }
            })?;
        Some(match form_text.span().contains(here) {
            true => format!("{name} is bound only after this define has got its value."),
            false => format!(
                "{name} is defined further down, on line {}. Forms run from the top, so move that up.",
                self.line_of(form_text.span())
            ),
        })
    }

    /// The drawn variables of this name, with their scopes.
    pub(super) fn variables<'a>(
        &'a self,
        name: &'a str,
    ) -> impl DoubleEndedIterator<Item = (&'a Scope, &'a Variable)> {
        self.program
            .expander
            .scopes
            .all
            .iter()
            .filter_map(move |scope| Some((scope, &scope.variables[scope.slot_of(name)?])))
    }

    /// The hint for a name that is used in the values of the `let` that binds it.
    pub(super) fn bound_by_this_let(&self, name: &str, here: Span) -> Option<String> {
        let (scope, variable) = self.variables(name).rfind(|(scope, v)| {
            scope.kind == ScopeKind::Let && v.initialised && scope.span.contains(here)
        })?;
        let is_delayed = self.chain(self.state.frame).any(|frame| {
            self.scope_of(frame).is_call() && scope.span.contains(self.scope_of(frame).span)
        });
        let (label, is_earlier) =
            (scope.label.as_deref().unwrap_or("let"), variable.span.start < here.start);
        Some(match (is_delayed, is_earlier) {
            (true, _) => format!(
                "{label} evaluates its values before it binds {name}, so this lambda cannot see it. Use letrec for procedures that call themselves or each other."
            ),
            (false, true) if label != "let*" => format!(
                "{label} evaluates all its values before it binds any name. Use let* to let a value see {name}."
            ),
            _ => format!("This {label} binds {name} only after this value has been evaluated."),
        })
    }

    /// The hint for a name that is a local variable of some other scope.
    fn local_elsewhere(&self, name: &str) -> Option<String> {
        // A caller's variable is the likeliest to have been meant.
        let callers = self
            .activations()
            .take(200)
            .flat_map(|activation| self.chain(activation.frame).take(50));
        let caller = callers
            .map(|frame| self.scope_of(frame))
            .find_map(|scope| Some((scope, &scope.variables[scope.slot_of(name)?])));
        let (scope, variable) = caller.or_else(|| self.variables(name).next_back())?;
        let scopes = &self.program.expander.scopes;
        let procedure = std::iter::successors(Some(scope), |scope| {
            (!scope.is_top()).then(|| &scopes[scope.parent])
        })
        .find_map(|scope| scope.label.as_deref().filter(|_| scope.is_call()));
        let owner = match (scope.is_call(), scope.label.as_deref(), procedure) {
            (true, Some(label), _) => label.into(),
            (_, label, Some(procedure)) => {
                format!("a {} inside {procedure}", label.unwrap_or("lambda"))
            }
            (_, label, None) => format!("a {}", label.unwrap_or("lambda")),
        };
        let reason = match caller {
            Some(_) => {
                "A call's frame hangs from the frame where its procedure was made, not from its caller's. Pass it as an argument."
            }
            None => "Only code inside that can see it.",
        };
        Some(format!(
            "{name} is local to {owner} (line {}), whose frame is not a parent of this one. {reason}",
            self.line_of(variable.span)
        ))
    }
}

/// The hint for a name from a language whose library this program does not see.
fn other_language(name: &str) -> Option<String> {
    let mut supported =
        table().public(LANGUAGES).filter(|builtin| !matches!(builtin.body, Body::Unsupported));
    let owner = supported.find(|builtin| builtin.name == name)?.section.language;
    let header = owner.headers.first()?;
    Some(format!("{name} belongs to {}. For that, start with #lang {header}.", owner.title))
}

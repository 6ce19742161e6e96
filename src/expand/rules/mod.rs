//! `syntax-rules`: macros that rewrite by pattern and template.

mod pattern;
mod template;

use super::provenance::Provenance;
use crate::syntax::{Datum, Ident, Origin, Span, Syntax, SyntaxError};
use pattern::{Matcher, Pattern, Variable};
use template::Template;

/// How deep a pattern or a template may nest. It bounds the host recursion of this module.
const MAX_DEPTH: usize = 200;

/// Whether an identifier in a macro's use means the same as a literal in the macro.
pub type SameBinding<'a> = &'a dyn Fn(&Ident, &Ident) -> bool;

#[derive(Debug)]
struct Rule {
    /// The pattern as written, for error messages.
    written: Syntax,
    pattern: Pattern,
    variables: usize,
    template: Template,
}

/// The rules of one macro.
#[derive(Debug)]
pub struct Rules {
    rules: Vec<Rule>,
}

/// The ellipsis and the literals of one `syntax-rules` form.
struct SpecialNames {
    /// The identifier that replaces `...`.
    ellipsis: Option<Ident>,
    literals: Vec<Ident>,
}

impl SpecialNames {
    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        syntax.ident().is_some_and(|ident| {
            let is_named = match &self.ellipsis {
                Some(ellipsis) => ident == ellipsis,
                None => syntax.is_named("..."),
            };
            is_named && !self.literals.contains(ident)
        })
    }
}

/// The work that expansion may still do, counted in nodes.
struct Fuel<'a> {
    left: &'a mut u64,
    form: &'a Syntax,
}

impl Fuel<'_> {
    fn pay(&mut self, nodes: usize) -> Result<(), SyntaxError> {
        let left = self.left.checked_sub(nodes as u64);
        *self.left = left.unwrap_or(0);
        left.map(drop).ok_or_else(|| {
            let name = macro_name(self.form);
            let message = format!("The macro {name} went past the macro expansion limit.");
            SyntaxError::limit(self.form.span(), message)
                .hint("It may expand for ever. One of its rules must end without using it again.")
        })
    }
}

fn macro_name(form: &Syntax) -> String {
    match form.datum() {
        Datum::List(items, _) => items.first().unwrap_or(form).to_text(40),
        _ => form.to_text(40),
    }
}

fn check_depth(depth: usize, span: Span) -> Result<(), SyntaxError> {
    if depth > MAX_DEPTH {
        let message = "This rule nests past the limit of 200 levels for syntax-rules.";
        return Err(SyntaxError::limit(span, message));
    }
    Ok(())
}

fn malformed(syntax: &Syntax, message: &str) -> SyntaxError {
    SyntaxError::new(syntax.span(), message)
        .hint("The shape is (syntax-rules (literal ...) ((name pattern ...) template) ...).")
}

impl Rules {
    /// Checks and compiles a whole `(syntax-rules ...)` form.
    pub fn parse(spec: &Syntax) -> Result<Rules, SyntaxError> {
        let (ellipsis, literals, rules) = match spec.items() {
            Some([_, ellipsis, literals, rules @ ..]) if ellipsis.ident().is_some() => {
                (ellipsis.ident().cloned(), literals, rules)
            }
            Some([_, literals, rules @ ..]) => (None, literals, rules),
            _ => return Err(malformed(spec, "syntax-rules needs a list of literals.")),
        };
        let names = literals.items().and_then(|items| {
            items.iter().map(|item| item.ident().cloned()).collect::<Option<Vec<_>>>()
        });
        let message = "syntax-rules starts with a list of literal names, which may be empty.";
        let literals = names.ok_or_else(|| malformed(literals, message))?;
        let special_names = SpecialNames { ellipsis, literals };
        let mut parsed = Vec::new();
        for rule in rules {
            let Some([written, template]) = rule.items() else {
                return Err(malformed(rule, "A rule is one pattern and one template."));
            };
            let (pattern, variables) = Pattern::parse(written, &special_names)?;
            let template = Template::parse(template, &variables, &special_names)?;
            let variables = variables.len();
            parsed.push(Rule { written: written.clone(), pattern, variables, template });
        }
        Ok(Rules { rules: parsed })
    }

    /// Rewrites `form` by the first rule that matches it. The template's own identifiers are
    /// renamed into `scope`, and each node matched or built costs one unit of `fuel`.
    pub fn expand(
        &self,
        form: &Syntax,
        scope: u32,
        same_binding: SameBinding,
        provenance: Provenance,
        fuel: &mut u64,
    ) -> Result<Syntax, SyntaxError> {
        let mut matcher = Matcher { same_binding, fuel: Fuel { left: fuel, form } };
        for rule in &self.rules {
            if let Some(captures) = matcher.captures(&rule.pattern, rule.variables, form)? {
                return rule.template.fill(&captures, scope, provenance, matcher.fuel);
            }
        }
        Err(self.no_match(form))
    }

    fn no_match(&self, form: &Syntax) -> SyntaxError {
        let name = macro_name(form);
        let is_built_in = self.rules.iter().any(|rule| rule.written.origin() == Origin::System);
        let message = match is_built_in {
            true => format!("This {name} is malformed: {}", form.to_text(60)),
            false => format!("No rule of the macro {name} matches {}", form.to_text(60)),
        };
        let mut hint = String::new();
        for rule in self.rules.iter().take(4) {
            let text = rule.written.to_text(60);
            let operands = text.find([' ', ')']).map_or("", |at| &text[at..]);
            hint.extend([if hint.is_empty() { "It takes (" } else { " or (" }, &name, operands]);
        }
        let error = SyntaxError::new(form.span(), message);
        if hint.is_empty() { error } else { error.hint(hint) }
    }
}

/// The pattern variables of one rule, by the identifier that names each.
type Variables = rustc_hash::FxHashMap<Ident, Variable>;

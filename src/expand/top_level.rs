//! Top levels: the program's own, and those of libraries, required files and submodules. All their
//! variables are cells, which are drawn in the one global frame.

use super::keyword::{declared_by, is_standard};
use super::scope::Meaning;
use super::{CellId, Expander, Expr, GLOBAL_SCOPE, Node, NodeId, ScopeId, find_keyword};
use crate::builtins::{Declares, table};
use crate::languages::Language;
use crate::syntax::{Datum, Ident, Origin, Syntax, with_primes};

/// The name that a form of the shape `(define name ...)` or `(define (name ...) ...)` defines.
fn defined_name(form: &Syntax) -> Option<&Ident> {
    let [head, target, ..] = form.items()? else { return None };
    let target = match target.datum() {
        Datum::List(items, _) => items.first()?,
        _ => target,
    };
    target.ident().filter(|_| head.is_named("define"))
}

impl Expander {
    /// Declares the names that a text's `forms` define, before any is expanded. A program can then use its own
    /// procedure called `match` or `for` above the definition.
    pub fn declare_ahead(&mut self, forms: &[Syntax], scope: ScopeId, language: &'static Language) {
        let own = forms.iter().filter(|form| !self.submodules.holds(form));
        let own: Vec<_> = own.cloned().collect();
        self.declare_all_ahead(&own, scope, language);
    }

    pub(super) fn declare_all_ahead(
        &mut self,
        forms: &[Syntax],
        scope: ScopeId,
        language: &'static Language,
    ) {
        self.job.language = language;
        self.set_module_language(scope, language);
        for ident in forms.iter().filter_map(defined_name) {
            let name = ident.name();
            if self.scopes[scope].is_top() && scope != GLOBAL_SCOPE {
                self.top_level_cell(scope, ident, false);
                continue;
            }
            self.program_names.insert(name.clone());
            let is_standard_keyword = match self.scopes.resolve(ident, GLOBAL_SCOPE, language) {
                Meaning::Keyword(_) => is_standard(name),
                Meaning::Macro(_) => matches!(&**name, "delay" | "cons-stream"),
                _ => continue,
            };
            if !self.scopes.is_macro(name)
                && (language.definitions_hide_keywords || !is_standard_keyword)
            {
                self.top_level_cell(GLOBAL_SCOPE, ident, false);
            }
        }
    }

    /// The kind of declaration that an unexpanded top-level form is. It is `None` for an expression, and where the
    /// program gives the form's head a meaning of its own.
    pub fn declares(&self, form: &Syntax, language: &Language) -> Option<Declares> {
        let head = form.head()?.ident()?;
        declared_by(head.name(), language).filter(|_| !self.is_defined(head, GLOBAL_SCOPE))
    }

    /// Whether a top level has defined or imported an identifier, or is known to define it later.
    pub(super) fn is_defined(&self, ident: &Ident, top: ScopeId) -> bool {
        self.scopes[top].meanings.contains_key(ident)
            || matches!(ident, Ident::Plain(name) if top == GLOBAL_SCOPE && self.program_names.contains(name))
    }

    /// Whether an identifier has any meaning at a top level, including that of a built-in.
    pub(super) fn is_taken(&self, ident: &Ident, mut top: ScopeId) -> bool {
        while !self.is_defined(ident, top) && self.scopes[top].sees_parent {
            top = self.scopes[top].parent;
        }
        self.is_defined(ident, top)
            || matches!(ident, Ident::Plain(name)
                if find_keyword(name).is_some() || table().find(name, self.job.language).is_some())
    }

    /// The cell that a top-level definition of `ident` fills. With `is_introduced`, a template of the learner's
    /// introduced the name.
    pub(super) fn top_level_cell(
        &mut self,
        mut top: ScopeId,
        ident: &Ident,
        is_introduced: bool,
    ) -> CellId {
        // A submodule's name that its parent does not use is defined in the parent, where the REPL can see it.
        while self.scopes[top].sees_parent && !self.is_taken(ident, top) {
            top = self.scopes[top].parent;
        }
        let (name, language) = (ident.name(), self.job.language);
        let cell = match (self.scopes[top].meanings.get(ident), ident) {
            (_, Ident::Plain(_)) if top == GLOBAL_SCOPE => self.scopes.global(name, language),
            // An imported cell has another owner, so a definition hides it and does not change it.
            (Some(&Meaning::Global(cell)), _) if self.scopes.cells[cell as usize].owner == top => {
                cell
            }
            (_, Ident::Plain(_)) => {
                let cell = self.scopes.own_cell(name, top, language);
                if self.program_names.contains(name) {
                    self.add_prime(cell);
                }
                cell
            }
            (_, Ident::Alias(_)) => {
                let cell = self.scopes.add_cell(name.clone(), true);
                self.scopes.cells[cell as usize].owner = top;
                if is_introduced {
                    self.add_prime(cell);
                }
                cell
            }
        };
        self.scopes.bind(top, ident, Meaning::Global(cell));
        cell
    }

    /// Gives a cell a name that no other row of the global frame has.
    fn add_prime(&mut self, cell: CellId) {
        let cell = &mut self.scopes.cells[cell as usize];
        let primes = self.top_level_primes.entry(cell.name.clone()).or_default();
        *primes += 1;
        (cell.name, cell.primes) = (with_primes(&cell.name, *primes), *primes);
    }

    /// Makes a `begin` at the top of a module print the values of all its forms, as if each stood
    /// there itself. The machine prints the last.
    pub(super) fn print_each_value(&mut self) {
        let mut pending = vec![(0, false)];
        while let Some((node, is_dropped)) = pending.pop() {
            match self.job.tree.nodes[node].expr.clone() {
                Expr::Sequence(mut parts) if self.is_spliced(node) => {
                    let last = parts.len() - 1;
                    for (index, part) in parts.iter_mut().enumerate() {
                        let is_dropped = is_dropped || index < last;
                        if self.is_spliced(*part) {
                            pending.push((*part, is_dropped));
                        } else if is_dropped {
                            *part = self.with_printing(*part);
                        }
                    }
                    self.job.tree.nodes[node].expr = Expr::Sequence(parts);
                }
                Expr::Let { body, .. } if self.is_spliced(node) => pending.push((body, is_dropped)),
                _ => {}
            }
        }
    }

    /// Whether a node at the top level holds further top-level forms: a `begin`, or a `define` that
    /// adds a frame around the forms after it.
    fn is_spliced(&self, node: NodeId) -> bool {
        let Node { expr, syntax, .. } = &self.job.tree.nodes[node];
        match expr {
            Expr::Let { scope, .. } => self.scopes[*scope].is_top_level_definition(),
            Expr::Sequence(_) => syntax.origin() != Origin::System && syntax.is_form("begin"),
            _ => false,
        }
    }

    /// A hidden call that prints the value of a node.
    fn with_printing(&mut self, node: NodeId) -> NodeId {
        if matches!(self.job.tree.nodes[node].expr, Expr::Define(..) | Expr::Declaration) {
            return node;
        }
        let written = self.job.tree.nodes[node].written.clone();
        let call = self.builtin_call("%print-values", &[node], &written);
        self.add_node(call, &written, false)
    }
}

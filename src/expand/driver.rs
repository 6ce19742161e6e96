//! The expander's loop: takes a queued piece of syntax, rewrites macros away, and makes its node.

use std::collections::VecDeque;
use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bodies::Body;
use super::derived::{Datatypes, Module, Submodules, without_annotations};
use super::form::Form;
use super::forms::Letrec;
use super::fuel::FUEL;
use super::keyword::{Handler, is_standard};
use super::provenance::{Provenance, restore_spans};
use super::rewriter::Rewriter;
use super::scope::{Macro, Meaning, Transformer, system_scope};
use super::{CellId, Expr, NodeId, ScopeId, ScopeKind, Scopes, Tree};
use crate::builtins::Declares;
use crate::languages::{Language, RACKET};
use crate::models::Semantics;
use crate::syntax::{Datum, Ident, Name, Origin, Span, Syntax, SyntaxError};

/// A form to expand.
pub struct Request {
    pub syntax: Syntax,
    pub scope: ScopeId,
    pub language: &'static Language,
    /// Whether the form is library or prelude code, which takes no steps and draws no frames.
    pub is_hidden: bool,
    /// Whether it stands at the top of a module that prints the value of each expression there.
    pub prints_values: bool,
}

impl Request {
    /// A request for a form that is not at the top level of a module.
    pub fn new(
        syntax: Syntax,
        scope: ScopeId,
        language: &'static Language,
        is_hidden: bool,
    ) -> Self {
        Self { syntax, scope, language, is_hidden, prints_values: false }
    }
}

/// The result of expanding until the form is done, or a procedural macro has to run.
pub enum Progress {
    Done(Tree),
    /// A procedural macro must run first: this form calls it and hands its result to `resume`.
    Run(Request),
}

/// The expansion of one node, whose syntax is already in the tree.
#[derive(Clone)]
pub(super) struct Task {
    pub node: NodeId,
    pub scope: ScopeId,
    /// The variable that the value is about to be bound to, which names a `lambda`.
    pub name: Option<Syntax>,
    /// In the recursive model, the scope of the enclosing `define`. If the syntax turns out to be a `lambda`, it closes
    /// over that scope, whose one variable holds its code.
    pub recursive_scope: Option<ScopeId>,
}

/// The expansion of one top-level form.
#[derive(Clone, Default)]
pub(super) struct Job {
    pub tree: Tree,
    pub language: &'static Language,
    pub is_hidden: bool,
    pub prints_values: bool,
    /// The first of the scopes that the form has made.
    pub first_scope: ScopeId,
    /// The variable references. They are resolved last, so that they see a body's later definitions.
    pub references: Vec<(NodeId, Ident, ScopeId)>,
    /// The tasks that the current form has queued, in order.
    pub queued: Vec<Task>,
    pub stack: Vec<Task>,
    /// The bodies of procedures. They are expanded after the forms around them, to see the macros those define.
    pub deferred: VecDeque<Vec<Task>>,
    pub bodies: Vec<Body>,
    /// The node, the scope and the name of each `define` in one of `bodies`.
    pub body_definitions: Vec<(NodeId, ScopeId, Syntax)>,
    pub letrecs: Vec<Letrec>,
    pub fuel: u64,
    /// The number of macro uses so far.
    pub uses: u32,
}

/// A job that waits for the procedural macro that is used at `node`.
#[derive(Clone)]
struct Suspended {
    job: Job,
    node: NodeId,
    is_learners: bool,
}

/// The expander's state. It lasts for the whole program, and `job` for one top-level form.
#[derive(Clone, Default)]
pub struct Expander {
    pub scopes: Scopes,
    /// Cells that hold a built-in and that the learner's code has mentioned, in order.
    pub mentioned: Vec<CellId>,
    /// Cells that hold a built-in and that newly expanded code assigns. The machine empties this
    /// list when it drops the fused code that inlined those built-ins.
    pub overwritten: Vec<CellId>,
    /// For each use of a local variable that the learner wrote, where it is declared.
    pub declarations: FxHashMap<Span, Span>,
    /// The learner's uses of special forms and library macros, as opposed to namesakes of those.
    pub special_forms: FxHashSet<Span>,
    /// For each name that a type definition declares, a label such as `struct point`.
    pub type_bindings: FxHashMap<(Span, Name), Name>,
    /// Each file that has been asked for: the text that named it, the path, and its source number.
    pub files: Vec<(u32, String, u32)>,
    pub(super) modules: Vec<Module>,
    pub(super) submodules: Submodules,
    /// Whether a text's `test` submodule runs.
    pub runs_tests: bool,
    pub(super) datatypes: Datatypes,
    /// The names that the program's top-level `define`s bind, whether or not they have been reached.
    pub(super) program_names: FxHashSet<Name>,
    /// For each name, the most primes that a cell has been given.
    pub(super) top_level_primes: FxHashMap<Name, u32>,
    /// The number of pieces of syntax that the learner's macros have built. See `Span::copy`.
    pub(super) copies: u32,
    /// The uses of those macros in the source, each with the count of copies before it.
    pub(super) written_uses: Vec<(u32, Syntax)>,
    /// In the substitution model, the scope of each use of a variable that the learner wrote.
    pub reference_scopes: FxHashMap<Span, ScopeId>,
    pub model: &'static Semantics,
    pub(super) job: Job,
    /// The exports of each library, by the text of its name.
    pub(super) libraries: FxHashMap<String, Vec<(Name, Ident)>>,
    suspended: Vec<Option<Suspended>>,
    /// The total size, in nodes, of the jobs that have been suspended since one last finished.
    pub(super) suspended_weight: usize,
    /// The cell of each string literal, in the languages that intern them.
    pub(super) strings: FxHashMap<Name, CellId>,
}

impl Expander {
    /// An expander that knows only the built-ins.
    pub fn new(model: &'static Semantics) -> Self {
        Self { model, ..Self::default() }
    }

    /// The request for the definition of a built-in that is written in Scheme.
    pub fn library_request(
        source: &str,
        language: &'static Language,
    ) -> Result<Request, SyntaxError> {
        let forms = crate::syntax::read_library(source)?;
        let syntax = match forms.first().and_then(Syntax::items) {
            Some([_, name, value]) if name.ident().is_some() => value.clone(),
            Some([_, header, body @ ..]) => {
                let keyword = Datum::Symbol(Ident::Plain("named-lambda".into()));
                let head = [Syntax::new(keyword, Span::NONE, Origin::System), header.clone()];
                Syntax::list([&head, body].concat(), None, Span::NONE, Origin::System)
            }
            _ => return Err(SyntaxError::new(Span::NONE, "A built-in has no definition.")),
        };
        Ok(Request::new(syntax, system_scope(language), language, true))
    }

    pub fn expand(&mut self, request: Request) -> Result<Progress, SyntaxError> {
        let Request { syntax, scope, language, is_hidden, prints_values } = request;
        let first_scope = self.scopes.all.len() as ScopeId;
        self.job =
            Job { language, is_hidden, prints_values, first_scope, fuel: FUEL, ..Job::default() };
        if self.scopes[scope].is_top() || self.scopes[scope].is_top_level_definition() {
            self.queue(&syntax, scope);
        } else {
            // The frame exists and cannot grow, so any definitions go into one of their own.
            let root = self.add_node(Expr::Declaration, &syntax, false);
            let scope = self.scopes.add(scope, ScopeKind::Let, syntax.span());
            let body = self.queue(&syntax, scope);
            self.job.tree.nodes[root].expr = Expr::Let { scope, values: Vec::new(), body };
        }
        self.run_tasks()
    }

    /// Resumes the suspended expansion numbered `ticket`, whose procedural macro has returned `result`.
    pub fn resume(&mut self, ticket: usize, result: Syntax) -> Result<Progress, SyntaxError> {
        let suspended = self.suspended.get_mut(ticket).and_then(Option::take);
        let Suspended { job, node, is_learners } =
            suspended.ok_or_else(|| SyntaxError::new(result.span(), "A macro returned twice."))?;
        self.job = job;
        let usage = self.job.tree.nodes[node].syntax.clone();
        if is_learners {
            self.begin_expansion(&usage);
        }
        let provenance = Provenance::new(&usage, is_learners.then_some(&mut self.copies));
        let result = restore_spans(&result, &usage, provenance, &mut self.job.fuel);
        if is_learners {
            self.end_expansion(node, &usage, &result);
        }
        self.job.tree.nodes[node].syntax = result;
        self.run_tasks()
    }

    fn run_tasks(&mut self) -> Result<Progress, SyntaxError> {
        loop {
            self.job.stack.extend(self.job.queued.drain(..).rev());
            match self.job.stack.pop() {
                Some(task) => {
                    if let Some(request) = self.expand_node(task)? {
                        return Ok(Progress::Run(request));
                    }
                }
                None => match self.job.deferred.pop_front() {
                    Some(tasks) => self.job.queued = tasks,
                    None => break,
                },
            }
        }
        self.suspended_weight = 0;
        self.merge_bodies()?;
        self.name_introduced_variables()?;
        self.resolve_references()?;
        self.finish_letrecs()?;
        self.apply_misconception();
        if self.job.prints_values && self.job.language.splices_begin {
            self.print_each_value();
        }
        Ok(Progress::Done(take(&mut self.job).tree))
    }

    /// Expands the macros at the head of a node until it is a core form. Returns a request if a procedural macro must
    /// run first.
    fn expand_node(&mut self, task: Task) -> Result<Option<Request>, SyntaxError> {
        let Task { node, scope, recursive_scope, .. } = task;
        loop {
            let syntax = self.job.tree.nodes[node].syntax.clone();
            self.charge_for_lookups(&syntax)?;
            if self.job.language.has_annotations
                && let Some(plain) =
                    without_annotations(&syntax, &mut self.rewriter(&syntax, scope))
            {
                self.job.tree.nodes[node].syntax = plain;
                continue;
            }
            self.job.tree.nodes[node].shown = self.is_written(&syntax);
            let Datum::List(items, tail) = syntax.datum() else {
                self.job.tree.nodes[node].expr = self.atom(node, &syntax, scope);
                return Ok(None);
            };
            let head = items.first().and_then(Syntax::ident);
            let meaning = head.map(|head| self.scopes.resolve(head, scope, self.job.language));
            if self.job.tree.nodes[node].shown && meaning.as_ref().is_some_and(Meaning::is_special)
            {
                self.special_forms.insert(syntax.span());
            }
            self.job.tree.nodes[node].syntax = match (meaning, head) {
                (Some(Meaning::Macro(definition)), _) => {
                    let Macro { transformer, scope: defined_in, is_learners } = &*definition;
                    let is_learners = *is_learners && !self.job.is_hidden;
                    self.count_macro_use(&syntax, is_learners)?;
                    match transformer {
                        Transformer::Rules(rules) => {
                            self.apply_rules((rules, *defined_in), node, scope, is_learners)?
                        }
                        Transformer::Procedure(procedure) => {
                            self.count_suspension(&syntax)?;
                            self.job.stack.push(task);
                            let request = self.transformer_call(procedure, *defined_in, &syntax);
                            let job = take(&mut self.job);
                            self.suspended.push(Some(Suspended { job, node, is_learners }));
                            return Ok(Some(request));
                        }
                    }
                }
                _ if tail.is_some() => return Err(dotted_form_error(&syntax)),
                (Some(Meaning::Keyword(keyword)), Some(head)) => match keyword.handler {
                    Handler::Rewrite(rewrite) => {
                        let mut rewriter = self.rewriter(&syntax, scope);
                        // Racket's forms expand to Racket's built-ins, whatever the program's language.
                        if !keyword.names().next().is_some_and(is_standard) {
                            rewriter.system = system_scope(&RACKET);
                        }
                        let rewritten = rewrite(&syntax, &mut rewriter)?;
                        if keyword.declares == Some(Declares::Type) {
                            self.label_type_bindings(head.name(), &items[1..], &rewritten);
                        }
                        self.count_macro_use(&syntax, false)?;
                        rewritten
                    }
                    Handler::Core(expand) => {
                        let (head, operands, name) = (head.name(), &items[1..], task.name.as_ref());
                        let syntax = &syntax;
                        let form = Form {
                            syntax,
                            keyword,
                            head,
                            operands,
                            node,
                            scope,
                            name,
                            recursive_scope,
                        };
                        self.job.tree.nodes[node].expr = expand(self, &form)?;
                        return Ok(None);
                    }
                },
                _ => {
                    self.job.tree.nodes[node].expr = self.call(node, items, scope)?;
                    return Ok(None);
                }
            };
        }
    }

    /// Labels the names that the `definitions` of a form such as `struct` declare.
    fn label_type_bindings(&mut self, keyword: &str, operands: &[Syntax], definitions: &Syntax) {
        let Some(title) = operands.first() else { return };
        let title = title.head_or_self();
        let keyword = keyword.trim_start_matches('%');
        let label: Name = format!("{keyword} {}", title.to_text(60)).as_str().into();
        for definition in definitions.items().unwrap_or(&[]) {
            if let Some([_, name, ..]) = definition.items()
                && let Some(ident) = name.ident()
            {
                self.type_bindings.insert((name.span(), ident.name().clone()), label.clone());
            }
        }
    }

    /// `(%expanded ticket (apply transformer 'operands))`
    fn transformer_call(
        &mut self,
        transformer: &Syntax,
        defined_in: ScopeId,
        usage: &Syntax,
    ) -> Request {
        let (ticket, language) = (self.suspended.len(), self.job.language);
        let mut r = self.rewriter(usage, defined_in);
        let quoted = r.quote(usage.clone());
        let operands = r.call("cdr", vec![quoted]);
        let result = r.call("apply", vec![transformer.clone(), operands]);
        let ticket = r.integer(ticket);
        let syntax = r.call("%expanded", vec![ticket, result]);
        Request::new(syntax, defined_in, language, true)
    }

    pub(super) fn rewriter(&mut self, usage: &Syntax, scope: ScopeId) -> Rewriter<'_> {
        let language = self.job.language;
        Rewriter {
            scopes: &self.scopes,
            datatypes: &mut self.datatypes,
            language,
            scope,
            system: system_scope(language),
            span: usage.span(),
            fuel: &mut self.job.fuel,
            renamed: Vec::new(),
        }
    }
}

fn dotted_form_error(syntax: &Syntax) -> SyntaxError {
    SyntaxError::new(
        syntax.span(),
        format!("{} has a dot in it, so it cannot be evaluated.", syntax.to_text(60)),
    )
    .hint("To write a pair as data, put a quote before it: '(1 . 2).")
}

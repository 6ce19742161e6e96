//! Puts a text's top-level forms in the order in which they run.

use super::annotations::without_options;
use super::deferred_checks::DeferredChecks;
use super::modules::{file_of, module_path};
use crate::expand::Expander;
use crate::expand::scope::system_scope;
use crate::languages::Language;
use crate::syntax::{Datum, Ident, Origin, Syntax};

fn defines(form: &Syntax, name: &str) -> bool {
    let target = form.operands_of(&["define"]).and_then(<[_]>::first);
    target.is_some_and(|target| target.is_named(name) || target.is_form(name))
}

/// A call of one of the library's own procedures, in the place of `form`.
pub(super) fn system_call(
    name: &str,
    operands: &[Syntax],
    form: &Syntax,
    language: &'static Language,
) -> Syntax {
    let operator = Ident::Plain(name.into()).rename(system_scope(language));
    let operator = Syntax::new(Datum::Symbol(operator), form.span(), Origin::System);
    Syntax::list([&[operator], operands].concat(), None, form.span(), Origin::System)
}

fn is_macro_definition(form: &Syntax) -> bool {
    match form.operands_of(&["define-syntax"]) {
        Some([_, rules]) => rules.is_form("syntax-rules"),
        _ => form.is_form("define-syntax-rule"),
    }
}

/// The parts of an arranged text, in the order in which they run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Requires,
    Macros,
    Body,
    Checks,
    Main,
}

/// The section that a form of a module belongs in.
fn section_of(form: &Syntax) -> Section {
    match form.operands_of(&["require", "#%require"]) {
        Some(_) => Section::Requires,
        None if is_macro_definition(form) => Section::Macros,
        None => Section::Body,
    }
}

/// A form that is yet to be placed.
struct Pending {
    form: Syntax,
    /// The submodule that it stands in.
    submodule: Option<usize>,
    /// For a submodule's form, the section of the `require` that first asked for it.
    section: Option<Section>,
}

impl Expander {
    /// Orders a text's forms, and returns the index at which its `main` submodule starts. In a module, `begin`s are
    /// spliced, `require`s and macros go first, and `main` goes last, after `test` if that is to run. Any other
    /// submodule goes before the first `require` of it, and is dropped if there is none.
    pub fn arrange(
        &mut self,
        forms: Vec<Syntax>,
        language: &'static Language,
        is_module: bool,
    ) -> (Vec<Syntax>, usize) {
        let is_built_in = |name: &str| !forms.iter().any(|form| defines(form, name));
        let hoists = is_module && is_built_in("require");
        let mut checks = DeferredChecks::new(language, is_module, self.runs_tests, &is_built_in);
        let has_submodules = language.has_modules && is_built_in("module");
        let (mut placed, mut main, mut test) = (Vec::new(), None, None);
        let top = |form| Pending { form, submodule: None, section: None };
        let forms = if language.has_annotations { without_options(&forms) } else { &forms };
        let mut pending: Vec<_> = forms.iter().cloned().rev().map(top).collect();
        loop {
            let Some(next) = pending.pop() else {
                let Some(last) = test.take().or_else(|| main.take()) else { break };
                self.queue_submodule(last, Section::Main, &mut pending);
                continue;
            };
            let Pending { ref form, submodule, section } = next;
            if let Some(declared) = self.submodules.declare(form, submodule, has_submodules) {
                let is_main = self.submodules.is_top_level_named(declared, "main");
                let is_test =
                    self.runs_tests && self.submodules.is_top_level_named(declared, "test");
                test = is_test.then_some(declared).or(test);
                main = is_main.then_some(declared).or(main);
                // `module+` and `module*` are special forms, and each is a step that does nothing.
                if is_main || is_test || form.is_form("module") {
                    continue;
                }
            }
            let splices = is_module && language.splices_begin;
            if let Some(body) = form.operands_of(&["begin"]).filter(|_| splices) {
                pending.extend(body.iter().rev().map(|form| Pending {
                    form: form.clone(),
                    submodule,
                    section,
                }));
                continue;
            }
            let section = section.unwrap_or(match section_of(form) {
                Section::Requires if hoists => Section::Requires,
                Section::Macros if is_module => Section::Macros,
                _ => Section::Body,
            });
            let paths =
                form.operands_of(&["require", "#%require"]).unwrap_or(&[]).iter().map(module_path);
            let required =
                paths.clone().filter_map(|path| self.submodules.find(path, submodule, None));
            if let Some(required) =
                { required }.find(|&required| !self.submodules.has_run(required))
            {
                pending.push(next);
                self.queue_submodule(required, section, &mut pending);
                continue;
            }
            self.submodules.set_owner(form, submodule);
            let forms = checks.replace(form).unwrap_or_else(|| {
                let load =
                    |path| system_call("%require", std::slice::from_ref(path), form, language);
                paths.filter_map(file_of).map(load).chain([form.clone()]).collect()
            });
            placed.extend(forms.into_iter().map(|form| (section, form)));
        }
        let (section, checks) = checks.finish();
        placed.extend(checks.into_iter().map(|check| (section, check)));
        let mut forms = Vec::new();
        for section in
            [Section::Requires, Section::Macros, Section::Body, Section::Checks, Section::Main]
        {
            forms.extend(placed.iter().filter(|part| part.0 == section).map(|part| part.1.clone()));
        }
        (forms, placed.iter().filter(|part| part.0 != Section::Main).count())
    }

    /// Makes the forms of a submodule the next to be placed.
    fn queue_submodule(&mut self, submodule: usize, section: Section, pending: &mut Vec<Pending>) {
        let forms = self.submodules.start(submodule);
        // Macros may be used above their definitions, but `main` keeps the order of its steps.
        let is_early =
            |form: &Syntax| section != Section::Main && section_of(form) == Section::Macros;
        let (early, late): (Vec<_>, Vec<_>) = forms.into_iter().partition(is_early);
        let (submodule, section) = (Some(submodule), Some(section));
        pending.extend(early.into_iter().chain(late).rev().map(|form| Pending {
            form,
            submodule,
            section,
        }));
    }
}

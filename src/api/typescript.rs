//! The tables of languages, models and declarations as TypeScript. The front end needs them before any wasm has
//! loaded, to check options and to fill menus.

use std::collections::BTreeMap;

use crate::builtins::table;
use crate::expand::keywords;
use crate::languages::{Escapes, LANGUAGES, Language};
use crate::models::{SEMANTICS, Semantics};

/// The text of www/api/tables.ts.
#[doc(hidden)]
pub fn typescript_tables() -> String {
    let languages: String = LANGUAGES.iter().map(|row| language(row)).collect();
    let models: String = SEMANTICS.iter().map(|row| model(row)).collect();
    let declarations = declarations();
    format!(
        "// `cargo test --test tables` writes this file, by src/api/typescript.rs.

/** The languages, the default first. src/languages/choices.rs explains the fields. */
export const LANGUAGE_TABLE = [
{languages}] as const;

/** The models of evaluation, the default first. src/models.rs explains the fields. */
export const MODEL_TABLE = [
{models}] as const;

/** The special forms that declare something. `Declares` in src/builtins/declare.rs explains each kind. */
export const DECLARATIONS = new Map([
{declarations}]);
"
    )
}

fn declarations() -> String {
    let forms = keywords().flat_map(|keyword| keyword.names().map(|name| (name, keyword.declares)));
    let macros = table().public(LANGUAGES).map(|builtin| (builtin.name, builtin.declares()));
    let declaring = forms.chain(macros).filter_map(|(name, what)| Some((name, variant(what?))));
    let sorted: BTreeMap<_, _> = declaring.collect();
    sorted.iter().map(|(name, what)| format!("  [{name:?}, {what:?}],\n")).collect()
}

fn language(row: &Language) -> String {
    let libraries: Vec<_> = row.libraries.iter().map(|library| library.name).collect();
    object(&[
        ("name", &row.name),
        ("title", &row.title),
        ("dialect", &variant(row.dialect)),
        ("libraries", &libraries),
        ("isLazy", &row.is_lazy),
        ("printsValues", &row.prints_values),
        ("printsExpressions", &row.printer.as_expression),
        ("hasAnnotations", &row.has_annotations),
        ("racketEscapes", &(row.reader.escapes == Escapes::Racket)),
        ("quotesInNames", &row.reader.quotes_in_names),
    ])
}

fn model(row: &Semantics) -> String {
    object(&[
        ("name", &row.name),
        ("title", &row.title),
        ("phrase", &row.phrase),
        ("rule", &row.rule),
        ("correction", &row.correction),
        ("model", &variant(row.model)),
        ("parent", &variant(row.parent)),
        ("define", &variant(row.define)),
        ("substitutes", &row.substitutes),
    ])
}

/// An enum's variant in camel case.
fn variant(value: impl std::fmt::Debug) -> String {
    let name = format!("{value:?}");
    name[..1].to_lowercase() + &name[1..]
}

/// Rust's `Debug` spells strings, booleans and their lists as JavaScript does.
fn object(fields: &[(&str, &dyn std::fmt::Debug)]) -> String {
    let lines: String =
        fields.iter().map(|(key, value)| format!("    {key}: {value:?},\n")).collect();
    format!("  {{\n{lines}  }},\n")
}

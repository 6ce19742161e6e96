//! Hints for the notation of other languages and keyboards: commas, comments, operators without
//! spaces, and full-width characters.

use super::brackets::unbracketed_test;
use super::context::{form_text, subforms, text, texts};
use crate::machine::{Text, Vm};
use crate::syntax::spelling::cut;
use crate::syntax::{Span, Syntax, read_program};

/// Words of other languages, and what Scheme has for them.
const FOREIGN: [(&str, &str); 10] = [
    ("return", "Scheme has no return: a body's value is that of its last expression."),
    ("def", "Did you mean define?"),
    ("defun", "Write (define (name parameter ...) body ...)."),
    ("elif", "For several tests in a row, use cond."),
    ("while", "Scheme has no while: loop with recursion, a named let or do."),
    ("==", "Compare numbers with =, and other values with equal?."),
    ("!=", "Write (not (= a b)), or (not (equal? a b))."),
    ("%", "Did you mean remainder or modulo?"),
    ("^", "Did you mean expt?"),
    ("setq", "Did you mean set!?"),
];

/// The operators that are written without spaces elsewhere, the longer first.
const OPERATORS: [&str; 9] = ["<=", ">=", "+", "-", "*", "/", "<", ">", "="];

/// The ASCII character of which `c` is the full-width form, as East Asian input methods type it.
fn narrowed(c: char) -> Option<char> {
    ('！'..='～').contains(&c).then(|| char::from((c as u32 - 0xFEE0) as u8))
}

fn narrow(text: &str) -> String {
    text.chars().map(|c| narrowed(c).unwrap_or(c)).collect()
}

/// Whether `c` is the full-width form of a character that the reader treats specially.
fn is_wide_punctuation(c: char) -> bool {
    narrowed(c).is_some_and(|c| "()[]\"';,".contains(c))
}

fn full_width_hint(wide: char, source: &str) -> String {
    let line = source.lines().find(|line| line.contains(wide)).unwrap_or(source).trim();
    format!(
        "{wide} is a full-width character, which Scheme does not read as {}. Type it again in half-width: {}",
        narrow(&wide.to_string()),
        cut(&narrow(line), 80)
    )
}

/// The hint for a text that cannot be read only because of its notation.
pub fn unreadable_hint(text: &Text) -> Option<String> {
    unreadable_comment(text).or_else(|| unreadable_bracket(text))
}

fn comment_hint(words: &str) -> String {
    let words = cut(words.lines().next().unwrap_or("").trim(), 60);
    format!("A comment starts with a semicolon: ; {words}").trim_end().into()
}

/// A bracket or a quote in a line that starts with `//`.
fn unreadable_comment(text: &Text) -> Option<String> {
    let lines = || text.source.text().lines();
    let words = lines().find_map(|line| line.trim_start().strip_prefix("//"))?;
    let code: Vec<_> = lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    read_program(&code.join("\n"), 0, text.language).ok().map(|_| comment_hint(words))
}

fn unreadable_bracket(text: &Text) -> Option<String> {
    let source = text.source.text();
    let is_bracket = |&c: &char| narrowed(c).is_some_and(|c| "()[]\"".contains(c));
    source.chars().find(is_bracket)?;
    read_program(&narrow(source), 0, text.language).ok()?;
    // Those in comments and strings come in pairs, so an odd one out is the likeliest cause.
    let is_odd = |line: &&str| line.chars().filter(is_bracket).count() % 2 == 1;
    let line = source.lines().find(is_odd).unwrap_or(source);
    Some(full_width_hint(line.chars().find(is_bracket)?, line))
}

/// The items of a list as they would be without the commas between them.
pub(super) fn without_commas(items: &[Syntax]) -> Vec<String> {
    let plain = |item: &Syntax| match item.name() {
        Some(name) => cut(name, 60).replace(',', " ").trim().to_string(),
        None => text(item.operand_of("unquote").unwrap_or(item)),
    };
    items.iter().take(50).map(plain).filter(|item| !item.is_empty()).collect()
}

fn commas_hint(list: &Syntax) -> Option<String> {
    let repaired = form_text("", &without_commas(list.items()?));
    Some(format!("Separate things with spaces, not commas: {repaired}."))
}

impl Vm {
    /// The hint for an unbound name that is really notation. `site` is the name in the source.
    pub(super) fn notation_hint(&self, name: &str, site: &Syntax) -> Option<String> {
        let foreign = || FOREIGN.iter().find(|(word, _)| *word == name).map(|row| row.1.into());
        self.full_width_name(name, site.span())
            .or_else(foreign)
            .or_else(|| self.foreign_comment(name, site))
            .or_else(|| self.comma_in_name(name, site))
            .or_else(|| self.missing_spaces(name, site))
    }

    /// The hint for a malformed form whose cause is notation.
    pub(super) fn malformed_hint(&self, span: Span) -> Option<String> {
        let path = self.program.forms_around(span);
        let mut names = subforms(path.first()?).filter_map(Syntax::name);
        if let Some(wide) = names.find_map(|name| name.chars().find(|&c| is_wide_punctuation(c))) {
            return Some(full_width_hint(wide, self.source_at(path[0].span())));
        }
        match path[..] {
            // Each `,b` among parameters reads as an optional parameter named `unquote`.
            [.., list, _, _] if self.source_at(span) == "," => commas_hint(list),
            [.., malformed] => match malformed.items()? {
                [head, name, sign, value] if head.is_named("define") && sign.is_named("=") => {
                    Some(format!(
                        "Leave out the =: {}.",
                        form_text("define", &[text(name), text(value)])
                    ))
                }
                _ => self.call_as_in_c_within(malformed).or_else(|| unbracketed_test(malformed)),
            },
            [] => None,
        }
    }

    fn full_width_name(&self, name: &str, span: Span) -> Option<String> {
        let first = name.chars().find(|&c| narrowed(c).is_some())?;
        let is_known = |word: &str| self.is_numeric(word) || self.value_named(word).is_some();
        let wide = name.chars().find(|&c| is_wide_punctuation(c));
        let wide = wide.or_else(|| is_known(&narrow(name)).then_some(first))?;
        let source = self.program.texts[span.source as usize].source.text();
        let start = source[..span.start as usize].rfind('\n').map_or(0, |at| at + 1);
        Some(full_width_hint(wide, &source[start..]))
    }

    fn foreign_comment(&self, name: &str, site: &Syntax) -> Option<String> {
        let around = self.program.enclosing(site);
        if let ("//", Some((list, at @ (0 | 1)))) = (name, around)
            && let Some(items @ [first, _, _]) = list.items()
            && (at == 0 || self.is_numeric(&text(first)))
        {
            let repaired = form_text("quotient", &[text(&items[1 - at]), text(&items[2])]);
            return Some(format!("To divide and drop the remainder, write {repaired}."));
        }
        if name.starts_with("/*") {
            return Some("A comment runs from ; to the end of its line, or from #| to |#.".into());
        }
        let source = self.program.texts[site.span().source as usize].source.text();
        let words = source.get(site.span().start as usize + 2..)?;
        (name.starts_with("//") || name == "--").then(|| comment_hint(words))
    }

    /// A comma in the name itself, or in the list of parameters that was to bind it.
    fn comma_in_name(&self, name: &str, site: &Syntax) -> Option<String> {
        if name.contains(',') {
            let Some((list, _)) = self.program.enclosing(site) else {
                return Some("Separate things with spaces, not commas.".into());
            };
            return self.call_as_in_c(list).or_else(|| commas_hint(list));
        }
        // `(let ((x 1), (y 2)) ...)` binds a variable named `unquote` to the call `(y 2)`.
        if let [.., outer, list, pair, _] = self.program.ancestors(site)?[..]
            && let Some([head, ..]) = outer.items()
            && ["let", "let*", "letrec"].iter().any(|keyword| head.is_named(keyword))
            && pair.operand_of("unquote").is_some()
            && list.operand_of("quasiquote").is_none()
        {
            return commas_hint(list);
        }
        self.names_in_scope().find_map(|(declared, span)| {
            let is_unquote = self.source_at(span) == ",";
            if !is_unquote && !declared.contains(',') {
                return None;
            }
            match self.program.forms_around(span)[..] {
                [.., list, pair, _] if is_unquote => {
                    pair.operand_of("unquote").filter(|meant| meant.is_named(name))?;
                    commas_hint(list)
                }
                [.., list, _] if declared.split(',').any(|part| part == name) => Some(format!(
                    "A comma is part of a name, so what is bound here is {} (with the comma). {}",
                    cut(declared, 60),
                    commas_hint(list)?
                )),
                _ => None,
            }
        })
    }

    /// The hint for a procedure with too few parameters because commas join some, as in `(f a,b)`.
    pub(super) fn joined_parameters(&self, parameters: &Syntax) -> Option<String> {
        let has_comma = |item: &&Syntax| item.name().is_some_and(|name| name.contains(','));
        let joined = parameters.items()?.iter().find(has_comma)?;
        commas_hint(self.program.enclosing(joined)?.0)
    }

    /// The hint for `n-1`, `(-n 1)` or `-n`.
    fn missing_spaces(&self, name: &str, site: &Syntax) -> Option<String> {
        let mut splits = name.char_indices().take(100).filter_map(|(at, _)| {
            let operator = OPERATORS.iter().find(|operator| name[at..].starts_with(**operator))?;
            Some((&name[..at], *operator, &name[at + operator.len()..]))
        });
        let repaired = splits.find_map(|(left, operator, right)| {
            if !self.is_numeric(right) {
                return None;
            }
            let mut operands = vec![right.to_string()];
            match self.program.enclosing(site) {
                _ if !left.is_empty() => {
                    operands.insert(0, self.is_numeric(left).then_some(left)?.into())
                }
                Some((call, 0)) => operands.extend(texts(&call.items()?[1..])),
                // `(x -n)` is infix, and `+n` as an operand could be meant in several ways.
                _ if operator == "-" => {}
                _ => return None,
            }
            Some(form_text(operator, &operands))
        })?;
        Some(format!("Without spaces this is one name. For the arithmetic, write {repaired}."))
    }
}

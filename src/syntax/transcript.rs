//! Finds the code in a pasted REPL session, by skipping the prompts and the printed answers.

use super::lexer::{Lexer, is_space};

/// The state of a pasted REPL session. The reader consults it between top-level forms.
#[derive(Default)]
pub(super) struct Transcript {
    /// Whether a form came before the first prompt, so that not all code has a prompt.
    has_bare_code: bool,
    /// Whether the last form followed a prompt.
    after_prompt: bool,
}

/// The length of the prompt that `line` begins with.
fn prompt_length(line: &str) -> Option<usize> {
    let end = line.bytes().take(32).position(|byte| byte == b'>')?;
    let after = &line[end + 1..];
    let name = line[..end].trim_start_matches(|c: char| c.is_ascii_digit());
    let is_prompt = match name {
        " ]=" | "]=" | " error" | "scm" | "STk" | "guile" | "gosh" | "racket@" => true,
        // A lone `>` is the procedure.
        "" => {
            let code = after.trim_start_matches([' ', '\t', '\u{a0}']);
            end == 0 && code.len() < after.len() && code.starts_with(|c| !is_space(c))
        }
        _ => name.starts_with("scheme@("),
    };
    is_prompt.then_some(end + 1)
}

fn starts_line(lexer: &Lexer) -> bool {
    let before = lexer.text[..lexer.at].trim_end_matches([' ', '\t', '\u{a0}', '\u{feff}']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

impl Transcript {
    /// Skips the answer to the last form, if that form had a prompt. An answer need not be valid syntax, so it is
    /// skipped line by line.
    pub fn skip_answer(&mut self, lexer: &mut Lexer) {
        let mut ahead = lexer.clone();
        ahead.take_while(|c| c == ' ' || c == '\t');
        if !self.after_prompt || !matches!(ahead.peek(), Some('\n' | '\r' | ';')) {
            return;
        }
        let mut after_gap = false;
        lexer.take_line();
        while lexer.eat_line_end() {
            let line = lexer.clone().take_line().trim_start_matches(is_space);
            let is_code = line.starts_with("(define")
                || (self.has_bare_code && after_gap && line.starts_with(['(', '#']));
            if is_code || prompt_length(line).is_some() {
                break;
            }
            after_gap |= line.is_empty();
            lexer.take_line();
        }
        self.after_prompt = false;
    }

    /// Takes a prompt if one comes next, and says whether one did.
    pub fn skip_prompt(&mut self, lexer: &mut Lexer) -> bool {
        let Some(length) = prompt_length(lexer.rest()).filter(|_| starts_line(lexer)) else {
            self.has_bare_code |= !self.after_prompt;
            return false;
        };
        lexer.at += length;
        self.after_prompt = true;
        true
    }
}

//! Characters.

use std::cmp::Ordering;

use super::arguments::{Answer, character, truth};
use super::{Declaration, Inline, Section, native, predicate};
use crate::languages::SCHEME;
use crate::runtime::BuiltinError;
use crate::value::Value;

pub(super) const SECTIONS: &[Section] = &[Section {
    title: "Characters",
    language: &SCHEME,
    declarations: CHARACTERS,
    library: include_str!("library/characters.scm"),
}];

/// The zero of each run of ten decimal digits in Unicode 14.
#[rustfmt::skip]
const ZEROS: [u32; 66] = [
    0x30, 0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xde6,
    0xe50, 0xed0, 0xf20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90, 0x1b50,
    0x1bb0, 0x1c40, 0x1c50, 0xa620, 0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0, 0xff10, 0x104a0,
    0x10d30, 0x11066, 0x110f0, 0x11136, 0x111d0, 0x112f0, 0x11450, 0x114d0, 0x11650, 0x116c0,
    0x11730, 0x118e0, 0x11950, 0x11c50, 0x11d50, 0x11da0, 0x16a60, 0x16ac0, 0x16b50, 0x1d7ce,
    0x1d7d8, 0x1d7e2, 0x1d7ec, 0x1d7f6, 0x1e140, 0x1e2f0, 0x1e950, 0x1fbf0,
];

const IN_ORDER: &str = "Compares characters by their codes.";
const IN_ORDER_FOLDED: &str = "Compares characters, ignoring case.";

const CHARACTERS: &[Declaration] = &[
    predicate("(char? value)", "Whether the value is a character.", |_, args| {
        truth(args[0].as_char().is_some())
    }),
    predicate("(char=? char more ...)", IN_ORDER, |_, args| ordered(args, false, Ordering::is_eq))
        .inlined(Inline::SameCharacter),
    predicate("(char<? char more ...)", IN_ORDER, |_, args| ordered(args, false, Ordering::is_lt)),
    predicate("(char>? char more ...)", IN_ORDER, |_, args| ordered(args, false, Ordering::is_gt)),
    predicate("(char<=? char more ...)", IN_ORDER, |_, args| ordered(args, false, Ordering::is_le)),
    predicate("(char>=? char more ...)", IN_ORDER, |_, args| ordered(args, false, Ordering::is_ge)),
    predicate("(char-ci=? char more ...)", IN_ORDER_FOLDED, |_, args| {
        ordered(args, true, Ordering::is_eq)
    }),
    predicate("(char-ci<? char more ...)", IN_ORDER_FOLDED, |_, args| {
        ordered(args, true, Ordering::is_lt)
    }),
    predicate("(char-ci>? char more ...)", IN_ORDER_FOLDED, |_, args| {
        ordered(args, true, Ordering::is_gt)
    }),
    predicate("(char-ci<=? char more ...)", IN_ORDER_FOLDED, |_, args| {
        ordered(args, true, Ordering::is_le)
    }),
    predicate("(char-ci>=? char more ...)", IN_ORDER_FOLDED, |_, args| {
        ordered(args, true, Ordering::is_ge)
    }),
    predicate("(char-alphabetic? char)", "Whether it is a letter.", |_, args| {
        test(args, char::is_alphabetic)
    }),
    predicate("(char-numeric? char)", "Whether it is a decimal digit.", |_, args| {
        test(args, |c| digit_value(c).is_some())
    }),
    predicate(
        "(char-whitespace? char)",
        "Whether it is a space, a tab, a line break or the like.",
        |_, args| test(args, char::is_whitespace),
    ),
    predicate("(char-upper-case? char)", "Whether it is a capital letter.", |_, args| {
        test(args, char::is_uppercase)
    }),
    predicate("(char-lower-case? char)", "Whether it is a small letter.", |_, args| {
        test(args, char::is_lowercase)
    }),
    native("(char-upcase char)", "The character in upper case.", |_, args| {
        Ok(Value::char(upcase(character(args[0])?)))
    }),
    native("(char-downcase char)", "The character in lower case.", |_, args| {
        Ok(Value::char(downcase(character(args[0])?)))
    }),
    native("(char-foldcase char)", "The character with case removed.", |_, args| {
        Ok(Value::char(foldcase(character(args[0])?)))
    }),
    native("(digit-value char)", "The value of a decimal digit, or #f.", |_, args| {
        Ok(digit_value(character(args[0])?)
            .map_or(Value::FALSE, |digit| Value::index(digit as usize)))
    }),
    native("(char->integer char)", "The character's Unicode number.", |_, args| {
        Ok(Value::index(character(args[0])? as usize))
    }),
    native("(integer->char n)", "The character with this Unicode number.", |_, args| {
        let c = args[0].as_fixnum().and_then(|n| char::from_u32(n.try_into().ok()?));
        c.map(Value::char)
            .ok_or_else(|| BuiltinError::wrong_type("the Unicode number of a character", args[0]))
    }),
];

fn test(args: &[Value], test: fn(char) -> bool) -> Answer {
    truth(test(character(args[0])?))
}

fn digit_value(c: char) -> Option<u32> {
    let zeros = ZEROS.iter().take_while(|&&zero| zero <= u32::from(c));
    zeros.last().map(|zero| u32::from(c) - zero).filter(|&digit| digit < 10)
}

/// A character whose upper case is several characters, as that of `ß` is, stays as it is.
fn upcase(c: char) -> char {
    if c.is_ascii() {
        return c.to_ascii_uppercase();
    }
    let mut upper = c.to_uppercase();
    upper.next().filter(|_| upper.len() == 0).unwrap_or(c)
}

fn downcase(c: char) -> char {
    if c.is_ascii() { c.to_ascii_lowercase() } else { c.to_lowercase().next().unwrap_or(c) }
}

fn foldcase(c: char) -> char {
    // The Turkish i's are the only letters that do not fold to the lower case of their upper case.
    if matches!(c, 'ı' | 'İ') { c } else { downcase(upcase(c)) }
}

fn ordered(args: &[Value], folded: bool, holds: fn(Ordering) -> bool) -> Answer {
    let (mut previous, mut all_hold) = (None, true);
    for &argument in args {
        let c = character(argument)?;
        let c = if folded { foldcase(c) } else { c };
        all_hold &= previous.replace(c).is_none_or(|previous: char| holds(previous.cmp(&c)));
    }
    truth(all_hold)
}

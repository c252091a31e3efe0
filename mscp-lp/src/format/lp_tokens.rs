//! Splits the text of an LP file into tokens, and finds the words that open its sections.

use super::draft::{number, sense};
use super::{ReadError, ReadErrorKind};

/// The characters that end a name.
const OPERATORS: &str = "+-<>=:*^\\≤≥−";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Constraints,
    Bounds,
    Integers,
    Binaries,
    SemiContinuous,
    Unsupported(&'static str),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Name,
    Number(f64),
    Sign(f64),
    Relation(Relation),
    Colon,
    Times,
    Section(Section),
    EndOfText,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) line: usize,
}

/// The words that open a section when they start a line. A space stands for any blank space.
const SECTIONS: [(&[&str], Section); 8] = [
    (
        &[
            "subject to",
            "such that",
            "st",
            "s.t.",
            "st.",
            "lazy constraints",
            "user cuts",
        ],
        Section::Constraints,
    ),
    (&["bounds", "bound"], Section::Bounds),
    (
        &["general constraints", "pwl", "pwlobj"],
        Section::Unsupported("piecewise and general constraints"),
    ),
    (
        &["generals", "general", "gen", "integers", "integer", "int"],
        Section::Integers,
    ),
    (&["binaries", "binary", "bin"], Section::Binaries),
    (
        &["semi-continuous", "semis", "semi"],
        Section::SemiContinuous,
    ),
    (&["sos"], Section::Unsupported("special ordered sets")),
    (&["end"], Section::End),
];

/// Whether a name would be taken for a keyword or a number.
pub(super) fn is_keyword(name: &str) -> bool {
    let phrases = SECTIONS.iter().flat_map(|(phrases, _)| phrases.iter());
    let mut words = phrases
        .filter_map(|phrase| phrase.split(' ').next())
        .chain(["free", "inf", "infinity", "nan"]);
    sense(name).is_some() || words.any(|word| word.eq_ignore_ascii_case(name))
}

/// All the tokens, the last of which is `EndOfText`.
pub(super) fn tokenize(text: &str) -> Result<Vec<Token<'_>>, ReadError> {
    let mut tokens = Vec::new();
    let mut line = 0;
    for whole in text.lines() {
        line += 1;
        let mut rest = whole.split('\\').next().unwrap_or_default().trim();
        if let Some((section, after)) = section_at(rest) {
            let text = &rest[..rest.len() - after.len()];
            tokens.push(Token {
                kind: Kind::Section(section),
                text,
                line,
            });
            rest = after.strip_prefix(':').unwrap_or(after);
            if matches!(section, Section::End | Section::Unsupported(_)) && rest.is_empty() {
                break;
            }
        }
        while !rest.is_empty() {
            let (kind, length) = next_token(rest).map_err(|kind| kind.at(line))?;
            tokens.push(Token {
                kind,
                text: &rest[..length],
                line,
            });
            rest = rest[length..].trim_start();
        }
    }
    tokens.push(Token {
        kind: Kind::EndOfText,
        text: "",
        line: line.max(1),
    });
    Ok(tokens)
}

/// The section that this line opens, and the rest of the line.
fn section_at(line: &str) -> Option<(Section, &str)> {
    let after = |phrase: &str| {
        phrase.split(' ').try_fold(line, |rest, word| {
            let (start, rest) = rest.split_at_checked(word.len())?;
            let is_whole = rest.is_empty() || rest == ":" || rest.starts_with(char::is_whitespace);
            (start.eq_ignore_ascii_case(word) && is_whole).then(|| rest.trim_start())
        })
    };
    let (section, rest) = SECTIONS.iter().find_map(|(phrases, section)| {
        Some((*section, phrases.iter().find_map(|phrase| after(phrase))?))
    })?;
    // A variable or a row may be called `bin` or `end`; what follows tells.
    let is_name = match section {
        _ if rest.is_empty() || rest == ":" => false,
        _ if rest.starts_with([':', '<', '>', '=']) || rest.eq_ignore_ascii_case("free") => true,
        Section::Constraints | Section::Bounds => false,
        Section::End => true,
        _ => rest.starts_with(['+', '-']),
    };
    (!is_name).then_some((section, rest))
}

fn next_token(rest: &str) -> Result<(Kind, usize), ReadErrorKind> {
    let symbols = [
        (
            &["<=", "=<", "<", "≤"][..],
            Kind::Relation(Relation::AtMost),
        ),
        (&[">=", "=>", ">", "≥"], Kind::Relation(Relation::AtLeast)),
        (&["==", "="], Kind::Relation(Relation::Equal)),
        (&["+"], Kind::Sign(1.0)),
        (&["-", "−"], Kind::Sign(-1.0)),
        (&[":"], Kind::Colon),
        (&["*"], Kind::Times),
    ];
    if rest.starts_with(['[', '^']) {
        return Err(ReadErrorKind::Unsupported("quadratic terms"));
    } else if rest.starts_with("->") {
        return Err(ReadErrorKind::Unsupported("indicator constraints"));
    }
    for (spellings, kind) in symbols {
        if let Some(spelling) = spellings
            .iter()
            .find(|&spelling| rest.starts_with(spelling))
        {
            return Ok((kind, spelling.len()));
        }
    }
    let ends_name = |symbol: char| symbol.is_whitespace() || OPERATORS.contains(symbol);
    let word = &rest[..rest.find(ends_name).unwrap_or(rest.len())];
    // The format forbids a name to start with a period, but some programs write such names.
    let digits = rest.strip_prefix('.').unwrap_or(rest);
    if digits.starts_with(|symbol: char| symbol.is_ascii_digit()) {
        let length = number_length(rest);
        // A decimal comma would otherwise start a name.
        let text = if rest[length..].starts_with(',') {
            word
        } else {
            &rest[..length]
        };
        return Ok((Kind::Number(number(text)?), length));
    }
    match word.to_ascii_lowercase().as_str() {
        "inf" | "infinity" | "nan" => Ok((Kind::Number(number(word)?), word.len())),
        _ => Ok((Kind::Name, word.len())),
    }
}

/// The length of the number at the start. In `2e1` the `e` is an exponent, and in `2ex` a name.
fn number_length(text: &str) -> usize {
    let is_digit = |symbol: char| symbol.is_ascii_digit();
    let after_mantissa = text.trim_start_matches(|symbol| is_digit(symbol) || symbol == '.');
    let exponent = after_mantissa
        .strip_prefix(['e', 'E'])
        .map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    let rest = match exponent {
        Some(digits) if digits.starts_with(is_digit) => digits.trim_start_matches(is_digit),
        _ => after_mantissa,
    };
    text.len() - rest.len()
}

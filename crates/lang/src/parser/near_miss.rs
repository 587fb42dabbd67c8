//! Words a syntax error by guessing what was meant.

use super::Parser;
use super::lexer::{KEYWORDS, Keyword, Kind};
use crate::syntax::operators::Infix;
use crate::{ArithOp, Error, Span};

const LONGEST_QUOTE: usize = 60;
const TYPES: [&str; 8] = ["int", "long", "bool", "void", "let", "const", "unsigned", "auto"];

/// `text` in backquotes, cut short if it is long.
pub(super) fn quote(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// Offers the candidate that `name` is most likely a misspelling of.
pub(super) fn suggestion<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    let short =
        candidates.into_iter().filter(|candidate| name.len().max(candidate.len()) <= LONGEST_QUOTE);
    let distances = short.map(|candidate| {
        (strsim::osa_distance(&name.to_lowercase(), &candidate.to_lowercase()), candidate)
    });
    let (distance, best) = distances.min()?;
    (distance <= name.chars().count() / 3).then(|| format!("did you mean {}?", quote(best)))
}

/// The error for the first character of `rest`, with which no token begins.
pub(super) fn stray_character(rest: &str, span: Span) -> Error {
    let character = rest.chars().next().unwrap_or_default();
    let instead = match character {
        '&' if !rest[1..].starts_with(' ') => {
            return Error::unsupported(span, "pointers", "`&` takes an address");
        }
        '.' => return Error::unsupported(span, "records", "`.` reads a field"),
        ':' if !rest.starts_with(":=") => {
            return Error::unsupported(span, "records", "`:` gives a field its value");
        }
        '−' | '–' | '—' | '‐' | '‑' => "-",
        '←' | '≔' | ':' | '＝' => "=",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '×' | '∗' | '⋅' | '·' => "*",
        '÷' | '∕' => "/",
        '∧' | '&' => "&&",
        '∨' | '|' => "||",
        '¬' => "!",
        '；' | '\u{37E}' => ";",
        '（' => "(",
        '）' => ")",
        '，' => ",",
        '#' => "//",
        _ => "",
    };
    let shown =
        if rest.starts_with(":=") { ":=".to_owned() } else { character.escape_debug().to_string() };
    let error = Error::syntax(
        span,
        format!("`{shown}` (U+{:04X}) is not part of the language", u32::from(character)),
    );
    error.with_help(match character {
        '[' | ']' | '"' | '\'' | '“' | '”' => {
            "every value is an integer: there are no arrays or strings".to_owned()
        }
        _ if instead.is_empty() => "remove it".to_owned(),
        _ => format!("write `{instead}` instead"),
    })
}

impl Parser<'_> {
    pub(super) fn unexpected(&self, expected: &str) -> Error {
        let found = match self.token.kind {
            Kind::End => "the end of the file".to_owned(),
            Kind::Keyword(_) => format!("the keyword {}", quote(self.text(self.token))),
            _ => quote(self.text(self.token)),
        };
        let span =
            if self.token.kind == Kind::End { self.after_previous() } else { self.token.span };
        let error = Error::syntax(span, format!("expected {expected}, found {found}"));
        match (self.text(self.previous), self.text(self.token)) {
            (word, _) if TYPES.contains(&word) => {
                error.with_help(format!("there are no types: remove `{word}`"))
            }
            (_, "=") if self.rest().starts_with("=<") => error.with_help("write `<=`"),
            (_, "=") if self.rest().starts_with("=>") => error.with_help("write `>=`"),
            (_, "=") if expected.contains([')', ';']) => {
                error.with_help("`=` assigns; to compare, write `==`")
            }
            (_, "and") => error.with_help("write `&&`"),
            (_, "or") => error.with_help("write `||`"),
            _ => error,
        }
    }

    pub(super) fn missing_semicolon(&self) -> Error {
        if matches!(self.text(self.token), "=" | "and" | "or" | ")" | ",") {
            return self.unexpected("`;`");
        }
        Error::syntax(self.after_previous(), "this statement is missing its semicolon")
            .with_help("add `;` here")
    }

    pub(super) fn not_an_expression(&self) -> Error {
        let doubled = self
            .source
            .get(self.previous.span.range().start.saturating_sub(1)..self.token.span.range().end);
        match self.token.kind {
            Kind::Infix(Infix::Arith(ArithOp::Mul))
                if doubled.is_none_or(|text| !text.ends_with("**")) =>
            {
                Error::unsupported(self.token.span, "pointers", "`*` reads through one")
            }
            Kind::OpenBrace => {
                Error::unsupported(self.token.span, "records", "`{` begins one here")
            }
            _ if doubled.is_some_and(|text| text.contains("++") || text.contains("--")) => {
                Error::syntax(self.previous.span, "there is no `++` or `--` operator")
                    .with_help("write a statement of its own, such as `x = x + 1;`")
            }
            _ => self.unexpected("an expression"),
        }
    }

    pub(super) fn not_a_statement(&self) -> Error {
        let error = self.unexpected("a statement");
        match self.token.kind {
            Kind::Infix(Infix::Arith(ArithOp::Mul)) => {
                Error::unsupported(self.token.span, "pointers", "`*` writes through one")
            }
            Kind::OpenParen if self.rest()[1..].trim_start().starts_with('*') => {
                Error::unsupported(self.token.span, "pointers", "`(*…)` writes through one")
            }
            Kind::Semicolon => error.with_help("remove it, or write `noop;` to do nothing"),
            Kind::Keyword(Keyword::Else) => {
                error.with_help("put the statements after the `if` in braces")
            }
            _ if self.rest().starts_with("++") || self.rest().starts_with("--") => {
                error.with_help("there is no `++` or `--`; write `x = x + 1;`")
            }
            _ => error,
        }
    }

    pub(super) fn not_a_function(&self) -> Error {
        self.unexpected("a function").with_help(match self.text(self.token) {
            "}" => "this `}` closes nothing: remove it".to_owned(),
            word if TYPES.contains(&word) => format!("there are no types: remove `{word}`"),
            _ => "a file with functions holds nothing else: move statements into `main() { … }`"
                .to_owned(),
        })
    }

    /// A statement began with a name, the previous token, and no `=` followed.
    pub(super) fn not_an_assignment(&self) -> Error {
        let (name, rest) = (self.text(self.previous), self.rest());
        if let Kind::Infix(Infix::Arith(op)) = self.token.kind {
            for (spelling, operand) in [(format!("{op}{op}"), "1"), (format!("{op}="), "…")] {
                if rest.starts_with(&spelling) {
                    return Error::syntax(
                        Span { end: self.token.span.end + 1, ..self.token.span },
                        format!("there is no `{spelling}` operator"),
                    )
                    .with_help(format!(
                        "write {}",
                        quote(&format!("{name} = {name} {op} {operand};"))
                    ));
                }
            }
        }
        let about_name =
            |message: &str| Error::syntax(self.previous.span, format!("{} {message}", quote(name)));
        let foreign = |help: &str| about_name("is not part of the language").with_help(help);
        match name {
            _ if rest.starts_with("==") => {
                self.unexpected("`=`").with_help("`==` compares; to assign, write `=`")
            }
            _ if rest.starts_with("<-") => self.unexpected("`=`").with_help("to assign, write `=`"),
            "for" | "do" | "loop" | "repeat" => {
                foreign("write the loop with `while (condition) { … }`")
            }
            "break" | "continue" | "goto" => {
                foreign("leave a loop through its condition, with a flag if need be")
            }
            "print" | "printf" | "println" => foreign("write `output`"),
            "elif" | "elseif" | "elsif" => foreign("write `else if`"),
            "skip" | "pass" => foreign("write `noop;`"),
            "fn" | "def" | "function" => foreign("write a function as `name(parameters) { … }`"),
            _ if TYPES.contains(&name) => {
                foreign("declare a variable with `var`; a function needs no type")
            }
            _ => match suggestion(name, KEYWORDS.map(|(text, _)| text)) {
                Some(help) => about_name("is not a keyword").with_help(help),
                None if self.token.kind == Kind::OpenParen => {
                    about_name("cannot be called or defined here").with_help(
                        "assign a call's result, as in `x = f();`, \
                         and keep functions apart from other statements",
                    )
                }
                None => self.unexpected(&format!("`=` after {}", quote(name))),
            },
        }
    }

    fn rest(&self) -> &str {
        &self.source[self.token.span.range().start..]
    }

    fn after_previous(&self) -> Span {
        Span { start: self.previous.span.end, end: self.previous.span.end }
    }
}

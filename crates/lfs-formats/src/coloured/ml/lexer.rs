//! Splits CPN ML into tokens, by the rules of Standard ML.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name, which may be qualified, as `List.map` is.
    Name,
    Keyword,
    /// A run of operator characters, or a bracket or separator.
    Sign,
    Integer,
    Real,
    /// A string, with its quotes.
    Text,
    /// A comment or a string without an end, or a character that ML does not have.
    Broken,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub(super) kind: Kind,
    pub(super) text: &'t str,
    pub(super) offset: usize,
}

const KEYWORDS: &[&str] = &[
    "abstype",
    "and",
    "andalso",
    "as",
    "case",
    "datatype",
    "div",
    "do",
    "else",
    "end",
    "exception",
    "fn",
    "fun",
    "functor",
    "handle",
    "if",
    "in",
    "infix",
    "infixr",
    "let",
    "local",
    "mod",
    "nonfix",
    "of",
    "op",
    "open",
    "orelse",
    "raise",
    "rec",
    "sig",
    "signature",
    "struct",
    "structure",
    "then",
    "type",
    "val",
    "while",
];

pub(super) fn tokens(code: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut rest) = (Vec::new(), code.trim_start());
    while !rest.is_empty() {
        let (kind, length) = match rest.starts_with("(*").then(|| comment_length(rest)) {
            Some(Some(length)) => (None, length),
            Some(None) => (Some(Kind::Broken), rest.len()),
            None => {
                let (kind, length) = next_token(rest);
                (Some(kind), length)
            }
        };
        tokens.extend(kind.map(|kind| Token { kind, text: &rest[..length], offset: code.len() - rest.len() }));
        rest = rest[length..].trim_start();
    }
    tokens
}

fn next_token(code: &str) -> (Kind, usize) {
    let run = |from: usize, fits: fn(char) -> bool| code[from..].find(|c| !fits(c)).map_or(code.len(), |n| from + n);
    let follows = |at: usize, sign: char, fits: fn(char) -> bool| {
        code[at..].strip_prefix(sign).is_some_and(|after| after.starts_with(fits))
    };
    let is_digit: fn(char) -> bool = |c| c.is_ascii_digit();
    let first = code.chars().next().unwrap_or_default();
    if first.is_alphabetic() || first == '\'' {
        let mut end = run(0, is_name_part);
        while follows(end, '.', char::is_alphabetic) {
            end = run(end + 1, is_name_part);
        }
        let is_keyword = KEYWORDS.contains(&&code[..end]);
        (if is_keyword { Kind::Keyword } else { Kind::Name }, end)
    } else if is_digit(first) || follows(0, '~', is_digit) {
        let whole = run(1, is_digit);
        let mut end = if follows(whole, '.', is_digit) { run(whole + 1, is_digit) } else { whole };
        if code[end..].starts_with(['e', 'E']) {
            let digits = end + 1 + usize::from(code[end + 1..].starts_with('~'));
            end = if code[digits..].starts_with(is_digit) { run(digits, is_digit) } else { end };
        }
        (if end == whole { Kind::Integer } else { Kind::Real }, end)
    } else if first == '"' {
        text_length(code).map_or((Kind::Broken, code.len()), |length| (Kind::Text, length))
    } else if code.starts_with("...") {
        (Kind::Sign, 3)
    } else if "()[]{},;_`".contains(first) {
        (Kind::Sign, 1)
    } else if is_operator_part(first) {
        (Kind::Sign, run(0, is_operator_part))
    } else {
        (Kind::Broken, first.len_utf8())
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

fn is_operator_part(c: char) -> bool {
    "!%&$#+-/:<=>?@\\~^|*".contains(c)
}

/// Comments nest.
fn comment_length(code: &str) -> Option<usize> {
    let (mut depth, mut at) = (0usize, 0);
    loop {
        match code.as_bytes().get(at..at + 2)? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" if depth == 1 => return Some(at + 2),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

fn text_length(code: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        match code.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// What a string token stands for, or `None` if it has an escape that is not known here.
pub(super) fn unquoted(token: &str) -> Option<String> {
    let (mut text, mut characters) = (String::new(), token[1..token.len() - 1].chars());
    while let Some(character) = characters.next() {
        text.push(match character {
            '\\' => match characters.next()? {
                'n' => '\n',
                't' => '\t',
                same @ ('\\' | '"') => same,
                _ => return None,
            },
            plain => plain,
        });
    }
    Some(text)
}

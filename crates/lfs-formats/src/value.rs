//! A text of a file with its spot, and the whole number that it may be.

use std::num::{IntErrorKind, ParseIntError};

use crate::ReadError;
use crate::error::{Span, quoted};
use crate::xml::Element;

#[derive(Clone)]
pub(crate) struct Value<'t> {
    pub(crate) text: &'t str,
    pub(crate) span: Span,
}

impl<'t> Value<'t> {
    pub(crate) fn of_attribute(element: Element<'t>, name: &str) -> Option<Self> {
        element.attribute(name).map(|text| Self { text: text.trim(), span: element.attribute_span(name) })
    }

    /// An element's own text.
    pub(crate) fn of_text(element: Element<'t>) -> Self {
        Self { text: element.text(), span: element.text_span() }
    }

    /// A whole number, which may be written `3.0`. `what` says what it counts.
    pub(crate) fn number(&self, what: &str) -> Result<u64, ReadError> {
        let digits = match self.text.split_once('.') {
            // 1.000 may be a thousand.
            Some((whole, zeros)) if zeros.len() != 3 && zeros.bytes().all(|byte| byte == b'0') => whole,
            _ => self.text,
        };
        digits.parse().map_err(|error: ParseIntError| {
            let subject = format!("the {what} {}", quoted(self.text));
            let error = match error.kind() {
                IntErrorKind::PosOverflow => {
                    ReadError::new("number-too-large", format!("{subject} does not fit in 64 bits"))
                        .with_hint(format!("the largest number is {}", u64::MAX))
                }
                _ => ReadError::new("bad-number", format!("{subject} is not a whole number from 0 up"))
                    .with_hint("write it with digits alone, such as 3"),
            };
            error.at(self.span.clone())
        })
    }
}

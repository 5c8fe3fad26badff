//! The crate's one error type.

use std::{fmt, io};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of thing went wrong, for callers that react to some causes and report the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Text that breaks its grammar, such as path data or a colour.
    Syntax,
    /// A value that makes no sense, such as a NaN coordinate or a negative size.
    InvalidInput,
    /// Input past one of the stated limits.
    LimitExceeded,
    /// A font or glyph that cannot be read.
    Font,
    /// An image that cannot be decoded or encoded.
    Image,
    /// An image that differs from its golden, or has none.
    Mismatch,
    /// A file or stream that cannot be read or written. The [`io::Error`] is the source.
    Io,
}

/// An error whose message says what was wrong and where.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    message: String,
    offset: Option<usize>,
    io: Option<io::Error>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), offset: None, io: None }))
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidInput, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::LimitExceeded, message)
    }

    /// A syntax error at a byte offset, which the message gives too.
    pub(crate) fn syntax_at(offset: usize, problem: impl fmt::Display) -> Self {
        Self::syntax(offset, format!("at offset {offset}: {problem}"))
    }

    /// A syntax error at a byte offset, whose message gives the place in its own way.
    pub(crate) fn syntax(offset: usize, message: String) -> Self {
        let mut error = Self::new(ErrorKind::Syntax, message);
        error.0.offset = Some(offset);
        error
    }

    /// Puts the file or thing that the error is about in front of the message.
    pub(crate) fn about(mut self, subject: impl fmt::Display) -> Self {
        self.0.message = format!("{subject}: {}", self.0.message);
        self
    }

    /// The kind of cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// For an error in parsed text, the offset in bytes from its start.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, cause.to_string());
        error.0.io = Some(cause);
        error
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

// `unwrap` and a failing `main` print this form, so it reads like the message.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {}", self.0.kind, self.0.message)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.io.as_ref().map(|cause| cause as _)
    }
}

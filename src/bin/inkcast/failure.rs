//! Why a subcommand could not do its job.

use std::error::Error;
use std::{fmt, io, iter};

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// Bad usage or input: a message for standard error, and exit status 2. `?` makes one from any
/// error.
#[derive(Debug)]
pub(crate) struct Failure {
    message: String,
    closed_pipe: bool,
}

impl Failure {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), closed_pipe: false }
    }

    /// Whether the reader of our output has left, as `head` does. That is no fault.
    pub(crate) fn is_closed_pipe(&self) -> bool {
        self.closed_pipe
    }
}

impl<E: Error + 'static> From<E> for Failure {
    fn from(error: E) -> Self {
        let closed_pipe = iter::successors(Some(&error as &dyn Error), |&cause| cause.source())
            .filter_map(|cause| cause.downcast_ref::<io::Error>())
            .any(|cause| cause.kind() == io::ErrorKind::BrokenPipe);
        Self { message: error.to_string(), closed_pipe }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Names what a failure is about.
pub(crate) trait About<T> {
    /// Puts `subject`, such as a file or an option, in front of the message.
    fn about(self, subject: impl fmt::Display) -> Result<T>;
}

impl<T, E: Into<Failure>> About<T> for std::result::Result<T, E> {
    fn about(self, subject: impl fmt::Display) -> Result<T> {
        self.map_err(|error| {
            let mut failure = error.into();
            failure.message = format!("{subject}: {}", failure.message);
            failure
        })
    }
}

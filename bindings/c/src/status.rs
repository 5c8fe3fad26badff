//! How a call tells what became of it.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use inkcast::ErrorKind;

/// What became of a call. Later releases may add more kinds of failure.
#[derive(Clone, Copy)]
#[repr(C)]
pub enum InkcastStatus {
    /// It worked.
    Ok = 0,
    /// An argument is null, too short or out of range.
    InvalidInput = 1,
    /// Path data or another text is malformed.
    Syntax = 2,
    /// The input is past a stated limit.
    LimitExceeded = 3,
    /// A font is damaged, or lacks what was asked for.
    Font = 4,
    /// A file could not be read or written.
    Io = 5,
    /// A fault in inkcast. Free the handles that the call was changing.
    Internal = 6,
}

pub(crate) struct Failure(InkcastStatus, String);

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub(crate) fn invalid(message: String) -> Self {
        Self(InkcastStatus::InvalidInput, message)
    }
}

impl From<inkcast::Error> for Failure {
    fn from(error: inkcast::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Syntax => InkcastStatus::Syntax,
            ErrorKind::LimitExceeded => InkcastStatus::LimitExceeded,
            ErrorKind::Font => InkcastStatus::Font,
            ErrorKind::Io => InkcastStatus::Io,
            _ => InkcastStatus::InvalidInput,
        };
        Self(status, error.to_string())
    }
}

thread_local! {
    static MESSAGE: RefCell<Option<CString>> = const { RefCell::new(None) };
}

pub(crate) fn set_message(message: Option<String>) {
    let message = message.and_then(|own| CString::new(own.replace('\0', "\\0")).ok());
    // A thread that is ending has nowhere to keep it.
    _ = MESSAGE.try_with(|kept| kept.replace(message));
}

/// Runs the body of a call, so that neither an error nor a panic gets past it.
pub(crate) fn guard(body: impl FnOnce() -> Result<()>) -> InkcastStatus {
    set_message(None);
    let outcome = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str);
        let cause = cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or("unknown");
        Err(Failure(InkcastStatus::Internal, format!("a fault in inkcast: {cause}")))
    });
    let Err(Failure(status, message)) = outcome else { return InkcastStatus::Ok };
    set_message(Some(message));
    status
}

/// The cause of this thread's last call failing, in UTF-8. After a call that worked it is a warning,
/// or else empty. It is never null, and lasts until this thread's next call that returns a status.
#[unsafe(no_mangle)]
pub extern "C" fn inkcast_message() -> *const c_char {
    let kept = MESSAGE.try_with(|kept| kept.borrow().as_ref().map(|message| message.as_ptr()));
    kept.ok().flatten().unwrap_or(c"".as_ptr())
}

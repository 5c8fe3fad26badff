//! Working without the GIL, in a process that may fork.
//!
//! A child has only the thread that forked, so a lock that another held, such as that of a font's
//! glyphs, would stay locked for ever. A fork therefore waits for all such work to end.

use std::cell::RefCell;
use std::sync::{PoisonError, RwLock, RwLockWriteGuard};

use pyo3::prelude::*;
use pyo3::types::IntoPyDict;

/// Shared by all work without the GIL, and held alone by a thread that forks.
static GATE: RwLock<()> = RwLock::new(());

thread_local! {
    static FORKING: RefCell<Option<RwLockWriteGuard<'static, ()>>> = const { RefCell::new(None) };
}

pub(crate) trait WithoutGil {
    /// Use this in place of `Python::detach`.
    fn without_gil<T: Send>(self, work: impl FnOnce() -> T + Send) -> T;
}

impl WithoutGil for Python<'_> {
    fn without_gil<T: Send>(self, work: impl FnOnce() -> T + Send) -> T {
        self.detach(|| {
            let _open = GATE.read();
            work()
        })
    }
}

#[pyfunction]
fn close_gate(py: Python<'_>) {
    py.detach(|| FORKING.set(Some(GATE.write().unwrap_or_else(PoisonError::into_inner))));
}

#[pyfunction]
fn open_gate() {
    FORKING.take();
}

pub(crate) fn watch_forks(py: Python<'_>) -> PyResult<()> {
    let Some(register) = py.import("os")?.getattr_opt("register_at_fork")? else { return Ok(()) };
    let (close, open) = (wrap_pyfunction!(close_gate, py)?, wrap_pyfunction!(open_gate, py)?);
    let hooks = [("before", &close), ("after_in_parent", &open), ("after_in_child", &open)];
    register.call((), Some(&hooks.into_py_dict(py)?)).map(drop)
}

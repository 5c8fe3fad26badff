//! Path elements that can be boxed without allocating.
//!
//! A spline's `Shape::PathElementsIter` is a `Box`, and programs may rely on that. Only a box of
//! no size is free. So each thread has one buffer of elements, and lends it to one empty iterator
//! at a time.

use std::cell::{Cell, RefCell};
use std::marker::PhantomData;

use kurbo::PathEl;

thread_local! {
    /// The elements that are left, the next one last.
    static ELEMENTS: RefCell<Vec<PathEl>> = const { RefCell::new(Vec::new()) };
    static IS_LENT: Cell<bool> = const { Cell::new(false) };
}

/// An iterator over this thread's buffer. The pointer type keeps it on the thread.
pub(super) struct LentElements(PhantomData<*const ()>);

impl LentElements {
    /// About the most elements that are worth keeping room for.
    pub(super) const MAX_LEN: usize = 1 << 16;

    /// Lets `fill` write the elements. `None` if it returns `false`, or the buffer is in use.
    pub(super) fn new(fill: impl FnOnce(&mut Vec<PathEl>) -> bool) -> Option<Self> {
        if IS_LENT.replace(true) {
            return None;
        }
        let lent = Self(PhantomData);
        let is_filled = ELEMENTS.try_with(|elements| {
            let elements = &mut *elements.borrow_mut();
            elements.clear();
            let is_filled = fill(elements);
            elements.reverse();
            is_filled
        });
        (is_filled == Ok(true)).then_some(lent)
    }
}

impl Iterator for LentElements {
    type Item = PathEl;

    fn next(&mut self) -> Option<PathEl> {
        ELEMENTS.try_with(|elements| elements.borrow_mut().pop()).ok()?
    }
}

impl Drop for LentElements {
    fn drop(&mut self) {
        IS_LENT.set(false);
    }
}

//! A value that is worked out once, unless that is interrupted.

use std::sync::{Arc, Mutex, PoisonError};

use crate::automaton::Bounded;

pub(super) struct Memo<T>(Mutex<Option<Arc<T>>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<T> Memo<T> {
    /// Other threads wait for it meanwhile.
    pub(super) fn get_or_try(&self, work: impl FnOnce() -> Bounded<T>) -> Bounded<Arc<T>> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let value = known.clone().map_or_else(|| work().map(Arc::new), Ok)?;
        Ok(known.insert(value).clone())
    }
}

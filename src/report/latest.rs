//! A cache of one value.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::engine::budget::Outcome;

/// The value for the key that was asked for last. The lock is never held while computing, so nobody waits for a slow
/// job.
#[derive(Debug)]
pub(crate) struct Latest<K, V>(Mutex<Option<(K, V)>>);

impl<K, V> Default for Latest<K, V> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<K: PartialEq + Clone, V: Clone> Latest<K, V> {
    fn lock(&self) -> MutexGuard<'_, Option<(K, V)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Computes the value unless `key` is the latest one. `compute` gets the previous key's value, to build on.
    pub(crate) fn get(&self, key: K, compute: impl FnOnce(Option<V>) -> Outcome<V>) -> Outcome<V> {
        let known = self.lock().clone();
        let value = match known {
            Some((known, value)) if known == key => return Ok(value),
            earlier => compute(earlier.map(|(_, value)| value))?,
        };
        *self.lock() = Some((key, value.clone()));
        Ok(value)
    }
}

//! What a check returns when it does not pass.

use super::Law;
use alloc::boxed::Box;
use core::{error::Error, fmt};

/// A law that was broken, with the witness that breaks it, or a law that no sample exercised.
///
/// `Debug` prints the same message as `Display`, so that `unwrap` in a test reads well.
#[derive(Clone, PartialEq, Eq)]
pub struct Failure<W> {
    law: Law,
    witness: Option<Box<W>>,
    seed: Option<u64>,
}

impl<W> Failure<W> {
    pub(super) fn new(law: Law, witness: Option<W>, seed: Option<u64>) -> Self {
        Self { law, witness: witness.map(Box::new), seed }
    }

    /// The law that did not pass.
    pub fn law(&self) -> Law {
        self.law
    }

    /// What breaks the law. `None` means that no sample met its premise, so it was never tried.
    pub fn witness(&self) -> Option<&W> {
        self.witness.as_deref()
    }

    /// The seed that repeats a sampled check.
    pub fn seed(&self) -> Option<u64> {
        self.seed
    }

    /// The same failure, with its witness in another form.
    pub fn map<V>(self, convert: impl FnOnce(W) -> V) -> Failure<V> {
        Failure::new(self.law, self.witness.map(|witness| convert(*witness)), self.seed)
    }
}

impl<W: fmt::Debug> fmt::Display for Failure<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the law {}", self.law)?;
        if let Some(seed) = self.seed {
            write!(f, ", sampled with seed {seed},")?;
        }
        match &self.witness {
            Some(witness) => write!(f, " is broken by {witness:?}"),
            None => f.write_str(" was not exercised: no sample met its premise"),
        }
    }
}

impl<W: fmt::Debug> fmt::Debug for Failure<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<W: fmt::Debug> Error for Failure<W> {}

//! Draws cases from a strategy, and shrinks the one that fails.

use super::suite::judge;
use super::{Failure, Law, Outcome, Suite};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

const SHRINK_STEPS: usize = 20_000;

/// How many cases a sampled check draws, and from which seed. *Feature `proptest`.*
///
/// The seed is fixed, so a test gives the same result each time. Two environment variables turn
/// any such test into a long search without a change of code: `SPA_SEED` replaces the default seed,
/// and `SPA_EFFORT` multiplies the number of cases.
#[derive(Clone, Copy, Debug)]
pub struct Sampling {
    cases: u64,
    seed: u64,
}

impl Sampling {
    /// Draws `cases` cases for each law.
    pub fn cases(cases: u32) -> Self {
        let setting = |name| std::env::var(name).ok()?.parse::<u64>().ok();
        Self {
            cases: u64::from(cases).saturating_mul(setting("SPA_EFFORT").unwrap_or(1)),
            seed: setting("SPA_SEED").unwrap_or(0),
        }
    }

    /// Draws from this seed.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    fn runner(self) -> TestRunner {
        let mut seed = [0; 32];
        seed[..8].copy_from_slice(&self.seed.to_le_bytes());
        let config = Config { max_local_rejects: u32::MAX >> 12, ..Config::default() };
        TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &seed))
    }
}

/// 256 cases.
impl Default for Sampling {
    fn default() -> Self {
        Self::cases(256)
    }
}

impl<Case, W> Suite<'_, Case, W> {
    /// Tries every law on cases drawn from `cases`. *Feature `proptest`.*
    ///
    /// # Errors
    ///
    /// The first law that is broken, with the witness of a shrunk case, or that is vacuous on all.
    pub fn check_sampled(
        &self,
        cases: impl Strategy<Value = Case>,
        sampling: Sampling,
    ) -> Result<(), Failure<W>> {
        self.laws.iter().try_for_each(|(law, test)| sample(*law, test, &cases, sampling))
    }
}

pub(super) fn sample<S: Strategy, W>(
    law: Law,
    test: impl Fn(&S::Value) -> Outcome<W>,
    cases: &S,
    sampling: Sampling,
) -> Result<(), Failure<W>> {
    let mut runner = sampling.runner();
    let trees = (0..sampling.cases).map_while(|_| cases.new_tree(&mut runner).ok());
    let outcomes = trees.map(|tree| match test(&tree.current()) {
        Outcome::Broken(witness) => Outcome::Broken(shrink(tree, &test, witness)),
        outcome => outcome,
    });
    judge(law, outcomes, Some(sampling.seed))
}

fn shrink<T: ValueTree, W>(
    mut tree: T,
    test: impl Fn(&T::Value) -> Outcome<W>,
    mut witness: W,
) -> W {
    let mut moved = tree.simplify();
    for _ in 0..SHRINK_STEPS {
        if !moved {
            break;
        }
        moved = match test(&tree.current()) {
            Outcome::Broken(smaller) => {
                witness = smaller;
                tree.simplify()
            }
            _ => tree.complicate(),
        };
    }
    witness
}

//! Proves that a program cannot fail, or finds the input on which it does.
//!
//! Each place where a run could go wrong is a [`Check`]. An analysis covers more than the real runs,
//! so it can prove a check but never refute one. Running the program covers fewer, so it can refute
//! but not prove. The checker does both, and what neither settles is *unknown*.
//!
//! Both are bounded by counts of steps and not by time, so the verdicts are the same on any machine.
//! A later version may settle more. The [crate's front page](crate) has an example.

mod obligations;
mod proof;
mod search;
mod unassigned;

use crate::Inspect;
use crate::combination::{composed, weight};
use crate::partition::{PartitionLimits, Partitioned};
use crate::reduced::Strided;
use obligations::Obligations;
use search::Search;
use spa_analysis::lang::Values;
use spa_lang::{Int, Program, Span, cfg::Cfg};
use std::fmt;

/// A place where a run could go wrong, and whether one does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// What could go wrong.
    pub kind: CheckKind,
    /// The name of the function.
    pub function: String,
    /// The statement, the division or the variable.
    pub span: Span,
    /// Whether it does.
    pub verdict: Verdict,
}

/// A way for a run to go wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum CheckKind {
    /// An `assert` finds its condition false.
    Assertion,
    /// A `/` or `%` finds its divisor 0.
    Division,
    /// A variable is read before it is assigned. Only a read that some path of the graph reaches
    /// without an assignment is a check.
    Unassigned,
    /// An `error` statement is reached.
    Error,
}

impl fmt::Display for CheckKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Assertion => "assertion",
            Self::Division => "division",
            Self::Unassigned => "unassigned",
            Self::Error => "error",
        })
    }
}

/// What the checker found out. There will never be more verdicts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// No run fails there, perhaps because none gets there.
    Proved,
    /// A run fails there. It has been replayed.
    #[non_exhaustive]
    Refuted {
        /// The inputs of that run.
        inputs: Vec<Int>,
    },
    /// Neither was shown.
    #[non_exhaustive]
    Unknown {
        /// What the analysis knows there of the variables involved.
        known: Vec<String>,
    },
}

/// Checks `program` with all that the checker has, and returns its checks in source order.
///
/// It tries cheap domains before costly ones, on the functions that still have open checks, and
/// [`combined`](crate::combined) is among them. A program whose run depends on no input is simply
/// run, if it ends within a few million steps.
pub fn check(program: &Program) -> Vec<Check> {
    let mut open = Obligations::new(program);
    let mut search = Search::new(program);
    open.prove(|cfg| Some(Values::<Strided>::new(cfg)));
    search.briefly(&mut open);
    open.prove(|cfg| Some(crate::combined(cfg)));
    search.thoroughly(&mut open);
    search.prove_by_only_run(&mut open);

    let apart = PartitionLimits::new();
    let unrolled = apart.branches(1).iterations(64).partitions(256);
    open.prove(|cfg| {
        (weight(cfg) <= 600).then(|| Partitioned::new(cfg, Values::<Strided>::new(cfg), unrolled))
    });
    // Widening is not monotone, so less history sometimes proves what more does not.
    for (most_weight, pack_size, limits) in [
        (4_000, 10, apart.branches(0).iterations(0)),
        (2_000, 12, apart.branches(3).partitions(32)),
        (600, 16, apart.branches(6).iterations(2).partitions(96)),
    ] {
        open.prove(|cfg| (weight(cfg) <= most_weight).then(|| composed(cfg, pack_size, limits)));
    }
    open.finish()
}

/// As [`check`], with proofs by one domain only. `domain` makes it for each function.
///
/// Where its iteration does not end within 500 visits for each block, as happens to a tall lattice
/// whose [solver](spa_analysis::lang::ValueDomain::solver) does not widen, it proves and knows nothing.
pub fn check_with<D: Inspect>(program: &Program, domain: impl Fn(&Cfg<'_>) -> D) -> Vec<Check> {
    let mut open = Obligations::new(program);
    open.prove(|cfg| Some(domain(cfg)));
    let mut search = Search::new(program);
    search.briefly(&mut open);
    search.thoroughly(&mut open);
    open.finish()
}

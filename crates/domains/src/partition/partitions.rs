//! The lattice of states that are kept apart by their histories.

use super::history::{Fork, History, PartitionLimits};
use spa_analysis::Flow;
use spa_lattice::{Bottom, JoinSemilattice, Narrow, Thresholds, Widen};
use std::collections::BTreeMap;

/// A disjunction of states, each under the history of the paths that it stands for.
///
/// States with one history are joined, and others are left apart. Histories are only labels, so the
/// result is sound whatever you record. To use it on your own IR, [`update`](Self::update) it at each
/// step, and call the other methods on the edges.
///
/// ```
/// use spa_domains::partition::{Fork, PartitionLimits, Partitions};
/// use spa_domains::{interval::Interval, lattice::JoinSemilattice};
///
/// let [mut negative, mut positive] = [-1, 1].map(|n| Partitions::new(Interval::new(n, n)));
/// negative.record(Fork(0), 0, PartitionLimits::new());
/// positive.record(Fork(0), 1, PartitionLimits::new());
///
/// let either = negative.join(&positive);
/// assert_eq!(either.iter().len(), 2);
/// assert_eq!(either.merged(), Some(Interval::new(-1, 1)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partitions<S>(BTreeMap<History, Part<S>>);

#[derive(Clone, Debug)]
struct Part<S> {
    state: S,
    /// Whether a widening has been passed over. A partition may first appear long after its loop's
    /// delay is used up, and gets one of its own.
    was_spared: bool,
}

impl<S: PartialEq> PartialEq for Part<S> {
    fn eq(&self, other: &Self) -> bool {
        self.state == other.state
    }
}

impl<S: Eq> Eq for Part<S> {}

impl<S: JoinSemilattice> Partitions<S> {
    /// One state, with no history.
    pub fn new(state: S) -> Self {
        Self(BTreeMap::from([(History::default(), Part { state, was_spared: false })]))
    }

    /// The states.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &S> {
        self.0.values().map(|part| &part.state)
    }

    /// The join of the states, if there are any.
    pub fn merged(&self) -> Option<S> {
        self.iter().cloned().reduce(|merged, state| merged.join(&state))
    }

    /// Changes each state, drops those that turn out infeasible, and says whether any is left.
    pub fn update(&mut self, mut change: impl FnMut(&mut S) -> Flow) -> Flow {
        self.0.retain(|_, part| {
            part.was_spared = false;
            change(&mut part.state).is_taken()
        });
        Flow::taken_if(!self.0.is_empty())
    }

    /// Notes that the branch `fork` went the way `outcome`, in place of how it went before.
    pub fn record(&mut self, fork: Fork, outcome: u32, limits: PartitionLimits) {
        self.relabel(limits, |history| history.record(fork, outcome, limits));
    }

    /// Notes that control enters the loop `fork` from outside.
    pub fn enter_loop(&mut self, fork: Fork, limits: PartitionLimits) {
        self.relabel(limits, |history| history.enter_loop(fork, limits));
    }

    /// Notes that control returns to the head of the loop `fork`.
    pub fn repeat_loop(&mut self, fork: Fork, limits: PartitionLimits) {
        self.relabel(limits, |history| history.repeat_loop(fork, limits));
    }

    /// Notes that control leaves the loop `fork`.
    pub fn leave_loop(&mut self, fork: Fork, limits: PartitionLimits) {
        self.relabel(limits, |history| history.leave_loop(fork, limits));
    }

    /// Makes the next widening of each state a real one.
    pub(super) fn waive_delay(&mut self) {
        self.0.values_mut().for_each(|part| part.was_spared = true);
    }

    pub(super) fn relabel(&mut self, limits: PartitionLimits, change: impl Fn(&mut History)) {
        self.regroup(change);
        while self.0.len() > limits.partitions {
            let longest = self.0.keys().map(History::len).max().unwrap_or(1);
            self.regroup(|history| history.shorten_to(longest - 1));
        }
    }

    fn regroup(&mut self, change: impl Fn(&mut History)) {
        for (mut history, part) in std::mem::take(&mut self.0) {
            change(&mut history);
            self.0
                .entry(history)
                .and_modify(|old| _ = old.state.join_assign(&part.state))
                .or_insert(part);
        }
    }

    /// Adds the states of `other`, by `combine` where both have the history.
    fn absorb(&mut self, other: &Self, combine: impl Fn(&mut Part<S>, &S) -> bool) -> bool {
        other.0.iter().fold(false, |changed, (history, theirs)| match self.0.get_mut(history) {
            Some(own) => combine(own, &theirs.state) | changed,
            None => self.0.insert(history.clone(), theirs.clone()).is_none(),
        })
    }
}

impl<S: JoinSemilattice> JoinSemilattice for Partitions<S> {
    fn join_assign(&mut self, other: &Self) -> bool {
        self.absorb(other, |own, theirs| own.state.join_assign(theirs))
    }

    fn leq(&self, other: &Self) -> bool {
        self.0.iter().all(|(history, own)| {
            other.0.get(history).is_some_and(|theirs| own.state.leq(&theirs.state))
        })
    }
}

impl<S: JoinSemilattice> Bottom for Partitions<S> {
    fn bottom() -> Self {
        Self(BTreeMap::new())
    }
}

impl<S: Widen> Widen for Partitions<S> {
    fn widen_assign(&mut self, other: &Self, thresholds: &Thresholds) -> bool {
        self.absorb(other, |own, theirs| {
            let changed = if own.was_spared {
                own.state.widen_assign(theirs, thresholds)
            } else {
                own.state.join_assign(theirs)
            };
            own.was_spared |= changed;
            changed
        })
    }
}

impl<S: Narrow> Narrow for Partitions<S> {
    fn narrow_assign(&mut self, other: &Self) -> bool {
        let mut changed = false;
        self.0.retain(|history, own| {
            let theirs = other.0.get(history);
            changed |= theirs.is_none_or(|theirs| own.state.narrow_assign(&theirs.state));
            theirs.is_some()
        });
        changed
    }
}

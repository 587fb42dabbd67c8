//! Subsets of `0..n`, for the classic may- and must-analyses.

use crate::map::braces;
use crate::widening::widen_by_join;
use crate::{DenseMap, FiniteHeight, JoinSemilattice, MeetSemilattice};
use alloc::vec::Vec;
use core::ops::Range;
use core::{fmt, iter};

/// A subset of the *universe* `0..n`, ordered by inclusion. The height is `n`.
///
/// For a may-analysis, start from [`empty`](Self::empty) and let join unite. For a must-analysis,
/// wrap it in [`Dual`](crate::Dual), start from [`full`](Self::full), and join intersects.
///
/// The first 64 members need no allocation. The rest lie in a [`DenseMap`] of words, so a clone is
/// O(1) and a million sets over a million members fit in memory if neighbours differ little.
///
/// Sets over different universes belong to different lattices. If they are combined anyway, a join
/// has the larger universe and a meet the smaller.
///
/// ```
/// use spa_lattice::{BitSet, Dual, JoinSemilattice};
///
/// let (mut a, mut b) = (BitSet::empty(100), BitSet::empty(100));
/// a.extend([1, 70]);
/// b.extend([70, 99]);
/// assert_eq!(a.join(&b).to_string(), "{1, 70, 99}");
/// assert_eq!(Dual(a).join(&Dual(b)).to_string(), "{70}");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BitSet {
    universe: u32,
    first: Word,
    rest: DenseMap<Word>,
}

/// 64 members. Bits past the universe are always clear.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Word(u64);

const WORD_BITS: usize = u64::BITS as usize;

impl JoinSemilattice for Word {
    #[inline]
    fn join_assign(&mut self, other: &Self) -> bool {
        let changed = !other.leq(self);
        self.0 |= other.0;
        changed
    }

    #[inline]
    fn leq(&self, other: &Self) -> bool {
        self.0 & !other.0 == 0
    }

    #[inline]
    fn equivalent(&self, other: &Self) -> bool {
        self == other
    }
}

impl MeetSemilattice for Word {
    #[inline]
    fn meet_assign(&mut self, other: &Self) -> bool {
        let changed = !self.leq(other);
        self.0 &= other.0;
        changed
    }
}

impl BitSet {
    /// The empty subset of `0..universe`.
    ///
    /// # Panics
    ///
    /// If `universe` is more than `u32::MAX`.
    pub fn empty(universe: usize) -> Self {
        Self::filled(universe, Word(0))
    }

    /// All of `0..universe`. Panics as [`empty`](Self::empty) does.
    pub fn full(universe: usize) -> Self {
        let mut set = Self::filled(universe, Word(u64::MAX));
        let unused = (set.rest.len() + 1) * WORD_BITS - universe;
        set.update(set.rest.len(), |word| word.unbounded_shr(unused as u32));
        set
    }

    fn filled(universe: usize, word: Word) -> Self {
        Self {
            universe: u32::try_from(universe).expect("a bit set has at most u32::MAX members"),
            first: word,
            rest: DenseMap::filled(universe.saturating_sub(1) / WORD_BITS, word),
        }
    }

    /// The number of possible members.
    #[inline]
    pub fn universe(&self) -> usize {
        self.universe as usize
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.words().all(|word| word == 0)
    }

    /// Whether `member` is in the set.
    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        member < self.universe() && self.word(member / WORD_BITS) >> (member % WORD_BITS) & 1 == 1
    }

    /// Adds `member`, and says whether it is new.
    ///
    /// # Panics
    ///
    /// If `member` is outside the universe.
    #[inline]
    pub fn insert(&mut self, member: usize) -> bool {
        assert!(member < self.universe(), "{member} is outside the universe 0..{}", self.universe);
        self.update(member / WORD_BITS, |word| word | 1 << (member % WORD_BITS))
    }

    /// Removes `member`, and says whether it was there.
    #[inline]
    pub fn remove(&mut self, member: usize) -> bool {
        member < self.universe()
            && self.update(member / WORD_BITS, |word| word & !(1 << (member % WORD_BITS)))
    }

    /// Removes all of `members`, a word at a time.
    pub fn remove_range(&mut self, members: Range<usize>) {
        let end = members.end.min(self.universe());
        for index in members.start / WORD_BITS..end.div_ceil(WORD_BITS) {
            let from = |bound: usize| {
                u64::MAX.unbounded_shl(bound.saturating_sub(index * WORD_BITS) as u32)
            };
            self.update(index, |word| word & !(from(members.start) & !from(end)));
        }
    }

    /// The members, ascending.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.words().enumerate().flat_map(|(index, word)| {
            iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)))
                .take_while(|&word| word != 0)
                .map(move |word| index * WORD_BITS + word.trailing_zeros() as usize)
        })
    }

    fn words(&self) -> impl Iterator<Item = u64> {
        iter::once(&self.first).chain(self.rest.iter()).map(|word| word.0)
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        if index == 0 { self.first.0 } else { self.rest[index - 1].0 }
    }

    #[inline]
    fn update(&mut self, index: usize, change: impl FnOnce(u64) -> u64) -> bool {
        let old = self.word(index);
        let new = change(old);
        if index == 0 {
            self.first = Word(new);
        } else if new != old {
            self.rest.set(index - 1, Word(new));
        }
        new != old
    }
}

impl JoinSemilattice for BitSet {
    #[inline]
    fn join_assign(&mut self, other: &Self) -> bool {
        let grew = self.universe < other.universe;
        self.universe = self.universe.max(other.universe);
        grew | self.first.join_assign(&other.first) | self.rest.join_assign(&other.rest)
    }

    fn leq(&self, other: &Self) -> bool {
        self.universe <= other.universe
            && self.first.leq(&other.first)
            && self.rest.leq(&other.rest)
    }
}

impl MeetSemilattice for BitSet {
    #[inline]
    fn meet_assign(&mut self, other: &Self) -> bool {
        let shrank = self.universe > other.universe;
        self.universe = self.universe.min(other.universe);
        shrank | self.first.meet_assign(&other.first) | self.rest.meet_assign(&other.rest)
    }
}

impl FiniteHeight for BitSet {
    fn longest_chain(&self) -> Vec<Self> {
        let mut set = self.least();
        let steps = (0..self.universe()).map(|member| {
            set.insert(member);
            set.clone()
        });
        iter::once(self.least()).chain(steps).collect()
    }

    fn height(&self) -> usize {
        self.universe()
    }

    fn least(&self) -> Self {
        Self::empty(self.universe())
    }
}

widen_by_join!([] BitSet);

/// Panics if a member is outside the universe.
impl Extend<usize> for BitSet {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, members: I) {
        for member in members {
            self.insert(member);
        }
    }
}

impl fmt::Display for BitSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        braces(f, self.iter(), |f, member| member.fmt(f))
    }
}

impl fmt::Debug for BitSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} of 0..{}", self.universe)
    }
}

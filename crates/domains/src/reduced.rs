//! Two domains that sharpen each other.
//!
//! A plain product runs two analyses side by side, and neither gains. But `[1, 9]` and `0 mod 4`
//! together mean `[4, 8]`, and `[5, 7]` and `0 mod 4` mean nothing at all. A *reduction* carries
//! each half's knowledge into the other. The *reduced product* applies it after every operation, so
//! that pairs with one meaning are one element.
//!
//! Reduction could pull back a bound that widening has just let go, again and again. So the product
//! remembers the pair as widening left it, and the next widening goes on from there.

use crate::congruence::{Congruence, modulo};
use crate::interval::Interval;
use spa_analysis::Solver;
use spa_analysis::lang::{ValueDomain, widening_solver};
use spa_lang::{ArithOp, CmpOp, Int, cfg::Cfg};
use spa_lattice::{
    Bottom, DenseMap, JoinSemilattice, Lattice, MeetSemilattice, Narrow, Thresholds, Top, Widen,
};
use std::hash::{Hash, Hasher};
use std::{fmt, sync::Arc};

/// How an element of this lattice and one of `B` sharpen each other.
///
/// ```
/// use spa_domains::lattice::{Bottom, JoinSemilattice, MeetSemilattice};
/// use spa_domains::reduced::{Reduce, Reduced};
/// use spa_domains::sign::Sign;
///
/// #[derive(Clone, Debug, PartialEq, JoinSemilattice, Bottom)]
/// struct MayBeOdd(bool);
///
/// impl Reduce<Sign> for MayBeOdd {
///     fn reduce(&mut self, sign: &mut Sign) {
///         self.0 &= !sign.leq(&Sign::ZERO);
///     }
/// }
/// assert_eq!(Reduced::new(MayBeOdd(true), Sign::ZERO).first(), &MayBeOdd(false));
/// ```
pub trait Reduce<B> {
    /// Lowers either or both, keeping every concrete value that both allow. It must be monotone,
    /// and change nothing when it is applied a second time.
    fn reduce(&mut self, other: &mut B);
}

/// The reduced product of `A` and `B`. It is a [`ValueDomain`] if both are, and both have [`Widen`]
/// and [`Narrow`].
///
/// ```
/// use spa_domains::{congruence::Congruence, interval::Interval, lattice::Bottom, reduced::Reduced};
///
/// let fours = Congruence::new(0.into(), 4.into());
/// assert_eq!(Reduced::new(Interval::new(1, 9), fours.clone()).first(), &Interval::new(4, 8));
/// assert!(Reduced::new(Interval::new(5, 7), fours).is_bottom());
/// ```
#[derive(Clone)]
pub struct Reduced<A, B> {
    pair: (A, B),
    /// The widened pair that `pair` is the reduction of, if they differ.
    widened: Option<Arc<(A, B)>>,
}

/// Intervals and congruences: every so-manyth integer between two bounds.
pub type Strided = Reduced<Interval, Congruence>;

impl<A: Reduce<B>, B> Reduced<A, B> {
    /// The reduction of a pair.
    #[inline]
    pub fn new(mut first: A, mut second: B) -> Self {
        first.reduce(&mut second);
        Self { pair: (first, second), widened: None }
    }

    /// The first half.
    pub fn first(&self) -> &A {
        &self.pair.0
    }

    /// The second half.
    pub fn second(&self) -> &B {
        &self.pair.1
    }

    /// Changes the pair, and reduces it if `change` says that it did.
    fn update(&mut self, change: impl FnOnce(&mut (A, B)) -> bool) -> bool {
        let changed = change(&mut self.pair);
        if changed {
            self.pair.0.reduce(&mut self.pair.1);
            self.widened = None;
        }
        changed
    }
}

impl<A: Reduce<B> + JoinSemilattice, B: JoinSemilattice> JoinSemilattice for Reduced<A, B> {
    fn join_assign(&mut self, other: &Self) -> bool {
        self.update(|pair| pair.join_assign(&other.pair))
    }

    #[inline]
    fn leq(&self, other: &Self) -> bool {
        self.pair.leq(&other.pair)
    }
}

impl<A: Reduce<B> + Lattice, B: Lattice> MeetSemilattice for Reduced<A, B> {
    fn meet_assign(&mut self, other: &Self) -> bool {
        self.update(|pair| pair.meet_assign(&other.pair))
    }
}

impl<A: Reduce<B> + Bottom, B: Bottom> Bottom for Reduced<A, B> {
    fn bottom() -> Self {
        Self { pair: Bottom::bottom(), widened: None }
    }
}

impl<A: Reduce<B> + Top, B: Top> Top for Reduced<A, B> {
    fn top() -> Self {
        Self::new(A::top(), B::top())
    }
}

impl<A: Reduce<B> + Widen, B: Widen> Widen for Reduced<A, B> {
    fn widen_assign(&mut self, other: &Self, thresholds: &Thresholds) -> bool {
        if other.leq(self) {
            return false;
        }
        let mut widened = self.widened.as_deref().unwrap_or(&self.pair).clone();
        widened.widen_assign(&other.pair, thresholds);
        *self = Self::new(widened.0.clone(), widened.1.clone());
        self.widened = (!widened.leq(&self.pair)).then(|| Arc::new(widened));
        true
    }
}

impl<A: Reduce<B> + Narrow, B: Narrow> Narrow for Reduced<A, B> {
    fn narrow_assign(&mut self, other: &Self) -> bool {
        self.update(|pair| pair.narrow_assign(&other.pair))
    }
}

impl<A: Reduce<B> + ValueDomain + Widen + Narrow, B: ValueDomain + Widen + Narrow> ValueDomain
    for Reduced<A, B>
{
    fn constant(n: &Int) -> Self {
        Self::new(A::constant(n), B::constant(n))
    }

    fn contains(&self, n: &Int) -> bool {
        self.first().contains(n) && self.second().contains(n)
    }

    fn arithmetic(op: ArithOp, a: &Self, b: &Self) -> Self {
        Self::new(
            A::arithmetic(op, a.first(), b.first()),
            B::arithmetic(op, a.second(), b.second()),
        )
    }

    fn refine(op: CmpOp, a: &Self, b: &Self) -> (Self, Self) {
        let (first, second) =
            (A::refine(op, a.first(), b.first()), B::refine(op, a.second(), b.second()));
        (Self::new(first.0, second.0), Self::new(first.1, second.1))
    }

    fn invert(op: ArithOp, result: &Self, a: &Self, b: &Self) -> (Self, Self) {
        let first = A::invert(op, result.first(), a.first(), b.first());
        let second = B::invert(op, result.second(), a.second(), b.second());
        (Self::new(first.0, second.0), Self::new(first.1, second.1))
    }

    fn solver<'a>(cfg: &Cfg<'_>) -> Solver<'a, DenseMap<Self>> {
        widening_solver(cfg)
    }
}

/// Moves each bound inward to a member of the class. A single integer is one in both halves.
impl Reduce<Congruence> for Interval {
    fn reduce(&mut self, class: &mut Congruence) {
        match class.residue().zip(class.modulus()) {
            None => *self = Self::bottom(),
            Some((_, modulus)) if *modulus == Int::ONE => {}
            Some((only, modulus)) if modulus.is_zero() => {
                _ = self.meet_assign(&Self::constant(only));
            }
            Some((residue, modulus)) => {
                let low = self.low().map(|low| low + &modulo(&(residue - low), modulus));
                let high = self.high().map(|high| high - &modulo(&(high - residue), modulus));
                self.meet_assign(&Self::new(low, high));
            }
        }
        if self.is_bottom() {
            *class = Congruence::bottom();
        } else if let Some(only) = self.value() {
            *class = Congruence::constant(only);
        }
    }
}

impl<A: PartialEq, B: PartialEq> PartialEq for Reduced<A, B> {
    fn eq(&self, other: &Self) -> bool {
        self.pair == other.pair
    }
}

impl<A: Eq, B: Eq> Eq for Reduced<A, B> {}

impl<A: Hash, B: Hash> Hash for Reduced<A, B> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.pair.hash(state);
    }
}

impl<A: fmt::Debug, B: fmt::Debug> fmt::Debug for Reduced<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pair.fmt(f)
    }
}

impl<A: fmt::Display, B: fmt::Display> fmt::Display for Reduced<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.pair.0, self.pair.1)
    }
}

//! The value of each variable, where it has only one.
//!
//! ```text
//!           ⊤
//!      /  / | \  \
//!   … -2 -1 0  1  2 …
//!      \  \ | /  /
//!           ⊥
//! ```
//!
//! The lattice is infinitely wide but only 2 high, so the iteration ends as it does for signs. On two
//! constants an operator is the real one. With ⊤ the result is ⊤, except where one operand decides:
//!
//! ```text
//! 0 * ⊤ = ⊤ * 0 = 0        0 / ⊤ = 0 % ⊤ = 0        ⊤ % 1 = ⊤ % -1 = 0        ⊤ / 0 = ⊤ % 0 = ⊥
//! ```

use crate::NUMBER_BITS;
use spa_analysis::lang::ValueDomain;
use spa_lang::{ArithOp, CmpOp, Int};
use spa_lattice::{
    AboveBelow, Bottom, FiniteHeight, JoinSemilattice, MeetSemilattice, Narrow, Top, Widen,
};

/// An element of the lattice of constants. A number past [`NUMBER_BITS`] becomes ⊤.
///
/// ```
/// use spa_domains::{analysis::lang::ValueDomain, constant::Constant, lang::{ArithOp, Int}};
///
/// let [a, b] = [-7, 2].map(|n| Constant::constant(&Int::from(n)));
/// assert_eq!(Constant::arithmetic(ArithOp::Div, &a, &b).value(), Some(&Int::from(-3)));
/// ```
#[derive(
    Clone,
    PartialEq,
    Eq,
    Hash,
    JoinSemilattice,
    MeetSemilattice,
    Bottom,
    Top,
    FiniteHeight,
    Widen,
    Narrow,
)]
pub struct Constant(pub(crate) AboveBelow<Int>);

impl Constant {
    /// The value, if there is exactly one.
    pub fn value(&self) -> Option<&Int> {
        self.0.value()
    }

    #[inline]
    fn rounded(n: Int) -> Self {
        Self(if n.bits() <= NUMBER_BITS { AboveBelow::Value(n) } else { AboveBelow::Top })
    }
}

impl ValueDomain for Constant {
    #[inline]
    fn constant(n: &Int) -> Self {
        Self::rounded(n.clone())
    }

    fn contains(&self, n: &Int) -> bool {
        self.is_top() || self.value() == Some(n)
    }

    #[inline(always)]
    fn arithmetic(op: ArithOp, a: &Self, b: &Self) -> Self {
        use AboveBelow::{Bottom, Top, Value};
        use ArithOp::{Div, Mul, Rem};
        Self(match (op, &a.0, &b.0) {
            (_, Value(m), Value(n)) => return op.apply(m, n).map_or(Self(Bottom), Self::rounded),
            (_, Bottom, _) | (_, _, Bottom) => Bottom,
            (Div | Rem, Top, Value(n)) if n.is_zero() => Bottom,
            (Mul | Div | Rem, Value(n), Top) | (Mul, Top, Value(n)) if n.is_zero() => {
                Value(Int::ZERO)
            }
            (Rem, Top, Value(n)) if n.abs() == Int::ONE => Value(Int::ZERO),
            _ => Top,
        })
    }

    #[inline(always)]
    fn refine(op: CmpOp, a: &Self, b: &Self) -> (Self, Self) {
        match (&a.0, &b.0) {
            (AboveBelow::Value(m), AboveBelow::Value(n)) if !op.holds(m, n) => Bottom::bottom(),
            (AboveBelow::Bottom, _) | (_, AboveBelow::Bottom) => Bottom::bottom(),
            _ if op == CmpOp::Eq => (a.meet(b), a.meet(b)),
            _ => (a.clone(), b.clone()),
        }
    }
}

crate::shown_as!(Constant, |constant, f| std::fmt::Display::fmt(&constant.0, f));

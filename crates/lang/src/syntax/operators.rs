//! The operators, and what they do to integers. These enums are closed: a domain matches on them.

use crate::Int;
use std::fmt;

/// An arithmetic operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArithOp {
    /// `+`
    Add,
    /// `-`
    Sub,
    /// `*`
    Mul,
    /// `/`, which rounds toward zero: `-7 / 2` is -3.
    Div,
    /// `%`, which has the sign of its left operand: `-7 % 2` is -1.
    Rem,
}

impl ArithOp {
    /// All of them.
    pub const ALL: [Self; 5] = [Self::Add, Self::Sub, Self::Mul, Self::Div, Self::Rem];

    /// The result, or `None` for a zero divisor.
    #[inline]
    pub fn apply(self, left: &Int, right: &Int) -> Option<Int> {
        match self {
            Self::Add => Some(left + right),
            Self::Sub => Some(left - right),
            Self::Mul => Some(left * right),
            Self::Div => left.checked_div(right),
            Self::Rem => left.checked_rem(right),
        }
    }

    /// Whether the right operand is a divisor.
    pub fn divides(self) -> bool {
        matches!(self, Self::Div | Self::Rem)
    }
}

/// A comparison. Its result is 1 or 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CmpOp {
    /// `<`
    Lt,
    /// `<=`
    Le,
    /// `>`
    Gt,
    /// `>=`
    Ge,
    /// `==`
    Eq,
    /// `!=`
    Ne,
}

impl CmpOp {
    /// All of them.
    pub const ALL: [Self; 6] = [Self::Lt, Self::Le, Self::Gt, Self::Ge, Self::Eq, Self::Ne];

    /// Whether the comparison is true.
    #[inline]
    pub fn holds<T: Ord>(self, left: &T, right: &T) -> bool {
        match self {
            Self::Lt => left < right,
            Self::Le => left <= right,
            Self::Gt => left > right,
            Self::Ge => left >= right,
            Self::Eq => left == right,
            Self::Ne => left != right,
        }
    }

    /// The comparison that is true exactly when this one is false.
    #[must_use]
    pub fn negated(self) -> Self {
        match self {
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Gt => Self::Le,
            Self::Ge => Self::Lt,
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
        }
    }
}

/// A logical operator. Its result is 1 or 0, and its right operand runs only if it is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LogicOp {
    /// `&&`
    And,
    /// `||`
    Or,
}

impl LogicOp {
    /// The truth of the left operand that decides the result, and is the result, on its own.
    pub fn short_circuits_on(self) -> bool {
        self == Self::Or
    }
}

/// A prefix operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// `-x`, which is `0 - x`.
    Neg,
    /// `!x`, which is `x == 0`.
    Not,
}

/// Any operator between two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Infix {
    Arith(ArithOp),
    Compare(CmpOp),
    Logic(LogicOp),
}

/// How tightly an operator binds, from the loosest up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Lowest,
    Or,
    And,
    Equality,
    Order,
    Sum,
    Product,
    Prefix,
}

impl Infix {
    pub(crate) fn precedence(self) -> Precedence {
        match self {
            Self::Logic(LogicOp::Or) => Precedence::Or,
            Self::Logic(LogicOp::And) => Precedence::And,
            Self::Compare(CmpOp::Eq | CmpOp::Ne) => Precedence::Equality,
            Self::Compare(_) => Precedence::Order,
            Self::Arith(ArithOp::Add | ArithOp::Sub) => Precedence::Sum,
            Self::Arith(_) => Precedence::Product,
        }
    }
}

macro_rules! symbols {
    ($operator:ident: $($variant:ident $symbol:literal)*) => {
        impl fmt::Display for $operator {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $symbol,)* })
            }
        }
    };
}

symbols!(ArithOp: Add "+" Sub "-" Mul "*" Div "/" Rem "%");
symbols!(CmpOp: Lt "<" Le "<=" Gt ">" Ge ">=" Eq "==" Ne "!=");
symbols!(LogicOp: And "&&" Or "||");
symbols!(UnaryOp: Neg "-" Not "!");

impl fmt::Display for Infix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Arith(op) => op.fmt(f),
            Self::Compare(op) => op.fmt(f),
            Self::Logic(op) => op.fmt(f),
        }
    }
}

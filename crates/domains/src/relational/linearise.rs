//! Turns any expression into a linear one, with an error term for all that is not linear.

use super::{Relational, Relations, Scalar};
use crate::NUMBER_BITS;
use crate::interval::{Bound, Interval};
use crate::linear::{Linear, NumericDomain};
use crate::reduced::Strided;
use spa_analysis::lang::{ValueDomain, evaluate};
use spa_lang::limits::with_stack;
use spa_lang::{ArithOp, Expr, ExprKind, Int, UnaryOp};
use spa_lattice::MeetSemilattice;

/// A sum of more variables than this is replaced by its value.
const MOST_TERMS: usize = 32;

/// Says of some value `v` that `denominator * v = linear + e`, for an `e` in `error`.
#[derive(Clone)]
pub(super) struct Form {
    pub(super) linear: Linear,
    pub(super) error: Strided,
    /// Positive.
    pub(super) denominator: Int,
}

impl Form {
    pub(super) fn exact(linear: Linear) -> Self {
        Self { linear, error: Strided::constant(&Int::ZERO), denominator: Int::ONE }
    }

    fn opaque(value: Strided) -> Self {
        Self { linear: Linear::constant(0), error: value, denominator: Int::ONE }
    }

    fn times(self, factor: &Int) -> Self {
        if *factor == Int::ONE {
            return self;
        }
        let error = Strided::arithmetic(ArithOp::Mul, &self.error, &Strided::constant(factor));
        Self { linear: self.linear * factor, error, ..self }
    }

    fn plus(self, other: Self) -> Self {
        let denominator = &self.denominator * &other.denominator;
        let (own, theirs) = (self.denominator.clone(), other.denominator.clone());
        let (a, b) = (self.times(&theirs), other.times(&own));
        Self {
            linear: a.linear + b.linear,
            error: Strided::arithmetic(ArithOp::Add, &a.error, &b.error),
            denominator,
        }
    }

    pub(super) fn minus(self, other: Self) -> Self {
        self.plus(other.times(&Int::from(-1)))
    }
}

impl<N: NumericDomain, V: Scalar> Relational<N, V> {
    pub(super) fn linearise(&self, state: &Relations<N, V>, expr: &Expr) -> Form {
        let form = match expr.kind() {
            ExprKind::Int(n) => Form::exact(Linear::constant(n.clone())),
            ExprKind::Var(name) => Form::exact(Linear::variable(name.var())),
            ExprKind::Unary(UnaryOp::Neg, a) => {
                with_stack(|| self.linearise(state, a)).times(&Int::from(-1))
            }
            ExprKind::Arith(op, a, b) => with_stack(|| {
                self.combine(state, *op, self.linearise(state, a), self.linearise(state, b))
            }),
            _ => Form::opaque(evaluate(expr, &|var| &state.values[var.index()]).to_strided()),
        };
        let is_large = form.linear.terms().len() > MOST_TERMS
            || form.linear.bits().max(form.denominator.bits()) > NUMBER_BITS;
        if is_large { Form::opaque(self.value(state, &form)) } else { form }
    }

    fn combine(&self, state: &Relations<N, V>, op: ArithOp, a: Form, b: Form) -> Form {
        match op {
            ArithOp::Add => return a.plus(b),
            ArithOp::Sub => return a.minus(b),
            ArithOp::Mul | ArithOp::Div | ArithOp::Rem => {}
        }
        let (left, right) = (self.value(state, &a), self.value(state, &b));
        let remainder = || Form::opaque(Strided::arithmetic(ArithOp::Rem, &left, &right));
        match (op, left.first().value(), right.first().value()) {
            // If both are constant here, it is the variable that is worth keeping.
            (ArithOp::Mul, Some(factor), other)
                if other.is_none() || a.linear.terms().len() == 0 =>
            {
                b.times(factor)
            }
            (ArithOp::Mul, _, Some(factor)) => a.times(factor),
            // divisor * (a / divisor) = a - a % divisor
            (ArithOp::Div, _, Some(divisor)) if !divisor.is_zero() => {
                let product = a.minus(remainder()).times(&Int::from(if divisor.is_negative() {
                    -1
                } else {
                    1
                }));
                Form { denominator: &product.denominator * &divisor.abs(), ..product }
            }
            // A remainder is less than a positive divisor.
            (ArithOp::Rem, _, None) if *right.first().low() >= Bound::ZERO => {
                b.plus(Form::opaque(Interval::at_most(-1).to_strided()))
            }
            _ => Form::opaque(Strided::arithmetic(op, &left, &right)),
        }
    }

    /// All that the state knows of the value of `form`.
    pub(super) fn value(&self, state: &Relations<N, V>, form: &Form) -> Strided {
        let scaled =
            Strided::arithmetic(ArithOp::Add, &self.linear_value(state, &form.linear), &form.error);
        if form.denominator == Int::ONE {
            scaled
        } else {
            scaled.divided_exactly(&form.denominator)
        }
    }

    pub(super) fn linear_value(&self, state: &Relations<N, V>, linear: &Linear) -> Strided {
        let mut value = state.estimate(linear);
        // For a single variable, the exchange has done this already.
        for pack in self
            .packs
            .packs_of(linear.terms().map(|(var, _)| var).filter(|_| linear.terms().len() > 1))
        {
            let (inside, outside) = self.split(pack, linear);
            let bounds = state.packs[pack].bounds(&inside).to_strided();
            value.meet_assign(&Strided::arithmetic(
                ArithOp::Add,
                &bounds,
                &state.estimate(&outside),
            ));
            // Adding a multiple of an equality keeps the value, and may reveal its residue.
            for zero in self
                .constraints(state, pack)
                .filter(|each| each.is_equality())
                .map(|each| each.expression)
            {
                for (var, theirs) in
                    zero.terms().filter(|(var, _)| !linear.coefficient(*var).is_zero())
                {
                    let scaled = linear.clone() * theirs - zero.clone() * &linear.coefficient(var);
                    value.meet_assign(&state.estimate(&scaled).divided_exactly(theirs));
                }
            }
        }
        value
    }

    /// The terms of `linear` that lie in `pack`, in the pack's own variables, and the rest.
    pub(super) fn split(&self, pack: usize, linear: &Linear) -> (Linear, Linear) {
        let (inside, outside) = linear
            .terms
            .iter()
            .cloned()
            .partition(|(var, _)| self.packs.pack_of(*var) == Some(pack));
        let inside =
            Linear { terms: inside, offset: Int::ZERO }.renamed(|var| self.packs.local(var));
        (inside, Linear { terms: outside, offset: linear.offset().clone() })
    }
}

impl Strided {
    /// The integers that `factor`, which is not 0, multiplies into this element.
    pub(super) fn divided_exactly(&self, factor: &Int) -> Self {
        Self::new(self.first().divided_exactly(factor), self.second().divided_exactly(factor))
    }
}

//! A parity domain with one mistake, and the program that gives it away.
//!
//! Run it with `cargo run -p spa-domains --example find_unsound_domain`.

use spa_analysis::lang::laws::{Counterexample, check_soundness_sampled};
use spa_analysis::lang::{ValueDomain, Values};
use spa_lang::{ArithOp, Int};
use spa_lattice::laws::Sampling;
use spa_lattice::{AboveBelow, Bottom, JoinSemilattice, MeetSemilattice, Top};
use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bit {
    Even,
    Odd,
}

#[derive(Clone, PartialEq, JoinSemilattice, MeetSemilattice, Bottom, Top)]
struct Parity(AboveBelow<Bit>);

impl ValueDomain for Parity {
    fn constant(n: &Int) -> Self {
        let is_even = n.checked_rem(&Int::from(2)) == Some(Int::ZERO);
        Self(AboveBelow::Value(if is_even { Bit::Even } else { Bit::Odd }))
    }

    fn contains(&self, n: &Int) -> bool {
        Self::constant(n).leq(self)
    }

    fn arithmetic(op: ArithOp, a: &Self, b: &Self) -> Self {
        use AboveBelow::{Bottom, Top, Value};
        use Bit::{Even, Odd};
        Self(match (op, a.0, b.0) {
            (_, Bottom, _) | (_, _, Bottom) => Bottom,
            (ArithOp::Add | ArithOp::Sub, Value(a), Value(b)) => {
                Value(if a == b { Even } else { Odd })
            }
            (ArithOp::Mul, Value(Even), _) | (ArithOp::Mul, _, Value(Even)) => Value(Even),
            (ArithOp::Mul, Value(Odd), Value(Odd)) => Value(Odd),
            // The mistake: what is true of a product is not true of a quotient.
            (ArithOp::Div, Value(Even), Value(Even)) => Value(Even),
            _ => Top,
        })
    }
}

impl fmt::Display for Parity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self.0 {
            AboveBelow::Bottom => "⊥",
            AboveBelow::Value(Bit::Even) => "even",
            AboveBelow::Value(Bit::Odd) => "odd",
            AboveBelow::Top => "⊤",
        })
    }
}

fn find() -> Option<Counterexample> {
    let failure = check_soundness_sampled(Values::<Parity>::new, Sampling::cases(5_000)).err()?;
    failure.witness().cloned()
}

fn main() -> Result<(), &'static str> {
    println!("{}", find().ok_or("no counterexample was found")?);
    Ok(())
}

#[test]
fn the_counterexample_is_a_short_program() {
    let program = spa_lang::Program::parse(&find().unwrap().to_string()).unwrap();
    let statements: usize = program
        .functions()
        .iter()
        .map(|each| spa_lang::cfg::Cfg::new(each).all_statements().len())
        .sum();
    assert!(statements <= 6 && program.source().contains(" / "), "{program:?}");
}

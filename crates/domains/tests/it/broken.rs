//! Domains with one planted mistake each, and the law that catches it. `spa-lattice` has the broken lattices.

use spa_analysis::Solver;
use spa_analysis::lang::laws::{self, Operators, check_soundness, check_soundness_sampled};
use spa_analysis::lang::{ValueDomain, Values, widening_solver};
use spa_domains::{interval::Interval, sign::Sign, strategies::interval};
use spa_lang::{ArithOp, CmpOp, Int, Program, cfg::Cfg, strategies::Case};
use spa_lattice::laws::{Law, Sampling};
use spa_lattice::{Bottom, DenseMap, JoinSemilattice, MeetSemilattice, Narrow, Top, Widen};
use std::fmt;

/// `V` with mistake number `M`.
#[derive(Clone, Debug, PartialEq, JoinSemilattice, MeetSemilattice, Bottom, Top, Widen, Narrow)]
struct Faulty<V, const M: u8>(V);

const WRONG_CELL: u8 = 0;
const FLOORING_DIVISION: u8 = 1;
const OFF_BY_ONE: u8 = 2;
const ZERO_TIMES_TOP_IS_TOP: u8 = 3;
const TOP_PLUS_TOP_IS_ZERO: u8 = 4;
const FACTOR_IS_PRODUCT: u8 = 5;
const NEGATED_CONSTANT: u8 = 6;
const NO_WIDENING: u8 = 7;
const BOTTOM_PLUS_BOTTOM_IS_TOP: u8 = 8;

impl<V: ValueDomain + Widen + Narrow, const M: u8> ValueDomain for Faulty<V, M> {
    fn constant(n: &Int) -> Self {
        Self(V::constant(&if M == NEGATED_CONSTANT { -n } else { n.clone() }))
    }

    fn contains(&self, n: &Int) -> bool {
        self.0.contains(n)
    }

    fn arithmetic(op: ArithOp, Self(a): &Self, Self(b): &Self) -> Self {
        let number = |n: i64| V::constant(&n.into());
        let only = |value: &V| (-9..=9).find(|&n| *value == number(n)).map(Int::from);
        Self(match (M, op) {
            (WRONG_CELL, ArithOp::Sub) if *a == number(1) && *b == number(1) => number(1),
            (FLOORING_DIVISION, ArithOp::Div)
                if *b != number(0)
                    && let Some((m, n)) = only(a).zip(only(b)) =>
            {
                V::constant(&m.div_floor(&n))
            }
            (ZERO_TIMES_TOP_IS_TOP, ArithOp::Mul) if b.is_top() => V::top(),
            (TOP_PLUS_TOP_IS_ZERO, ArithOp::Add) if a.is_top() && b.is_top() => number(0),
            (BOTTOM_PLUS_BOTTOM_IS_TOP, ArithOp::Add) if a.is_bottom() && b.is_bottom() => V::top(),
            _ => V::arithmetic(op, a, b),
        })
    }

    fn refine(op: CmpOp, a: &Self, b: &Self) -> (Self, Self) {
        let (a, b) =
            V::refine(if M == OFF_BY_ONE && op == CmpOp::Le { CmpOp::Lt } else { op }, &a.0, &b.0);
        (Self(a), Self(b))
    }

    fn invert(op: ArithOp, result: &Self, a: &Self, b: &Self) -> (Self, Self) {
        (
            if M == FACTOR_IS_PRODUCT && op == ArithOp::Mul { a.meet(result) } else { a.clone() },
            b.clone(),
        )
    }

    fn solver<'a>(cfg: &Cfg<'_>) -> Solver<'a, DenseMap<Self>> {
        if M == NO_WIDENING { Solver::new() } else { widening_solver(cfg) }
    }
}

impl<V: fmt::Display, const M: u8> fmt::Display for Faulty<V, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

fn signs<const M: u8>() -> (Law, String) {
    let failure =
        Operators::sound().monotone().best().check(&Sign::ALL.map(Faulty::<_, M>)).unwrap_err();
    (failure.law(), failure.witness().unwrap().explanation.clone())
}

fn ranges<const M: u8>() -> Law {
    use proptest::strategy::Strategy;
    Operators::sound()
        .check_sampled(interval().prop_map(Faulty::<_, M>), Sampling::cases(2_000))
        .unwrap_err()
        .law()
}

#[test]
fn each_mistake_breaks_the_expected_law() {
    assert_eq!(
        signs::<WRONG_CELL>(),
        (laws::ARITHMETIC_IS_SOUND, "(+) - (+) = +, but 1 - 1 = 0".into())
    );
    assert_eq!(signs::<TOP_PLUS_TOP_IS_ZERO>().0, laws::ARITHMETIC_IS_SOUND);
    assert_eq!(signs::<NEGATED_CONSTANT>().0, laws::CONSTANT_IS_SOUND);
    assert_eq!(signs::<FACTOR_IS_PRODUCT>().0, laws::INVERSION_IS_SOUND);
    assert_eq!(signs::<BOTTOM_PLUS_BOTTOM_IS_TOP>().0, laws::OPERATORS_ARE_MONOTONE);
    assert_eq!(signs::<ZERO_TIMES_TOP_IS_TOP>().0, laws::OPERATORS_ARE_BEST);
    assert_eq!(ranges::<FLOORING_DIVISION>(), laws::ARITHMETIC_IS_SOUND);
    assert_eq!(ranges::<OFF_BY_ONE>(), laws::REFINEMENT_IS_SOUND);
}

#[test]
fn generated_programs_find_a_refinement_that_is_off_by_one() {
    let failure =
        check_soundness_sampled(Values::<Faulty<Interval, OFF_BY_ONE>>::new, Sampling::default())
            .unwrap_err();
    assert_eq!(failure.law(), laws::ANALYSIS_IS_SOUND);
    let pasted = failure.witness().unwrap().to_string();
    assert!(Program::parse(&pasted).is_ok() && pasted.lines().count() < 14, "{pasted}");
}

#[test]
fn a_counterexample_gives_the_inputs_the_line_the_claim_and_the_value() {
    let case = Case::new(
        Program::parse("x = input;\nassume x > 0;\ny = x - 1;\noutput input;").unwrap(),
        [Int::ONE, Int::ONE],
    );
    let failure = check_soundness(Values::<Faulty<Sign, WRONG_CELL>>::new, &[case]).unwrap_err();
    assert!(
        failure
            .to_string()
            .ends_with("// inputs: 1\n// after line 3, the analysis claims that y is +, but y = 0"),
        "{failure}"
    );
}

#[test]
fn a_domain_that_climbs_for_ever_is_reported() {
    let case = Case::new(Program::parse("x = 0; while (input) x = x + 1;").unwrap(), []);
    let failure =
        check_soundness(Values::<Faulty<Interval, NO_WIDENING>>::new, &[case]).unwrap_err();
    assert!(failure.to_string().contains("does the domain's solver widen?"));
}

#[test]
fn a_check_that_tries_nothing_does_not_pass() {
    assert_eq!(Operators::sound().check(&[Sign::BOTTOM]).unwrap_err().witness(), None);
    assert_eq!(check_soundness(Values::<Sign>::new, &[]).unwrap_err().witness(), None);
}

#[test]
fn an_element_without_a_member_to_try_does_not_pass() {
    let elements = [Interval::new(0, 3), Interval::new(100, 101)];
    assert_eq!(Operators::sound().check(&elements).unwrap_err().law(), laws::ELEMENTS_ARE_TRIED);
    Operators::sound().integers([1, 100].map(Int::from)).check(&elements).unwrap();
}

//! The checker, on programs whose lines say what is true, and against runs of generated ones.

use crate::engines::on_all_programs;
use spa_analysis::lang::Values;
use spa_domains::check::{Check, CheckKind, Verdict, check, check_with};
use spa_domains::{
    affine::Affine, congruence::Congruence, constant::Constant, interval::Interval,
    octagon::Octagon, relational::Relational, sign::Sign,
};
use spa_lang::semantics::{Interpreter, StopReason};
use spa_lang::{LineIndex, Program};
use spa_lattice::laws::Law;

fn programs(folder: &str) -> Vec<Program> {
    let files =
        std::fs::read_dir(format!("{}/tests/programs/{folder}", env!("CARGO_MANIFEST_DIR")))
            .unwrap();
    let programs: Vec<_> = files
        .map(|file| {
            Program::parse(&std::fs::read_to_string(file.unwrap().path()).unwrap()).unwrap()
        })
        .collect();
    assert!(!programs.is_empty());
    programs
}

/// The lines whose assertion has the wrong verdict, or if `must_settle` none. One fails if it says so.
fn misjudged<'p>(program: &'p Program, checks: &[Check], must_settle: bool) -> Vec<&'p str> {
    let lines = LineIndex::new(program.source());
    let wrong =
        checks.iter().filter(|check| check.kind == CheckKind::Assertion).filter_map(|check| {
            let line = program.source().lines().nth(lines.start(check.span).line - 1).unwrap();
            let is_right = match &check.verdict {
                Verdict::Proved => !line.contains("// fails"),
                Verdict::Refuted { inputs, .. } => {
                    let stop =
                        Interpreter::new(program).unwrap().run(inputs.clone()).result.unwrap_err();
                    line.contains("// fails") && stop.span == check.span
                }
                Verdict::Unknown { .. } => !must_settle,
            };
            (!is_right).then_some(line)
        });
    wrong.collect()
}

#[test]
fn no_domain_proves_what_fails_or_refutes_what_holds() {
    for program in programs("soundness") {
        for checks in [
            check_with(&program, Values::<Sign>::new),
            check_with(&program, Values::<Constant>::new),
            check_with(&program, Values::<Interval>::new),
            check_with(&program, Values::<Congruence>::new),
            check_with(&program, Relational::<Octagon, Interval>::new),
            check_with(&program, Relational::<Affine, Constant>::new),
        ] {
            assert_eq!(misjudged(&program, &checks, false), [""; 0]);
        }
    }
}

#[test]
fn the_checker_settles_every_assertion_of_the_sample_programs() {
    let programs = [programs("soundness"), programs("proofs")].concat();
    let wrong: Vec<_> =
        programs.iter().flat_map(|program| misjudged(program, &check(program), true)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn verdicts(source: &str) -> Vec<String> {
    let describe = |check: Check| match check.verdict {
        Verdict::Proved => format!("{} proved", check.kind),
        Verdict::Refuted { inputs, .. } => format!("{} {inputs:?}", check.kind),
        Verdict::Unknown { known, .. } => format!("{} {known:?}", check.kind),
    };
    check(&Program::parse(source).unwrap()).into_iter().map(describe).collect()
}

#[test]
fn every_kind_of_check_gets_its_verdict() {
    assert_eq!(
        verdicts(
            "d = input; output d != 7 && 1 / (d - 7); output 1 % (d - 9); output 2 / (d - 9);"
        ),
        ["division proved", "division [9]", "division proved"]
    );
    assert_eq!(
        verdicts("c = input; if (c > 4) x = 1; if (c > 5) output x; output x + x;"),
        ["unassigned proved", "unassigned [0]", "unassigned proved"]
    );
    assert_eq!(
        verdicts("x = input; if (x * 3 == 3000003) error 1; if (x != x) error 2;"),
        ["error [1000001]", "error proved"]
    );
    assert_eq!(
        verdicts("f(n) { assume n > 1; assert n > 2; return 0; }"),
        [r#"assertion ["n >= 2"]"#]
    );
    assert_eq!(verdicts("f(n) { return 6 / n; } main(a) { return f(a - 12); }"), ["division [12]"]);
}

#[test]
fn the_search_solves_several_conditions_and_long_loops() {
    assert_eq!(
        verdicts("a = input; b = input; if (a == 1234) if (a + b == 99) error 0;"),
        ["error [1234, -1135]"]
    );
    assert_eq!(verdicts("x = input; assume x > 0; assert x * x != 1522756;"), ["assertion [1234]"]);
    assert_eq!(
        verdicts("i = 0; while (i < 100000) i = i + 1; assert i != 100000;"),
        ["assertion []"]
    );
}

#[test]
fn the_inputs_of_a_refutation_are_few() {
    let source = "n = 0; while (input) { if (input % 7 == 3) n = n + 1; } assert n < 3;";
    let verdict = verdicts(source).pop().unwrap();
    assert_eq!(verdict.split(',').count(), 7, "{verdict}");
}

#[test]
fn no_run_fails_a_check_that_is_proved_or_missing() {
    on_all_programs(
        Law::new("proofs hold", "a run fails only at a check that is not proved"),
        25,
        |case| {
            let Err(stop) = case.interpreter().unwrap().run(case.inputs.clone()).result else {
                return true;
            };
            let fails = matches!(
                stop.reason,
                StopReason::AssertionFailed
                    | StopReason::ZeroDivisor
                    | StopReason::Unassigned(_)
                    | StopReason::Error(_)
            );
            !fails
                || check(&case.program)
                    .iter()
                    .any(|check| check.span == stop.span && check.verdict != Verdict::Proved)
        },
    );
}

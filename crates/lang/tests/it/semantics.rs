//! What programs compute, and why they stop.

use spa_lang::semantics::{Interpreter, Run, StopReason};
use spa_lang::{Int, Program};

fn run(source: &str, inputs: &[i64]) -> Run {
    let program = Program::parse(source).unwrap();
    Interpreter::new(&program)
        .unwrap()
        .max_steps(1000)
        .run(inputs.iter().map(|&input| Int::from(input)))
}

#[test]
fn operators_group_left_and_truncate() {
    for (expr, value) in [
        ("10 - 3 - 2", "5"),
        ("100 / 10 / 5", "2"),
        ("1 + 2 * 3 < 8 == 1", "1"),
        ("-7 / 2", "-3"),
        ("7 / -2", "-3"),
        ("-7 % 2", "-1"),
        ("7 % -2", "1"),
        ("-9223372036854775808 / -1", "9223372036854775808"),
        ("-9223372036854775808 % -1", "0"),
        ("-99999999999999999999 % 10", "-9"),
        ("5 && -3", "1"),
        ("0 && 1 / 0", "0"),
        ("2 || 1 / 0", "1"),
        ("1 || 0 && 0", "1"),
        ("!5 + !0", "1"),
        ("input - input", "-1"),
    ] {
        assert_eq!(
            run(&format!("return {expr};"), &[1, 2]).result.unwrap().to_string(),
            value,
            "{expr}"
        );
    }
}

#[test]
fn main_reads_its_parameters_first_and_calls_have_their_own_stores() {
    let source = "main(a) { var x = input; output f(a, x); output g(); return x; } f(x, y) { x = x - y; return x; } g() { }";
    let run = run(source, &[10, 3]);
    assert_eq!((run.outputs, run.result), (vec![Int::from(7), Int::ZERO], Ok(Int::from(3))));
}

#[test]
fn each_stop_has_its_reason_and_place() {
    for (source, reason, place) in [
        ("var x; output 1 + x;", StopReason::Unassigned("x".into()), "x"),
        ("output 1 + (2 + 2) % 0;", StopReason::ZeroDivisor, "(2 + 2) % 0"),
        ("assert 0;", StopReason::AssertionFailed, "assert 0;"),
        ("assume 0;", StopReason::AssumptionFailed, "assume 0;"),
        ("error 1 + 2;", StopReason::Error(Int::from(3)), "error 1 + 2;"),
        ("x = input;", StopReason::InputExhausted, "input"),
        ("while (1) {}", StopReason::StepLimit(1000), "while (1)"),
        ("x = 2; while (1) x = x * x;", StopReason::IntegerLimit(1 << 20), "x * x"),
    ] {
        let stop = run(source, &[]).result.unwrap_err();
        assert_eq!((stop.reason, &source[stop.span.range()]), (reason, place));
    }
}

#[test]
fn a_program_without_main_cannot_run() {
    assert!(Interpreter::new(&Program::parse("f() { }").unwrap()).is_err());
}

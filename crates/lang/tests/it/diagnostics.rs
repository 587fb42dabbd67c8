//! Each fault is named with its place and its mend.

use spa_lang::{ErrorKind, Program};

#[track_caller]
fn assert_errors(kind: ErrorKind, cases: &[(&str, &str, &str)]) {
    for (source, position, words) in cases {
        let error = Program::parse(source).unwrap_err();
        assert!(error.to_string().contains(words), "{source}: {error}");
        assert_eq!(
            (error.kind(), error.position().to_string().as_str()),
            (kind, *position),
            "{source}: {error}"
        );
    }
}

#[test]
fn near_misses_name_the_mend() {
    assert_errors(
        ErrorKind::Syntax,
        &[
            ("x = 1\ny = 2;", "1:6", "add `;`"),
            ("x = 1; if (x = 1) noop;", "1:14", "write `==`"),
            ("x = 1; assert x = 1;", "1:17", "write `==`"),
            ("x == 1;", "1:3", "to assign, write `=`"),
            ("x++;", "1:2", "`x = x + 1;`"),
            ("x--;", "1:2", "`x = x - 1;`"),
            ("y = x++;", "1:6", "no `++`"),
            ("x += 1;", "1:3", "`x = x + …;`"),
            ("for (i = 0; i < 9; i++) {}", "1:1", "`while (condition)"),
            ("int x;", "1:1", "with `var`"),
            ("main(int x) { }", "1:10", "remove `int`"),
            ("While (x > 0) {}", "1:1", "did you mean `while`?"),
            ("x = 1; whlie (x) {}", "1:8", "did you mean `while`?"),
            ("f(x) { if (x) { return 1; } return 0; }", "1:17", "must be the last statement"),
            ("return 1; x = 2;", "1:1", "must be the last statement"),
            ("x = 1 − 2;", "1:7", "write `-`"),
            ("x = 1 ≤ 2;", "1:7", "write `<=`"),
            ("x ← 1;", "1:3", "write `=`"),
            ("x := 1;", "1:3", "write `=`"),
            ("x = 1.5;", "1:5", "not a decimal integer"),
            ("x = \u{1b};", "1:5", "`\\u{1b}` (U+001B)"),
            (" // nothing\n", "1:1", "empty"),
            ("x = 1; /* open", "1:8", "never closed"),
            ("main() { if (1) { noop; }", "1:8", "never closed"),
            ("x = 1; }", "1:8", "closes nothing"),
            ("if (1) { var x; }", "1:10", "top level"),
            ("f() { } x = 1;", "1:9", "into `main()"),
            ("f(1);", "1:1", "assign a call's result"),
            ("x = ", "1:4", "the end of the file"),
        ],
    );
}

#[test]
fn names_are_checked_before_anything_runs() {
    assert_errors(
        ErrorKind::Name,
        &[
            ("count = 1; output cuont;", "1:19", "did you mean `count`?"),
            ("f() { x = 1; }", "1:7", "`var x;`"),
            ("f() { x = 1; var x; }", "1:7", "before it is declared"),
            ("f(x) { var x; }", "1:12", "declared twice"),
            ("f(x, x) { }", "1:6", "declared twice"),
            ("f() { } f() { }", "1:9", "defined twice"),
            ("fibo() { return fib0(); }", "1:17", "did you mean `fibo`?"),
            ("f(a) { return f(1, 2); }", "1:15", "takes 1 argument, but is given 2"),
        ],
    );
}

#[test]
fn the_rest_of_tip_is_refused_by_name() {
    assert_errors(
        ErrorKind::Unsupported,
        &[
            ("p = alloc 1;", "1:5", "pointers"),
            ("p = null;", "1:5", "pointers"),
            ("p = &x;", "1:5", "pointers"),
            ("x = *p;", "1:5", "pointers"),
            ("*p = 1;", "1:1", "pointers"),
            ("r = {a: 1};", "1:5", "records"),
            ("x = r.a;", "1:6", "records"),
            ("f(g) { return g(1); }", "1:15", "function values"),
            ("f(g) { return (g)(1); }", "1:15", "function values"),
            ("f() { return g; } g() { }", "1:14", "function values"),
        ],
    );
}

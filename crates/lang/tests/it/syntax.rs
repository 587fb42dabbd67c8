//! Parsing, printing, building and storing.

use spa_lang::build::*;
use spa_lang::{Int, LineIndex, Program, cfg::Cfg};

fn parse(source: &str) -> Program {
    Program::parse(source).unwrap()
}

#[test]
fn the_printer_keeps_only_the_parentheses_that_matter() {
    let program = parse("x = ((1 - 2) - (3 - 4)) * -(5) + !(x < 1 == (x && (x || x)));");
    assert_eq!(program.to_string(), "x = (1 - 2 - (3 - 4)) * -5 + !(x < 1 == (x && (x || x)));\n");
}

#[test]
fn else_belongs_to_the_nearest_if() {
    let inner = if_(2, [noop()], [output(3)]);
    assert_eq!(parse("if (1) if (2) noop; else output 3;"), script([if_(1, [inner], [])]).unwrap());
}

#[test]
fn a_built_name_cannot_smuggle_in_code() {
    for name in ["x + 1", "while", "", "x;", " x"] {
        assert!(
            script([assign("x", 0), output(var(name))])
                .unwrap_err()
                .message()
                .contains("is not a name")
        );
    }
}

#[test]
fn a_file_as_people_save_it_has_the_tree_and_positions_of_a_clean_one() {
    let positions = |program: &Program| {
        let lines = LineIndex::new(program.source());
        Cfg::new(&program.functions()[0])
            .all_statements()
            .iter()
            .map(|stmt| lines.start(stmt.span()))
            .collect::<Vec<_>>()
    };
    let clean = "größe = 1; // é\n/* é */ 数 = größe;\n output 数; // end\n";
    let saved = [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace(' ', "\t"),
        clean.replace(' ', "\u{A0}"),
        format!("\u{FEFF}{clean}"),
        clean.trim_end().to_owned(),
    ];
    assert_eq!(
        positions(&parse(clean)).iter().map(ToString::to_string).collect::<Vec<_>>(),
        ["1:1", "2:9", "3:2"]
    );
    for variant in saved {
        assert_eq!(parse(&variant), parse(clean));
        assert_eq!(positions(&parse(&variant)), positions(&parse(clean)));
    }
}

/// This JSON is what users have on disk: never change it.
#[test]
fn stored_forms_load() {
    let json = r#"{"version":1,"source":"x = 1; // one"}"#;
    let program: Program = serde_json::from_str(json).unwrap();
    assert_eq!(program, parse("x = 1;"));
    assert_eq!(serde_json::to_string(&program).unwrap(), json);
    assert_eq!(
        serde_json::from_str::<Int>(r#""-18446744073709551616""#).unwrap(),
        -Int::power_of_two(64)
    );

    assert!(serde_json::from_str::<Program>(r#"{"version":2,"source":"x = 1;"}"#).is_err());
    assert!(serde_json::from_str::<Program>(r#"{"version":1,"source":"x = y;"}"#).is_err());
    assert!(serde_json::from_str::<Int>(r#""1_0""#).is_err());
}

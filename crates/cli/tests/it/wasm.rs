//! `spa analyze` on WebAssembly.

use crate::command::{Folder, Output};

#[test]
fn the_output_is_the_same_at_any_thread_count_and_for_text_and_binary() {
    let function =
        |n| format!("(func (local i32) (local.set 0 (i32.const {n})) (drop (local.get 0)))");
    let text = format!("(module {})", String::from_iter((0..200).map(function)));
    let folder = Folder::with("a.wasm", wat::parse_str(&text).unwrap()).and("a.wat", text);
    let expected = folder.spa("analyze a.wat --format json");
    assert_eq!(expected.json()["functions"][199]["constants"][0]["value"], "199");
    for threads in ["1", "7"] {
        let mut command = folder.command("analyze a.wasm --format json");
        assert_eq!(Output::of(command.env("RAYON_NUM_THREADS", threads)), expected);
    }
}

#[test]
fn names_stay_text() {
    let folder = Folder::with(
        "a.wat",
        r#"(module (func (export "a\"]\1b[2J\\") (local i32) (drop (local.get 0))))"#,
    );
    assert_eq!(
        folder.spa("analyze a.wat --format json").json()["functions"][0]["name"],
        "a\"]\u{1B}[2J\\"
    );
    assert!(folder.spa("analyze a.wat").out.contains("a\"]␛[2J\\"));
    let dot = folder.spa("analyze a.wat --format dot").out;
    assert!(
        dot.contains(r#"a\"]"#) && dot.contains(r#"[2J\\"#) && !dot.contains('\u{1B}'),
        "{dot}"
    );
}

#[test]
fn a_bad_module_gets_its_place_and_reason() {
    let module = wat::parse_str(include_str!("../../samples/flag.wat")).unwrap();
    let folder = Folder::with("cut.wasm", &module[..40])
        .and("typo.wat", "(module\n  (fnuc))")
        .and("invalid.wat", "(module (func (result i32)))")
        .and("good.wasm", &module);
    folder.spa("analyze cut.wasm").assert_refused("offset 0x");
    folder.spa("analyze typo.wat").assert_refused("typo.wat:2:4");
    folder.spa("analyze invalid.wat").assert_refused("type mismatch");
    folder.spa("analyze good.wasm --function other").assert_refused("`other`");
    folder.spa("run good.wasm").assert_refused("only `spa analyze`");
}

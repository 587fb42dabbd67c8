//! Files as people save them, and files that are not programs.

use crate::command::{Folder, Output};
use std::io::Read;
use std::process::Stdio;

const CLEAN: &str =
    "größe = input; // café\nif (größe > 3) {\n assert größe != 9;\n}\noutput 7 / größe; // end\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_to_save_a_file_gives_the_results_and_positions_of_the_clean_one() {
    let results = |bytes: Vec<u8>| {
        let folder = Folder::with("a.tip", bytes);
        ["analyze a.tip --format json", "check a.tip --format json", "cfg a.tip --format json"]
            .map(|arguments| folder.spa(arguments).json())
    };
    let (clean, marked) = (results(CLEAN.into()), format!("\u{FEFF}{CLEAN}"));
    let (before, after) = CLEAN.split_once('é').unwrap();
    let variants = [
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(CLEAN, u16::to_le_bytes)),
        ("Windows-1252", CLEAN.chars().map(|c| c as u8).collect()),
        ("Windows-1252 in a comment only", [before.as_bytes(), b"\xE9", after.as_bytes()].concat()),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("tabs", CLEAN.replace(' ', "\t").into()),
        ("no-break spaces", CLEAN.replace(' ', "\u{A0}").into()),
        ("no last newline", CLEAN.trim_end().into()),
    ];
    for (name, bytes) in variants {
        assert_eq!(results(bytes), clean, "{name}");
    }
}

#[test]
fn what_is_not_a_program_is_named_by_every_subcommand() {
    let folder = Folder::with("empty.tip", "").and("picture.tip", b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR");
    for subcommand in ["analyze", "run", "cfg", "check"] {
        for (file, reason) in [
            ("empty.tip", "empty"),
            (".", "folder"),
            ("missing.tip", "missing.tip: there is no such file"),
            ("picture.tip", "binary file"),
        ] {
            let output = folder.spa(&format!("{subcommand} {file}"));
            assert!(output.status == 2 && output.err.contains(reason), "{output:?}");
        }
    }
}

#[test]
fn a_source_may_have_64_mib_and_no_more() {
    let padded = |size: usize| format!("return 1;{}", " ".repeat(size - 9));
    assert_eq!(Folder::with("a.tip", padded(64 << 20)).spa("run a.tip").out, "1\n");
    Folder::with("a.tip", padded((64 << 20) + 1)).spa("run a.tip").assert_refused("64 MiB");
}

#[test]
fn the_deepest_program_goes_through_every_format() {
    let nested = |depth| format!("x = 1; {} x = 2;", "if (x) ".repeat(depth));
    let folder = Folder::with("deep.tip", nested(2_000)).and("deeper.tip", nested(2_001));
    for format in ["text", "json", "dot", "html"] {
        assert_eq!(folder.spa(&format!("analyze deep.tip --format {format}")).status, 0);
    }
    assert_eq!(folder.spa("check deep.tip deep.tip").status, 0);
    folder.spa("analyze deeper.tip").assert_refused("2,000");
}

#[test]
fn standard_input_gives_a_program_or_its_inputs() {
    let folder = Folder::with("a.tip", "output input - input;")
        .and("plain", "7\r\n -102")
        .and("wide", utf16("\u{FEFF}7 -102\r\n", u16::to_le_bytes))
        .and("words", "7 eight");
    let piped = |arguments, file| Output::of(folder.command(arguments).stdin(folder.open(file)));
    assert_eq!(piped("run a.tip", "plain").out, "109\n");
    assert_eq!(piped("run a.tip", "wide").out, "109\n");
    assert_eq!(piped("run - --input -1,2", "a.tip").out, "-3\n");
    piped("run a.tip", "words").assert_refused("`eight`");
}

#[test]
fn a_long_line_is_cut_but_keeps_its_columns() {
    let output = Folder::with("a.tip", "x = 1; ".repeat(1_000) + "y = ;").spa("analyze a.tip");
    output.assert_refused("--> a.tip:1:7005\n  |\n1 | …");
    assert!(output.err.len() < 400, "{output:?}");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with("a.tip", "x = 1;\n".repeat(30_000) + "while (1) output x;");
    for arguments in ["analyze a.tip", "analyze a.tip --format json", "cfg a.tip", "run a.tip"] {
        let mut command = folder.command(arguments);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
    }
}

#[test]
fn a_closed_pipe_does_not_turn_a_finding_into_success() {
    let folder = Folder::with("a.tip", "output 1; assert 0;");
    for arguments in ["check a.tip", "check a.tip --format sarif", "run a.tip"] {
        let (_, closed) = std::io::pipe().unwrap();
        assert_eq!(Output::of(folder.command(arguments).stdout(closed)).status, 1, "{arguments}");
    }
}

#[test]
fn check_goes_on_past_a_bad_file_and_reports_the_worst_status() {
    let folder = Folder::with("good.tip", "assert 1;")
        .and("bad.tip", "x = ;")
        .and("fails.tip", "assert input;");
    assert_eq!(folder.spa("check good.tip").status, 0);
    assert_eq!(folder.spa("check fails.tip good.tip").status, 1);
    let output = folder.spa("check bad.tip fails.tip good.tip --format json");
    assert!(output.status == 2 && output.err.contains("bad.tip:1:5"), "{output:?}");
    let files = &output.json()["files"];
    assert_eq!(files[0]["error"]["column"], 5);
    assert_eq!([1, 2].map(|at| &files[at]["checks"][0]["verdict"]), ["refuted", "proved"]);
}

//! Commands with their whole output. `TRYCMD=overwrite cargo test -p spa-cli` updates them.

#[test]
fn the_manual_and_the_transcripts_show_what_the_command_prints() {
    // No other test depends on the current folder.
    std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap();
    trycmd::TestCases::new()
        .register_bin("spa", std::path::Path::new(env!("CARGO_BIN_EXE_spa")))
        .case("../../../README.md")
        .case("../../../docs/*.md")
        .case("../tests/transcripts/*.trycmd");
}

//! The verdicts as a compiler's diagnostics, and a summary.

use super::{File, evidence, message, verdict_name};
use crate::terminal::{Listing, counted, write_styled};
use annotate_snippets::Level;
use spa_domains::check::Verdict;
use std::io::{self, Write};

/// A longer list of inputs is no use on a terminal.
const MOST_INPUTS: usize = 200;

pub(super) fn write(files: &[File], out: &mut impl Write) -> io::Result<()> {
    for file in files {
        let listing = Listing::new(&file.path, file.source());
        for check in file.checks() {
            let evidence = evidence(&check.verdict);
            let (level, note) = match &check.verdict {
                Verdict::Proved => continue,
                Verdict::Refuted { .. } => {
                    (Level::ERROR.with_name("refuted"), replay(&file.path, &evidence))
                }
                Verdict::Unknown { .. } if evidence.is_empty() => (
                    Level::WARNING.with_name("unknown"),
                    "nothing is known here, and no failing input was found".to_owned(),
                ),
                Verdict::Unknown { .. } => (
                    Level::WARNING.with_name("unknown"),
                    format!("known here: {}", evidence.join(", ")),
                ),
            };
            write_styled(
                out,
                &listing.diagnostic(
                    level,
                    &message(check, file.source()),
                    check.span,
                    &[(Level::NOTE, note)],
                ),
            )?;
            writeln!(out)?;
        }
    }
    let checks = || files.iter().flat_map(File::checks);
    let counts = ["proved", "refuted", "unknown"].map(|name| {
        format!("{} {name}", checks().filter(|check| verdict_name(&check.verdict) == name).count())
    });
    let bad = files.iter().filter(|file| file.outcome.is_err()).count();
    write!(
        out,
        "{} in {}: {}",
        counted(checks().count(), "check"),
        counted(files.len() - bad, "file"),
        counts.join(", ")
    )?;
    if bad > 0 {
        write!(out, "; {} could not be checked", counted(bad, "file"))?;
    }
    writeln!(out)
}

fn replay(path: &str, inputs: &[String]) -> String {
    let is_plain = path.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c));
    let path = match path {
        "<stdin>" => "-".to_owned(),
        _ if is_plain => path.to_owned(),
        _ => format!("'{}'", path.replace('\'', r"'\''")),
    };
    match inputs.len() {
        0 => format!("see it with `spa run {path}`"),
        1..=MOST_INPUTS => format!("see it with `spa run {path} --input {}`", inputs.join(",")),
        count => format!("it takes {count} inputs, which `--format json` lists"),
    }
}

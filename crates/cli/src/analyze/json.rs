//! The states as JSON. It is written as it is made, since it can be far larger than the program.

use super::Report;
use super::solved::{Solved, State};
use crate::JSON_VERSION;
use crate::arguments::At;
use serde::{Serialize, Serializer};
use spa_lang::{LineIndex, Position};
use std::io::{self, Write};

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    analysis: String,
    functions: Vec<Function<'a>>,
}

#[derive(Serialize)]
struct Function<'a> {
    name: &'a str,
    exit: State<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    statements: Option<Statements<'a>>,
}

struct Statements<'a>(&'a dyn Solved, &'a LineIndex<'a>);

#[derive(Serialize)]
struct Statement<'a> {
    line: usize,
    column: usize,
    before: State<'a>,
    after: State<'a>,
}

impl Serialize for Statements<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.states().map(|(stmt, [before, after])| {
            let Position { line, column } = self.1.start(stmt.span());
            Statement { line, column, before, after }
        }))
    }
}

pub(super) fn write(report: &Report<'_>, out: &mut impl Write) -> io::Result<()> {
    let functions = report.functions.iter().map(|solved| Function {
        name: solved.cfg().function().name(),
        exit: solved.exit(),
        statements: (report.options.at == At::Statements)
            .then_some(Statements(&**solved, &report.listing.lines)),
    });
    crate::write_json(
        out,
        &Document {
            version: JSON_VERSION,
            analysis: report.analysis.to_string(),
            functions: functions.collect(),
        },
    )
}

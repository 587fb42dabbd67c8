//! Text for a terminal: diagnostics, tables and progress, with users' text made harmless.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use spa_lang::{LineIndex, Span};
use std::borrow::Cow;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// The characters of a line that are shown on each side of a place in it.
const CONTEXT: usize = 80;

/// `text` with a visible stand-in for each character that would move the cursor or reorder the line.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let is_harmful = |c: char| {
        (c.is_control() && c != '\t')
            || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(is_harmful) {
        return text.into();
    }
    let picture =
        |c: char| char::from_u32(0x2400 + c as u32).filter(|_| c < ' ').unwrap_or('\u{FFFD}');
    text.chars().map(|c| if is_harmful(c) { picture(c) } else { c }).collect()
}

/// `text`, cut to `most` characters.
pub(crate) fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    text.char_indices()
        .nth(most)
        .map_or(text.into(), |(end, _)| format!("{}…", &text[..end]).into())
}

pub(crate) fn render(report: &[Group<'_>]) -> String {
    Renderer::styled().term_width(4 * CONTEXT).render(report)
}

/// Writes text that may be in colour to standard output, through `out`, without the colour if that is not wanted.
pub(crate) fn write_styled(out: &mut impl Write, text: &str) -> io::Result<()> {
    if anstream::AutoStream::choice(&io::stdout()) == anstream::ColorChoice::Never {
        writeln!(out, "{}", anstream::adapter::strip_str(text))
    } else {
        writeln!(out, "{text}")
    }
}

/// A file's text, to point into.
pub(crate) struct Listing<'a> {
    pub(crate) path: &'a str,
    pub(crate) text: &'a str,
    pub(crate) lines: LineIndex<'a>,
}

impl<'a> Listing<'a> {
    pub(crate) fn new(path: &'a str, text: &'a str) -> Self {
        Self { path, text, lines: LineIndex::new(text) }
    }

    /// A message as a compiler writes it, with the line and carets under `span`.
    pub(crate) fn diagnostic(
        &self,
        level: Level<'_>,
        message: &str,
        span: Span,
        notes: &[(Level<'_>, String)],
    ) -> String {
        let (range, position) = (span.range(), self.lines.start(span));
        let in_line = |c: &char| !matches!(c, '\n' | '\r');
        let before: Vec<char> = self.text[..range.start]
            .chars()
            .rev()
            .take(position.column - 1)
            .take(CONTEXT)
            .collect();
        let is_cut = before.len() < position.column - 1;
        let before =
            printable(&before.into_iter().chain(is_cut.then_some('…')).rev().collect::<String>())
                .into_owned();
        let rest: String =
            self.text[range.start..].chars().take_while(in_line).take(2 * CONTEXT).collect();
        let (marked, after) = rest.split_at(range.len().min(rest.len()));
        let (marked, after) = (printable(marked), printable(after));
        let line = format!("{before}{marked}{after}");

        let snippet = Snippet::source(line)
            .line_start(position.line)
            .annotation(AnnotationKind::Primary.span(before.len()..before.len() + marked.len()));
        let title = level.primary_title(printable(&shortened(message, 4 * CONTEXT)).into_owned());
        let notes = notes.iter().map(|(level, note)| level.clone().message(printable(note)));
        let path = printable(self.path);
        let rendered = render(&[title.element(snippet.path(path.clone())).elements(notes)]);
        // A snippet works its column out from its text, which is wrong once the text is cut.
        let place = |column| format!("{path}:{}:{column}", position.line);
        rendered.replacen(&place(before.chars().count() + 1), &place(position.column), 1)
    }
}

/// Writes rows with their columns aligned.
pub(crate) fn write_table(out: &mut impl Write, rows: &[Vec<String>]) -> io::Result<()> {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.width().max(*width));
    }
    rows.iter().try_for_each(|row| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width - cell.width() + 2)));
        writeln!(out, "{}", cells.collect::<String>().trim_end())
    })
}

/// A bar on standard error, if that is a terminal and there is more than one thing to do.
pub(crate) fn progress(count: usize, things: &'static str) -> ProgressBar {
    let bar = if count > 1 { ProgressBar::new(count as u64) } else { ProgressBar::hidden() };
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.with_style(style).with_message(things).with_finish(ProgressFinish::AndClear)
}

/// "1 file" or "2 files".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

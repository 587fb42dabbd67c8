//! `spa run`.

use crate::arguments::Run;
use crate::failure::{Failure, Status};
use crate::terminal::{Listing, shortened};
use crate::{Outcome, input};
use annotate_snippets::Level;
use spa_lang::semantics::{Host, Interpreter, StopReason};
use spa_lang::{Expr, Int};
use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::ops::ControlFlow;

/// No integer within the limit has more digits than this.
const LONGEST_WORD: u64 = 1 << 20;

struct Console<'a, W> {
    out: &'a mut W,
    is_watched: bool,
    ready: VecDeque<Int>,
    /// `None` if the inputs were all given beforehand.
    stdin: Option<Box<dyn BufRead>>,
    has_begun: bool,
    failure: Option<Failure>,
}

impl<W: Write> Console<'_, W> {
    /// Reads only as far as it must, so that a person can answer one input at a time.
    fn next_word(&mut self) -> io::Result<String> {
        let Some(stdin) = &mut self.stdin else { return Ok(String::new()) };
        if !std::mem::replace(&mut self.has_begun, true)
            && stdin.fill_buf()?.iter().take(2).any(|byte| !(1..128).contains(byte))
        {
            let mut bytes = Vec::new();
            stdin.take(spa_lang::limits::SOURCE_BYTES as u64).read_to_end(&mut bytes)?;
            *stdin = Box::new(io::Cursor::new(input::decode(bytes)));
        }
        let is_gap = |byte: &io::Result<u8>| {
            byte.as_ref().is_ok_and(|byte| byte.is_ascii_whitespace() || *byte == b',')
        };
        let word = stdin
            .bytes()
            .skip_while(is_gap)
            .take_while(|byte| !is_gap(byte))
            .take(LONGEST_WORD as usize);
        Ok(input::decode(word.collect::<io::Result<_>>()?))
    }
}

impl<W: Write> Host<'_> for Console<'_, W> {
    fn input(&mut self, _: Option<&Expr>) -> Option<Int> {
        self.ready.pop_front().or_else(|| {
            let parsed = match self.next_word() {
                Ok(word) if word.is_empty() => return None,
                Ok(word) => word
                    .parse()
                    .map_err(|error| format!("the input `{}` is {error}", shortened(&word, 40))),
                Err(error) => Err(format!("cannot read standard input: {error}")),
            };
            parsed.map_err(|message| self.failure = Some(Failure::new(message))).ok()
        })
    }

    fn output(&mut self, value: Int) -> ControlFlow<()> {
        let written = writeln!(self.out, "{value}")
            .and_then(|()| if self.is_watched { self.out.flush() } else { Ok(()) });
        if let Err(error) = written {
            self.failure = Some(error.into());
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

pub(crate) fn run(options: &Run, out: &mut impl Write) -> Outcome {
    let (program, path) = (input::read_program(&options.file)?, input::display(&options.file));
    let interpreter =
        Interpreter::new(&program).map_err(|error| Failure::new(format!("{path}:1:1: {error}")))?;
    let reads_stdin = options.input.is_none() && !input::is_standard_input(&options.file);
    let mut console = Console {
        out,
        is_watched: io::stdout().is_terminal(),
        ready: options.input.iter().flat_map(|inputs| inputs.0.clone()).collect(),
        stdin: reads_stdin.then(|| Box::new(io::stdin().lock()) as _),
        has_begun: false,
        failure: None,
    };
    match (interpreter.max_steps(options.max_steps).run_with(&mut console), console.failure) {
        (_, Some(failure)) => Err(failure),
        (Ok(value), None) => {
            if program.function("main").is_some_and(|main| main.has_return()) {
                writeln!(out, "{value}")?;
            }
            Ok(Status::Success)
        }
        (Err(stop), None) => {
            // The outputs come before the message. If they cannot be written, `main` finds that too.
            let _ = out.flush();
            let hint = "give an integer for each parameter of `main` and each `input`, as in `--input 7,-2`";
            let help =
                (stop.reason == StopReason::InputExhausted).then(|| (Level::HELP, hint.to_owned()));
            let message = Listing::new(&path, program.source()).diagnostic(
                Level::ERROR,
                &stop.to_string(),
                stop.span,
                help.as_slice(),
            );
            writeln!(anstream::stderr(), "{message}")?;
            Ok(Status::Finding)
        }
    }
}

//! Why a command did not do its job, and the exit status that says so.

use crate::terminal::{self, printable};
use annotate_snippets::{Group, Level};
use spa_lang::Position;
use std::io::{self, Write};

/// Of several, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success = 0,
    /// A run stopped, or a check was not proved.
    Finding = 1,
    BadInput = 2,
}

pub(crate) enum Failure {
    Input {
        message: String,
        position: Option<Position>,
        /// The whole diagnostic, in colour.
        rendered: String,
    },
    Output(io::Error),
}

impl Failure {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        let message = message.into();
        let rendered =
            terminal::render(&[Group::with_title(Level::ERROR.primary_title(printable(&message)))]);
        Self::Input { message, position: None, rendered }
    }

    /// Tells the user, unless it is only that the reader of a pipe has had enough.
    pub(crate) fn report(&self) -> Status {
        match self {
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => Status::Success,
            Self::Output(error) => Self::new(format!("cannot write the result: {error}")).report(),
            Self::Input { rendered, .. } => {
                // If the message cannot be written, there is nowhere left to say so.
                let _ = writeln!(anstream::stderr(), "{rendered}");
                Status::BadInput
            }
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

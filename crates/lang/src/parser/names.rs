//! Numbers the variables and functions of a program, and checks their uses.
//!
//! Faults are kept until the whole text is read: only then is it known whether a name is a function.

use super::near_miss::{quote, suggestion};
use crate::{Callee, Error, ErrorKind, Function, Name, Span, Stmt, Var};
use foldhash::fast::RandomState;
use indexmap::IndexMap;
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Names<'s> {
    /// Every function that is called or defined, by first mention.
    functions: IndexMap<&'s str, Option<Definition>, RandomState>,
    defined: usize,
    calls: Vec<Call>,
    scope: Scope<'s>,
    first_fault: Option<(Span, Fault<'s>)>,
}

#[derive(Clone, Copy)]
struct Definition {
    position: usize,
    parameters: usize,
}

struct Call {
    mention: usize,
    arguments: usize,
    span: Span,
}

#[derive(Default)]
struct Scope<'s> {
    function: &'s str,
    is_script: bool,
    parameters: usize,
    variables: IndexMap<&'s str, Variable, RandomState>,
    first_call: usize,
}

struct Variable {
    text: Arc<str>,
    first_use: Span,
    declared: bool,
}

enum Fault<'s> {
    Undeclared { name: &'s str, help: String },
    Other(Error),
}

impl<'s> Names<'s> {
    pub(super) fn open_script(&mut self) {
        self.open_function("main", Span::default());
        self.scope.is_script = true;
    }

    pub(super) fn open_function(&mut self, name: &'s str, span: Span) {
        if self.functions.entry(name).or_default().is_some() {
            self.name_fault(
                span,
                format!("the function {} is defined twice", quote(name)),
                "rename one of them",
            );
        }
        self.scope = Scope { function: name, first_call: self.calls.len(), ..Scope::default() };
    }

    pub(super) fn close_function(&mut self, body: Box<[Stmt]>) -> Function {
        let Scope { function, is_script, parameters, variables, first_call } =
            std::mem::take(&mut self.scope);
        self.functions
            .entry(function)
            .or_default()
            .get_or_insert(Definition { position: self.defined, parameters });
        self.defined += 1;

        let undeclared = variables.iter().find(|(_, variable)| !variable.declared);
        if let Some((&name, variable)) =
            undeclared.filter(|(_, variable)| self.is_earliest(variable.first_use))
        {
            let declared =
                variables.iter().filter(|(_, other)| other.declared).map(|(&other, _)| other);
            let help = match suggestion(name, declared.chain(["input"])) {
                _ if matches!(name, "true" | "false") => {
                    "write 1 for true and 0 for false".to_owned()
                }
                Some(help) => help,
                None if is_script => "assign to it somewhere, which declares it".to_owned(),
                None => format!("declare it with {}", quote(&format!("var {name};"))),
            };
            self.first_fault = Some((variable.first_use, Fault::Undeclared { name, help }));
        }
        let callees = self.calls[first_call..]
            .iter()
            .filter_map(|call| Some((*self.functions.get_index(call.mention)?.0, call.span)));
        if let Some((name, span)) =
            callees.into_iter().find(|(name, _)| variables.contains_key(name))
        {
            self.fault(Error::unsupported(
                span,
                "function values",
                &format!("this calls the variable {}", quote(name)),
            ));
        }
        let variables = variables.into_values().map(|variable| variable.text).collect();
        Function { name: function.into(), parameter_count: parameters, variables, body }
    }

    pub(super) fn is_variable(&self, name: &str) -> bool {
        self.scope.variables.contains_key(name)
    }

    pub(super) fn declare_parameter(&mut self, name: &'s str, span: Span) {
        self.declare(name, span);
        self.scope.parameters = self.scope.variables.len();
    }

    pub(super) fn declare(&mut self, name: &'s str, span: Span) -> Name {
        match self.scope.variables.get(name) {
            Some(Variable { declared: true, .. }) => {
                self.name_fault(
                    span,
                    format!("{} is declared twice", quote(name)),
                    "remove this declaration, or rename it",
                );
            }
            Some(&Variable { first_use, .. }) => {
                self.name_fault(
                    first_use,
                    format!("{} is used before it is declared", quote(name)),
                    "move its `var` above this",
                );
            }
            None => {}
        }
        self.mention(name, span, true)
    }

    pub(super) fn assign(&mut self, name: &'s str, span: Span) -> Name {
        self.mention(name, span, self.scope.is_script)
    }

    pub(super) fn read(&mut self, name: &'s str, span: Span) -> Name {
        self.mention(name, span, false)
    }

    fn mention(&mut self, name: &'s str, span: Span, declares: bool) -> Name {
        let entry = self.scope.variables.entry(name);
        let var = Var::new(entry.index());
        let variable = entry.or_insert_with(|| Variable {
            text: name.into(),
            first_use: span,
            declared: false,
        });
        variable.declared |= declares;
        Name { text: Arc::clone(&variable.text), var }
    }

    pub(super) fn call(&mut self, name: &'s str, arguments: usize, span: Span) -> Callee {
        let entry = self.functions.entry(name);
        let mention = entry.index();
        entry.or_default();
        self.calls.push(Call { mention, arguments, span });
        Callee { text: name.into(), mention: mention as u32 }
    }

    /// The position of each mentioned function, or the fault that comes first in the text.
    pub(super) fn finish(mut self) -> Result<Vec<usize>, Error> {
        if let Some(error) = self.calls.iter().find_map(|call| self.check_call(call).err()) {
            self.fault(error);
        }
        match self.first_fault {
            None => Ok(self
                .functions
                .values()
                .flatten()
                .map(|definition| definition.position)
                .collect()),
            Some((_, Fault::Other(error))) => Err(error),
            Some((span, Fault::Undeclared { name, help })) => Err(match self.functions.get(name) {
                Some(Some(_)) => Error::unsupported(
                    span,
                    "function values",
                    &format!("the function {} is used as a variable", quote(name)),
                ),
                _ if matches!(name, "null" | "alloc") => {
                    Error::unsupported(span, "pointers", &format!("`{name}` gives one"))
                }
                _ => Error::new(ErrorKind::Name, span, format!("{} is not declared", quote(name)))
                    .with_help(help),
            }),
        }
    }

    fn check_call(&self, call: &Call) -> Result<(), Error> {
        let Some((&name, definition)) = self.functions.get_index(call.mention) else {
            return Ok(());
        };
        match definition {
            Some(Definition { parameters, .. }) if *parameters == call.arguments => Ok(()),
            Some(Definition { parameters, .. }) => {
                let plural = if *parameters == 1 { "" } else { "s" };
                let message = format!(
                    "{} takes {parameters} argument{plural}, but is given {}",
                    quote(name),
                    call.arguments
                );
                Err(Error::new(ErrorKind::Name, call.span, message))
            }
            None if name == "alloc" => {
                Err(Error::unsupported(call.span, "pointers", "`alloc` makes one"))
            }
            None => {
                let defined = self
                    .functions
                    .iter()
                    .filter(|(_, other)| other.is_some())
                    .map(|(&other, _)| other);
                let help = suggestion(name, defined)
                    .unwrap_or_else(|| "define it in this file".to_owned());
                Err(Error::new(
                    ErrorKind::Name,
                    call.span,
                    format!("there is no function {}", quote(name)),
                )
                .with_help(help))
            }
        }
    }

    fn is_earliest(&self, span: Span) -> bool {
        self.first_fault.as_ref().is_none_or(|(first, _)| span < *first)
    }

    fn fault(&mut self, error: Error) {
        if self.is_earliest(error.span()) {
            self.first_fault = Some((error.span(), Fault::Other(error)));
        }
    }

    fn name_fault(&mut self, span: Span, message: String, help: &str) {
        self.fault(Error::new(ErrorKind::Name, span, message).with_help(help));
    }
}

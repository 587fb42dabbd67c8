//! Functions and programs whose names have been checked.

use crate::{Callee, Error, Stmt, StmtKind, Var};
use std::{fmt, str::FromStr, sync::Arc};

/// A program that has passed every check: it can be analysed, and run if it has a `main`.
///
/// ```text
/// program    = function+ | statement* [return]     the second form, a script, is the body of main
/// function   = NAME "(" [NAME {"," NAME}] ")" "{" statement* [return] "}"
/// return     = "return" expr ";"
/// statement  = "var" NAME ["=" expr] {"," NAME ["=" expr]} ";"   at a body's top level, before use
///            | NAME "=" expr ";" | "noop" ";" | "{" statement* "}"
///            | "if" "(" expr ")" statement ["else" statement] | "while" "(" expr ")" statement
///            | ("output" | "error" | "assume" | "assert") expr ";"
/// expr       = INTEGER | NAME | "input" | NAME "(" [expr {"," expr}] ")" | "(" expr ")"
///            | ("-" | "!") expr | expr OP expr
/// OP         = * / %   then   + -   then   < <= > >=   then   == !=   then   &&   then   ||
/// ```
///
/// A function declares all its variables. In a script, an assignment anywhere declares its target.
///
/// Every program keeps its text, which its spans point into. `Display` prints it in a standard
/// layout without comments, and what that prints parses to an equal program.
///
/// ```
/// use spa_lang::Program;
///
/// let program = Program::parse("twice(n){return(n*2);}")?;
/// assert_eq!(program.to_string(), "twice(n) {\n    return n * 2;\n}\n");
/// assert_eq!(Program::parse(&program.to_string())?, program);
/// # Ok::<(), spa_lang::Error>(())
/// ```
#[derive(Clone)]
pub struct Program {
    pub(crate) source: Arc<str>,
    pub(crate) functions: Vec<Function>,
    /// For each [`Callee::mention`], the position of the function.
    pub(crate) definitions: Vec<usize>,
    pub(crate) is_script: bool,
}

impl Program {
    /// Parses and checks a text, in linear time.
    ///
    /// # Errors
    ///
    /// The first fault of syntax, or else the first fault of names.
    pub fn parse(source: &str) -> Result<Self, Error> {
        crate::parser::parse(source)
    }

    /// The text.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The functions, in source order. There is at least one.
    pub fn functions(&self) -> &[Function] {
        &self.functions
    }

    /// The function with this name.
    pub fn function(&self, name: &str) -> Option<&Function> {
        self.functions.iter().find(|function| function.name() == name)
    }

    pub(crate) fn callee(&self, callee: &Callee) -> &Function {
        &self.functions[self.definitions[callee.mention as usize]]
    }
}

impl FromStr for Program {
    type Err = Error;

    fn from_str(source: &str) -> Result<Self, Error> {
        Self::parse(source)
    }
}

/// Compares the functions, not the layout or the comments.
impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        self.functions == other.functions
    }
}

impl Eq for Program {}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source)
    }
}

/// A function of a [`Program`]. It sees no variables but its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    pub(crate) name: Arc<str>,
    pub(crate) parameter_count: usize,
    pub(crate) variables: Vec<Arc<str>>,
    pub(crate) body: Box<[Stmt]>,
}

impl Function {
    /// The name. That of a script is `main`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The parameters, in order.
    pub fn parameters(&self) -> impl ExactSizeIterator<Item = Var> + Clone + use<> {
        (0..self.parameter_count).map(Var::new)
    }

    /// All variables, the parameters first.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = Var> + Clone + use<> {
        (0..self.variables.len()).map(Var::new)
    }

    /// The variable with this name.
    pub fn variable(&self, name: &str) -> Option<Var> {
        self.variables.iter().position(|each| **each == *name).map(Var::new)
    }

    /// The name of `var`.
    ///
    /// # Panics
    ///
    /// If the function has no such variable.
    pub fn name_of(&self, var: Var) -> &str {
        &self.variables[var.index()]
    }

    /// The statements at the top level, with the `return` if there is one.
    pub fn body(&self) -> &[Stmt] {
        &self.body
    }

    /// Whether it ends in a `return`. If not, it gives 0.
    pub fn has_return(&self) -> bool {
        self.body.last().is_some_and(|last| matches!(last.kind(), StmtKind::Return(_)))
    }
}

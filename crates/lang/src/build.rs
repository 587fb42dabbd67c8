//! Programs written in Rust.
//!
//! Expressions are made with Rust's own arithmetic operators and with methods such as
//! [`Expr::lt`]. Where an expression is expected, a number or a variable's name will do.
//!
//! ```
//! use spa_lang::build::*;
//!
//! let program = script([
//!     assign("n", input()),
//!     while_(var("n").gt(0), [output(var("n") * "n"), assign("n", var("n") - 1)]),
//! ])?;
//! assert_eq!(program, "n = input; while (n > 0) { output n * n; n = n - 1; }".parse()?);
//! # Ok::<(), spa_lang::Error>(())
//! ```
//!
//! [`script`] and [`program`] print the tree and parse the text. So a built program passes the same
//! checks as any other, and has a source and spans like any other.

use crate::parser::lexer::is_name;
use crate::syntax::{operators::Infix, printer};
use crate::{
    ArithOp, Callee, CmpOp, Declaration, Error, ErrorKind, Expr, ExprKind, Int, LogicOp, Name,
};
use crate::{Program, Span, Stmt, StmtId, StmtKind, UnaryOp, Var};
use std::ops;

pub(crate) fn expr(kind: ExprKind) -> Expr {
    Expr { kind, span: Span::default() }
}

pub(crate) fn stmt(kind: StmtKind) -> Stmt {
    Stmt { kind, span: Span::default(), id: StmtId::default() }
}

fn name(text: &str) -> Name {
    Name { text: text.into(), var: Var::new(0) }
}

/// A literal, negated if `value` is negative.
pub fn int(value: impl Into<Int>) -> Expr {
    let value = value.into();
    let literal = expr(ExprKind::Int(value.abs()));
    if value.is_negative() { -literal } else { literal }
}

/// A read of a variable.
pub fn var(variable: &str) -> Expr {
    expr(ExprKind::Var(name(variable)))
}

/// `input`
pub fn input() -> Expr {
    expr(ExprKind::Input)
}

/// `function(arguments…)`
pub fn call(function: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    expr(ExprKind::Call(
        Box::new(Callee { text: function.into(), mention: 0 }),
        arguments.into_iter().collect(),
    ))
}

impl From<i64> for Expr {
    fn from(value: i64) -> Self {
        int(value)
    }
}

impl From<&str> for Expr {
    fn from(variable: &str) -> Self {
        var(variable)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident)*) => {$(
        impl<Right: Into<Expr>> ops::$operator<Right> for Expr {
            type Output = Self;

            fn $method(self, right: Right) -> Self {
                Self::infix(Infix::Arith(ArithOp::$operator), self, right.into(), Span::default())
            }
        }
    )*};
}

operators!(Add add Sub sub Mul mul Div div Rem rem);

impl ops::Neg for Expr {
    type Output = Self;

    fn neg(self) -> Self {
        expr(ExprKind::Unary(UnaryOp::Neg, Box::new(self)))
    }
}

impl ops::Not for Expr {
    type Output = Self;

    fn not(self) -> Self {
        expr(ExprKind::Unary(UnaryOp::Not, Box::new(self)))
    }
}

macro_rules! methods {
    ($($method:ident $symbol:literal $op:expr;)*) => {
        /// For [building](crate::build) programs.
        impl Expr {$(
            #[doc = concat!("`self ", $symbol, " right`")]
            #[must_use]
            pub fn $method(self, right: impl Into<Self>) -> Self {
                Self::infix($op, self, right.into(), Span::default())
            }
        )*}
    };
}

methods! {
    lt "<" Infix::Compare(CmpOp::Lt);
    le "<=" Infix::Compare(CmpOp::Le);
    gt ">" Infix::Compare(CmpOp::Gt);
    ge ">=" Infix::Compare(CmpOp::Ge);
    equals "==" Infix::Compare(CmpOp::Eq);
    differs "!=" Infix::Compare(CmpOp::Ne);
    and "&&" Infix::Logic(LogicOp::And);
    or "||" Infix::Logic(LogicOp::Or);
}

/// `var a, b;`
pub fn declare<'a>(variables: impl IntoIterator<Item = &'a str>) -> Stmt {
    stmt(StmtKind::Declare(
        variables.into_iter().map(|each| Declaration { name: name(each), value: None }).collect(),
    ))
}

/// `variable = value;`
pub fn assign(variable: &str, value: impl Into<Expr>) -> Stmt {
    stmt(StmtKind::Assign(name(variable), value.into()))
}

/// `noop;`
pub fn noop() -> Stmt {
    stmt(StmtKind::Noop)
}

/// `{ body }`
pub fn block(body: impl IntoIterator<Item = Stmt>) -> Stmt {
    stmt(StmtKind::Block(body.into_iter().collect()))
}

/// `if (condition) { then } else { otherwise }`
pub fn if_(
    condition: impl Into<Expr>,
    then: impl IntoIterator<Item = Stmt>,
    otherwise: impl IntoIterator<Item = Stmt>,
) -> Stmt {
    stmt(StmtKind::If(
        condition.into(),
        then.into_iter().collect(),
        otherwise.into_iter().collect(),
    ))
}

/// `while (condition) { body }`
pub fn while_(condition: impl Into<Expr>, body: impl IntoIterator<Item = Stmt>) -> Stmt {
    stmt(StmtKind::While(condition.into(), body.into_iter().collect()))
}

macro_rules! statements {
    ($($function:ident $keyword:literal $variant:ident)*) => {$(
        #[doc = concat!("`", $keyword, " operand;`")]
        pub fn $function(operand: impl Into<Expr>) -> Stmt {
            stmt(StmtKind::$variant(operand.into()))
        }
    )*};
}

statements!(output "output" Output error "error" Error assume "assume" Assume assert "assert" Assert return_ "return" Return);

/// A function that is not yet part of a [`program`].
#[derive(Clone, Debug)]
pub struct Definition {
    pub(crate) name: String,
    pub(crate) parameters: Vec<String>,
    pub(crate) body: Vec<Stmt>,
}

/// `name(parameters…) { body }`
pub fn function<'a>(
    name: &str,
    parameters: impl IntoIterator<Item = &'a str>,
    body: impl IntoIterator<Item = Stmt>,
) -> Definition {
    Definition {
        name: name.into(),
        parameters: parameters.into_iter().map(Into::into).collect(),
        body: body.into_iter().collect(),
    }
}

/// The program whose `main` is `body`, and in which assigning to a name declares it.
///
/// # Errors
///
/// Those of [`Program::parse`], and a name that is not one.
pub fn script(body: impl IntoIterator<Item = Stmt>) -> Result<Program, Error> {
    let body = Vec::from_iter(body);
    check_spelling(&body)?;
    Program::parse(&printer::script(&body).to_string())
}

/// The program made of `functions`.
///
/// # Errors
///
/// As for [`script`].
pub fn program(functions: impl IntoIterator<Item = Definition>) -> Result<Program, Error> {
    let mut texts = Vec::new();
    for Definition { name, parameters, body } in functions {
        parameters.iter().chain([&name]).try_for_each(|name| check_name(name))?;
        check_spelling(&body)?;
        texts.push(printer::function(&name, &parameters, &body).to_string());
    }
    Program::parse(&texts.join("\n"))
}

/// A "name" such as `a + b` would print as something else than it was built as.
fn check_name(text: &str) -> Result<(), Error> {
    if is_name(text) {
        Ok(())
    } else {
        Err(Error::new(ErrorKind::Name, Span::default(), format!("{text:?} is not a name")))
    }
}

fn check_spelling(body: &[Stmt]) -> Result<(), Error> {
    let mut waiting = Vec::from_iter(body);
    while let Some(stmt) = waiting.pop() {
        match stmt.kind() {
            StmtKind::Declare(declarations) => {
                declarations.iter().try_for_each(|each| check_name(each.name.as_str()))?;
            }
            StmtKind::Assign(name, _) => check_name(name.as_str())?,
            StmtKind::Block(body) | StmtKind::While(_, body) => waiting.extend(body),
            StmtKind::If(_, then, otherwise) => waiting.extend(then.iter().chain(otherwise)),
            _ => {}
        }
        for expr in stmt.effects().flat_map(|(_, expr)| expr.subexpressions()) {
            match expr.kind() {
                ExprKind::Var(name) => check_name(name.as_str())?,
                ExprKind::Call(callee, _) => check_name(callee.as_str())?,
                _ => {}
            }
        }
    }
    Ok(())
}

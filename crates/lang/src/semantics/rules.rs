//! The big-step rules, one arm each.

use super::{Event, Host, Interpreter, Stop, StopReason, Store};
use crate::limits::{CALL_DEPTH, with_stack};
use crate::{CmpOp, Expr, ExprKind, Function, Int, Span, Stmt, StmtKind, UnaryOp};

type Derived<T> = Result<T, Box<Stop>>;

#[cold]
fn stop(reason: StopReason, span: Span) -> Box<Stop> {
    Box::new(Stop { reason, span })
}

struct Rules<'a, 'p, H> {
    settings: &'a Interpreter<'p>,
    host: &'a mut H,
    steps_left: u64,
    open_calls: usize,
}

pub(super) fn run<'p>(settings: &Interpreter<'p>, host: &mut impl Host<'p>) -> Derived<Int> {
    let main = settings.main;
    let mut rules = Rules { settings, host, steps_left: settings.max_steps, open_calls: 0 };
    let start = main.body().first().map(Stmt::span).unwrap_or_default();
    let arguments = main.parameters().map(|_| rules.input(None, start)).collect::<Derived<_>>()?;
    rules.call(main, arguments)
}

impl<'p, H: Host<'p>> Rules<'_, 'p, H> {
    /// `σ ⊢ e ⇓ n`
    fn evaluate(&mut self, store: &Store, expr: &'p Expr) -> Derived<Int> {
        match expr.kind() {
            ExprKind::Int(value) => Ok(value.clone()),
            ExprKind::Var(name) => store
                .get(name.var())
                .cloned()
                .ok_or_else(|| stop(StopReason::Unassigned(name.to_string()), expr.span())),
            ExprKind::Input => self.input(Some(expr), expr.span()),
            ExprKind::Unary(UnaryOp::Neg, operand) => {
                with_stack(|| Ok(-self.evaluate(store, operand)?))
            }
            ExprKind::Unary(UnaryOp::Not, _) | ExprKind::Compare(..) | ExprKind::Logic(..) => {
                self.test(store, expr).map(Int::from)
            }
            ExprKind::Arith(op, a, b) => with_stack(|| {
                let (left, right) = (self.evaluate(store, a)?, self.evaluate(store, b)?);
                if op.divides() {
                    self.compare(b, CmpOp::Ne, &right, &Int::ZERO);
                }
                let value = op
                    .apply(&left, &right)
                    .ok_or_else(|| stop(StopReason::ZeroDivisor, expr.span()))?;
                self.within_limit(value, expr.span())
            }),
            ExprKind::Call(callee, arguments) => with_stack(|| {
                let arguments = arguments
                    .iter()
                    .map(|each| self.evaluate(store, each))
                    .collect::<Derived<_>>()?;
                if self.open_calls > CALL_DEPTH {
                    return Err(stop(StopReason::CallDepthLimit, expr.span()));
                }
                self.call(self.settings.program.callee(callee), arguments)
            }),
        }
    }

    /// `σ ⊢ e ⇓ n`, and then whether `n ≠ 0`.
    fn test(&mut self, store: &Store, expr: &'p Expr) -> Derived<bool> {
        with_stack(|| match expr.kind() {
            ExprKind::Unary(UnaryOp::Not, operand) => Ok(!self.test(store, operand)?),
            ExprKind::Logic(op, a, b) => match self.test(store, a)? {
                decided if decided == op.short_circuits_on() => Ok(decided),
                _ => self.test(store, b),
            },
            ExprKind::Compare(op, a, b) => {
                let (left, right) = (self.evaluate(store, a)?, self.evaluate(store, b)?);
                Ok(self.compare(expr, *op, &left, &right))
            }
            _ => {
                let value = self.evaluate(store, expr)?;
                Ok(self.compare(expr, CmpOp::Ne, &value, &Int::ZERO))
            }
        })
    }

    /// `σ ⊢ s ⇓ σ'`, which gives a value if `s` is a `return`.
    fn execute(&mut self, store: &mut Store, stmt: &'p Stmt) -> Derived<Option<Int>> {
        match stmt.kind() {
            StmtKind::Block(body) => self.sequence(store, body),
            StmtKind::If(condition, then, otherwise) => {
                let branch = if self.condition(store, stmt, condition)? { then } else { otherwise };
                self.sequence(store, branch)
            }
            StmtKind::While(condition, body) => {
                while self.condition(store, stmt, condition)? {
                    self.sequence(store, body)?;
                }
                Ok(None)
            }
            StmtKind::Noop | StmtKind::Assign(..) | StmtKind::Declare(_) => {
                self.step(store, stmt, |rules, store| {
                    for (target, value) in
                        stmt.effects().filter_map(|(target, value)| Some((target?, value)))
                    {
                        store.0[target.index()] = Some(rules.evaluate(store, value)?);
                    }
                    Ok(None)
                })
            }
            StmtKind::Output(value) => self.step(store, stmt, |rules, store| {
                let value = rules.evaluate(store, value)?;
                let is_taken = rules.host.output(value).is_continue();
                if is_taken { Ok(None) } else { Err(stop(StopReason::OutputRefused, stmt.span())) }
            }),
            StmtKind::Error(value) => self.step(store, stmt, |rules, store| {
                Err(stop(StopReason::Error(rules.evaluate(store, value)?), stmt.span()))
            }),
            StmtKind::Assume(condition) => {
                self.require(store, stmt, condition, StopReason::AssumptionFailed)
            }
            StmtKind::Assert(condition) => {
                self.require(store, stmt, condition, StopReason::AssertionFailed)
            }
            StmtKind::Return(value) => {
                self.step(store, stmt, |rules, store| rules.evaluate(store, value).map(Some))
            }
        }
    }

    fn sequence(&mut self, store: &mut Store, body: &'p [Stmt]) -> Derived<Option<Int>> {
        with_stack(|| body.iter().try_fold(None, |_, stmt| self.execute(store, stmt)))
    }

    fn call(&mut self, function: &'p Function, arguments: Vec<Int>) -> Derived<Int> {
        let mut store = Store(arguments.into_iter().map(Some).collect());
        store.0.resize(function.variables().len(), None);
        self.host.observe(Event::Enter(function));
        self.open_calls += 1;
        let returned = self.sequence(&mut store, function.body())?;
        self.open_calls -= 1;
        self.host.observe(Event::Leave(&store));
        Ok(returned.unwrap_or(Int::ZERO))
    }

    fn condition(
        &mut self,
        store: &mut Store,
        stmt: &'p Stmt,
        condition: &'p Expr,
    ) -> Derived<bool> {
        let truth = self.step(store, stmt, |rules, store| rules.test(store, condition))?;
        self.host.observe(Event::Branch(truth));
        Ok(truth)
    }

    fn require(
        &mut self,
        store: &mut Store,
        stmt: &'p Stmt,
        condition: &'p Expr,
        otherwise: StopReason,
    ) -> Derived<Option<Int>> {
        self.step(store, stmt, |rules, store| {
            if rules.test(store, condition)? { Ok(None) } else { Err(stop(otherwise, stmt.span())) }
        })
    }

    /// Counts and reports one step, which `rule` takes.
    fn step<T>(
        &mut self,
        store: &mut Store,
        stmt: &'p Stmt,
        rule: impl FnOnce(&mut Self, &mut Store) -> Derived<T>,
    ) -> Derived<T> {
        self.steps_left = self
            .steps_left
            .checked_sub(1)
            .ok_or_else(|| stop(StopReason::StepLimit(self.settings.max_steps), stmt.span()))?;
        self.host.observe(Event::Before { stmt, store });
        let result = rule(self, store)?;
        self.host.observe(Event::After { stmt, store });
        Ok(result)
    }

    fn compare(&mut self, expr: &'p Expr, op: CmpOp, left: &Int, right: &Int) -> bool {
        self.host.observe(Event::Compare { expr, op, left, right });
        op.holds(left, right)
    }

    fn input(&mut self, at: Option<&'p Expr>, span: Span) -> Derived<Int> {
        let value = self.host.input(at).ok_or_else(|| stop(StopReason::InputExhausted, span))?;
        self.within_limit(value, span)
    }

    fn within_limit(&self, value: Int, span: Span) -> Derived<Int> {
        let max_bits = self.settings.max_bits;
        if value.bits() <= max_bits {
            Ok(value)
        } else {
            Err(stop(StopReason::IntegerLimit(max_bits), span))
        }
    }
}

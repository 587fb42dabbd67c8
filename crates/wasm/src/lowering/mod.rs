//! Lowers a function body to the IR, an instruction at a time, as it is validated.

mod blocks;
mod control;
mod stack;

use crate::arithmetic::{Binary, Unary};
use crate::function::{Operand, Operation};
use crate::{AccessKind, Function, Offset, Var};
use blocks::{Blocks, UNKNOWN};
use control::Frame;
use stack::{Entry, Stack};
use wasmparser::{
    BlockType, FuncValidator, FunctionBody, ModuleArity, Operator, Result, ValType,
    ValidatorResources,
};

struct Lowering {
    blocks: Blocks,
    stack: Stack,
    frames: Vec<Frame>,
}

type Validator<'a> = FuncValidator<&'a ValidatorResources>;

pub(crate) fn lower(mut validator: Validator<'_>, code: &FunctionBody<'_>) -> Result<Function> {
    let (mut locals, mut zeroed) = (code.get_locals_reader()?, Vec::new());
    for _ in 0..locals.get_count() {
        let (offset, first) = (locals.original_position(), validator.len_locals() as usize);
        let (count, ty) = locals.read()?;
        validator.define_locals(offset, count, ty)?;
        zeroed.extend(
            matches!(ty, ValType::I32 | ValType::I64)
                .then_some(first..validator.len_locals() as usize),
        );
    }
    let mut lowering = Lowering {
        blocks: Blocks::new(validator.len_locals() as usize, zeroed),
        stack: Stack::default(),
        frames: Vec::new(),
    };
    // What a function returns is of no interest, so its body's frame has no results.
    lowering.open((0, 0));

    let mut operators = code.get_operators_reader()?;
    while !operators.eof() {
        let (operator, offset) = operators.read_with_offset()?;
        let results = operator
            .operator_arity(&validator.visitor(offset))
            .map_or(usize::MAX, |(_, results)| results as usize);
        validator.op(offset, &operator)?;
        use Operator::{Catch, CatchAll, Delegate, Else, End};
        if !matches!(operator, End | Else | Catch { .. } | CatchAll | Delegate { .. }) {
            lowering
                .blocks
                .cover(Offset(offset as u32)..Offset(operators.original_position() as u32));
        }
        let height = validator.operand_stack_height() as usize;
        let signature = |ty: BlockType| {
            validator
                .visitor(offset)
                .block_type_arity(ty)
                .map_or((0, 0), |(takes, gives)| (takes as usize, gives as usize))
        };
        if !lowering.compute(&operator, Offset(offset as u32)) {
            if lowering.transfer_control(&operator, signature)? {
                lowering.stack.truncate(height);
            } else {
                // Whatever is not modelled gives results that may be anything.
                lowering.stack.truncate(height.saturating_sub(results));
            }
            lowering.stack.pad(height);
        }
    }
    operators.finish()?;
    Ok(lowering.blocks.finish())
}

impl Lowering {
    fn push(&mut self, entry: Entry) {
        self.stack.push(&mut self.blocks, entry);
    }

    fn push_result(&mut self, operation: Operation, operands: &[Entry]) {
        let entry = Entry::new(&mut self.blocks, operation, operands);
        self.push(entry);
    }

    /// Lowers an instruction on locals or integers, and says whether it is one.
    fn compute(&mut self, operator: &Operator<'_>, offset: Offset) -> bool {
        match *operator {
            Operator::I32Const { value } => self.push(Entry::constant(value)),
            Operator::I64Const { value } => match i32::try_from(value) {
                Ok(value) => self.push(Entry::constant(value)),
                Err(_) => self.push_result(Operation::WideConstant(value), &[]),
            },
            Operator::LocalGet { local_index } => {
                self.blocks.access(AccessKind::Read, Var(local_index), offset);
                self.push(Entry::variable(Var(local_index)));
            }
            Operator::LocalSet { local_index } | Operator::LocalTee { local_index } => {
                let (local, value) = (Var(local_index), self.stack.pop());
                self.stack.before_writing(&mut self.blocks, local);
                self.blocks.access(AccessKind::Write, local, offset);
                self.blocks.assign(local, value.expr);
                if let Operator::LocalTee { .. } = operator {
                    self.push(Entry::variable(local));
                }
            }
            Operator::Select | Operator::TypedSelect { .. } => {
                let [condition, b, a] = [(); 3].map(|()| self.stack.pop());
                self.push_result(
                    Operation::Select(condition.expr, a.expr, b.expr),
                    &[condition, a, b],
                );
            }
            _ if let Some(op) = Unary::of(operator) => match self.stack.pop() {
                a if a.expr == UNKNOWN => self.push(a),
                a => self.push_result(Operation::Unary(op, a.expr), &[a]),
            },
            _ if let Some(op) = Binary::of(operator) => {
                let [b, a] = [(); 2].map(|()| self.stack.pop());
                let may_trap = op.divides() && !matches!(b.expr.0, Operand::Constant(..-1 | 1..));
                if b.expr == UNKNOWN || (a.expr == UNKNOWN && !may_trap) {
                    self.push(Entry::UNKNOWN);
                } else {
                    self.push_result(Operation::Binary(op, a.expr, b.expr), &[a, b]);
                    // A selector that is ⊥ takes no edge, and so stands for the trap.
                    if let Some(quotient) = self.stack.entries.last().filter(|_| may_trap) {
                        self.branch(quotient.expr, true, []);
                    }
                }
            }
            _ => return false,
        }
        true
    }

    /// Adds the edges of an instruction, and says whether it has dealt with the stack too.
    fn transfer_control(
        &mut self,
        operator: &Operator<'_>,
        mut signature: impl FnMut(BlockType) -> (usize, usize),
    ) -> Result<bool> {
        use Operator::*;
        match *operator {
            Block { blockty } => self.open(signature(blockty)),
            Loop { blockty } => self.open_loop(signature(blockty)),
            If { blockty } => self.open_if(signature(blockty)),
            Try { blockty } => self.open_try(signature(blockty), &[]),
            TryTable { ref try_table } => {
                self.open_try(signature(try_table.ty), &try_table.catches);
            }
            Else => self.begin_else(),
            Catch { .. } | CatchAll => self.begin_catch(matches!(operator, CatchAll)),
            End => self.close(0),
            Delegate { relative_depth } => self.close(relative_depth),
            Br { relative_depth } => {
                self.go_to(relative_depth, false);
                self.blocks.begin_new();
            }
            BrIf { relative_depth } | BrOnNull { relative_depth } => {
                let tested = self.stack.pop().expr;
                self.branch(
                    if let BrIf { .. } = operator { tested } else { UNKNOWN },
                    true,
                    [relative_depth],
                );
            }
            BrOnNonNull { relative_depth }
            | BrOnCast { relative_depth, .. }
            | BrOnCastFail { relative_depth, .. } => {
                self.branch(UNKNOWN, true, [relative_depth]);
            }
            BrTable { ref targets } => {
                let (selector, depths) =
                    (self.stack.pop(), targets.targets().collect::<Result<Vec<_>>>()?);
                self.branch(selector.expr, false, depths.into_iter().chain([targets.default()]));
            }
            Unreachable
            | Return
            | ReturnCall { .. }
            | ReturnCallIndirect { .. }
            | ReturnCallRef { .. } => _ = self.blocks.begin_new(),
            Throw { .. } | ThrowRef | Rethrow { .. } => self.throw(false),
            Call { .. } | CallIndirect { .. } | CallRef { .. } => {
                self.throw(true);
                return Ok(false);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

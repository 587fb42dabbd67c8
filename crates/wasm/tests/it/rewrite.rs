//! Rewrites a module so that it relies on every fact that we report of it.

use spa_wasm::{Constants, Live, Module};
use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, Instruction};
use wasmparser::{FunctionBody, Operator, Parser, ValType, ValidPayload, Validator};

#[derive(Clone, Debug, Default)]
pub(crate) struct Facts {
    pub(crate) constants: BTreeMap<u32, i64>,
    /// The end of each range, by its start.
    pub(crate) unreachable: BTreeMap<u32, u32>,
    pub(crate) dead_stores: BTreeSet<u32>,
}

impl Facts {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        let mut facts = Self::default();
        for body in Module::parse(bytes).unwrap().bodies() {
            let function = body.lower().unwrap();
            let found = Constants::new(&function).facts().unwrap();
            facts.constants.extend(found.constants.iter().map(|read| (read.offset.0, read.value)));
            facts
                .unreachable
                .extend(found.unreachable.iter().map(|range| (range.start.0, range.end.0)));
            facts
                .dead_stores
                .extend(Live::new(&function).dead_stores().unwrap().iter().map(|offset| offset.0));
        }
        facts
    }

    /// A constant read becomes that constant, unreachable code a trap, and a dead store a drop.
    pub(crate) fn applied_to(&self, bytes: &[u8]) -> Vec<u8> {
        let mut module = wasm_encoder::Module::new();
        Rewriter(self, &local_types(bytes))
            .parse_core_module(&mut module, Parser::new(0), bytes)
            .unwrap();
        module.finish()
    }
}

/// For each body, the types of its parameters and locals.
fn local_types(bytes: &[u8]) -> Vec<Vec<ValType>> {
    let (mut validator, mut types) = (Validator::new(), Vec::new());
    for payload in Parser::new(0).parse_all(bytes) {
        if let ValidPayload::Func(function, body) = validator.payload(&payload.unwrap()).unwrap() {
            let mut function = function.into_validator(Default::default());
            function.read_locals(&mut body.get_binary_reader()).unwrap();
            types.push((0..).map_while(|index| function.get_local_type(index)).collect());
        }
    }
    types
}

struct Rewriter<'a>(&'a Facts, &'a [Vec<ValType>]);

impl Reencode for Rewriter<'_> {
    type Error = Infallible;

    fn parse_function_body(
        &mut self,
        code: &mut CodeSection,
        body: FunctionBody<'_>,
    ) -> Result<(), Error> {
        let mut function = self.new_function_with_parsed_locals(&body)?;
        let locals = &self.1[code.len() as usize];
        let mut operators = body.get_operators_reader()?;
        while !operators.eof() {
            let (operator, offset) = operators.read_with_offset()?;
            let offset = offset as u32;
            if self.0.unreachable.range(..=offset).next_back().is_some_and(|(_, &end)| offset < end)
            {
                function.instruction(&Instruction::Unreachable);
            }
            function.instruction(&match (operator, self.0.constants.get(&offset)) {
                (Operator::LocalGet { local_index }, Some(&value))
                    if locals[local_index as usize] == ValType::I32 =>
                {
                    Instruction::I32Const(value as i32)
                }
                (Operator::LocalGet { .. }, Some(&value)) => Instruction::I64Const(value),
                (Operator::LocalSet { .. }, _) if self.0.dead_stores.contains(&offset) => {
                    Instruction::Drop
                }
                (Operator::LocalTee { .. }, _) if self.0.dead_stores.contains(&offset) => {
                    Instruction::Nop
                }
                (operator, _) => self.instruction(operator)?,
            });
        }
        code.function(&function);
        Ok(())
    }
}

//! Finds the dead stores of a small register machine, checks the result, and draws it.
//!
//! Run it with `cargo run -p spa-analysis --example own_ir`.

use spa_analysis::lattice::BitSet;
use spa_analysis::{Analysis, Direction, Dot, Graph, Location, NodeId, laws, solve, verify};

#[derive(Clone, Copy, Debug)]
struct Register(usize);

#[derive(Debug)]
enum Instruction {
    Input(Register),
    Add { to: Register, left: Register, right: Register },
    Test(Register),
}

struct Block {
    code: Vec<Instruction>,
    next: Vec<usize>,
}

struct Function {
    registers: usize,
    result: Register,
    blocks: Vec<Block>,
}

impl Instruction {
    fn writes(&self) -> Option<Register> {
        match *self {
            Self::Input(to) | Self::Add { to, .. } => Some(to),
            Self::Test(_) => None,
        }
    }

    fn reads(&self) -> Vec<Register> {
        match *self {
            Self::Input(_) => vec![],
            Self::Add { left, right, .. } => vec![left, right],
            Self::Test(tested) => vec![tested],
        }
    }
}

impl Graph for Function {
    fn node_count(&self) -> usize {
        self.blocks.len()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.blocks[node.index()].next.iter().map(|&next| NodeId::new(next))
    }
}

struct Liveness<'a>(&'a Function);

impl Analysis for Liveness<'_> {
    type State = BitSet;

    fn direction(&self) -> Direction {
        Direction::Backward
    }

    fn bottom(&self) -> BitSet {
        BitSet::empty(self.0.registers)
    }

    fn boundary(&self, _: NodeId) -> BitSet {
        let mut live = self.bottom();
        live.insert(self.0.result.0);
        live
    }

    fn steps(&self, node: NodeId) -> usize {
        self.0.blocks[node.index()].code.len()
    }

    fn transfer(&self, at: Location, live: &mut BitSet) {
        let instruction = &self.0.blocks[at.node.index()].code[at.step];
        if let Some(written) = instruction.writes() {
            live.remove(written.0);
        }
        live.extend(instruction.reads().iter().map(|read| read.0));
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    use Instruction::{Add, Input, Test};
    let [sum, item, unused] = [0, 1, 2].map(Register);
    let blocks = vec![
        Block { code: vec![Input(sum), Input(item)], next: vec![1] },
        Block { code: vec![Input(item), Test(item)], next: vec![2, 3] },
        Block {
            code: vec![
                Add { to: sum, left: sum, right: item },
                Add { to: unused, left: sum, right: sum },
            ],
            next: vec![1],
        },
        Block { code: vec![], next: vec![] },
    ];
    let function = Function { registers: 3, result: sum, blocks };

    let liveness = Liveness(&function);
    let solution = solve(&function, &liveness)?;
    verify(&function, &liveness, &solution)?;
    laws::check_transfers(&function, &liveness, &[BitSet::empty(3), BitSet::full(3)])?;

    let mut cursor = solution.cursor(&liveness);
    for (index, block) in function.blocks.iter().enumerate() {
        for (step, instruction) in block.code.iter().enumerate() {
            let live = cursor.after(Location { node: NodeId::new(index), step });
            if instruction
                .writes()
                .zip(live)
                .is_some_and(|(written, live)| !live.contains(written.0))
            {
                println!("// dead store in block {index}: {instruction:?}");
            }
        }
    }
    print!("{}", Dot::new(&function).states(&liveness, &solution, BitSet::to_string));
    Ok(())
}

//! What the benchmarks are made of: generated programs, problems that both solvers take, and a meter for memory.

pub mod contest;
pub mod memory;
mod ours;
pub mod problems;
pub mod programs;
mod theirs;

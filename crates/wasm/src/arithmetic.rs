//! WebAssembly's integer operators. An `i32` is kept sign-extended in an `i64`.

use wasmparser::Operator;

/// Defines the operators: each by its instruction and its result, which is `None` for a trap.
macro_rules! operators {
    ($($enum:ident $operands:tt { $($($instruction:ident: $width:ident $unsigned:ident)|+ => $result:expr,)* })*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $enum { $($($instruction,)+)* }

        impl $enum {
            #[inline]
            pub(crate) fn of(operator: &Operator<'_>) -> Option<Self> {
                match operator {
                    $($(Operator::$instruction => Some(Self::$instruction),)+)*
                    _ => None,
                }
            }

            #[inline]
            pub(crate) fn apply(self, operands: [i64; operators!(@count $operands)]) -> Option<i64> {
                match self {$($(
                    Self::$instruction => {
                        #[allow(dead_code, reason = "only some operators read their operands as unsigned")]
                        type U = $unsigned;
                        let $operands = operands.map(|operand| operand as $width);
                        Outcome::value($result)
                    }
                )+)*}
            }
        }
    )*};
    (@count [$a:ident]) => { 1 };
    (@count [$a:ident, $b:ident]) => { 2 };
}

/// The types that an operator's formula can have.
trait Outcome {
    fn value(self) -> Option<i64>;
}

macro_rules! outcomes {
    ($($type:ty as $signed:ty),*) => {$(
        impl Outcome for $type {
            fn value(self) -> Option<i64> {
                Some(i64::from(self as $signed))
            }
        }
    )*};
}

outcomes!(bool as i32, i8 as i32, i16 as i32, i32 as i32, u32 as i32, i64 as i64, u64 as i64);

impl<T: Outcome> Outcome for Option<T> {
    fn value(self) -> Option<i64> {
        self?.value()
    }
}

operators! {
    Unary [a] {
        I32Eqz: i32 u32 | I64Eqz: i64 u64 => a == 0,
        I32Clz: i32 u32 | I64Clz: i64 u64 => a.leading_zeros(),
        I32Ctz: i32 u32 | I64Ctz: i64 u64 => a.trailing_zeros(),
        I32Popcnt: i32 u32 | I64Popcnt: i64 u64 => a.count_ones(),
        I32Extend8S: i8 u8 | I64Extend8S: i8 u8 | I32Extend16S: i16 u16 | I64Extend16S: i16 u16 => a,
        I32WrapI64: i32 u32 | I64Extend32S: i32 u32 | I64ExtendI32S: i32 u32 => a,
        I64ExtendI32U: i32 u32 => u64::from(a as U),
    }
    Binary [a, b] {
        I32Add: i32 u32 | I64Add: i64 u64 => a.wrapping_add(b),
        I32Sub: i32 u32 | I64Sub: i64 u64 => a.wrapping_sub(b),
        I32Mul: i32 u32 | I64Mul: i64 u64 => a.wrapping_mul(b),
        I32DivS: i32 u32 | I64DivS: i64 u64 => a.checked_div(b),
        I32DivU: i32 u32 | I64DivU: i64 u64 => (a as U).checked_div(b as U),
        I32RemS: i32 u32 | I64RemS: i64 u64 => (b != 0).then(|| a.wrapping_rem(b)),
        I32RemU: i32 u32 | I64RemU: i64 u64 => (a as U).checked_rem(b as U),
        I32And: i32 u32 | I64And: i64 u64 => a & b,
        I32Or: i32 u32 | I64Or: i64 u64 => a | b,
        I32Xor: i32 u32 | I64Xor: i64 u64 => a ^ b,
        I32Shl: i32 u32 | I64Shl: i64 u64 => a.wrapping_shl(b as u32),
        I32ShrS: i32 u32 | I64ShrS: i64 u64 => a.wrapping_shr(b as u32),
        I32ShrU: i32 u32 | I64ShrU: i64 u64 => (a as U).wrapping_shr(b as u32),
        I32Rotl: i32 u32 | I64Rotl: i64 u64 => a.rotate_left(b as u32),
        I32Rotr: i32 u32 | I64Rotr: i64 u64 => a.rotate_right(b as u32),
        I32Eq: i32 u32 | I64Eq: i64 u64 => a == b,
        I32Ne: i32 u32 | I64Ne: i64 u64 => a != b,
        I32LtS: i32 u32 | I64LtS: i64 u64 => a < b,
        I32LeS: i32 u32 | I64LeS: i64 u64 => a <= b,
        I32GtS: i32 u32 | I64GtS: i64 u64 => a > b,
        I32GeS: i32 u32 | I64GeS: i64 u64 => a >= b,
        I32LtU: i32 u32 | I64LtU: i64 u64 => (a as U) < (b as U),
        I32LeU: i32 u32 | I64LeU: i64 u64 => (a as U) <= (b as U),
        I32GtU: i32 u32 | I64GtU: i64 u64 => (a as U) > (b as U),
        I32GeU: i32 u32 | I64GeU: i64 u64 => (a as U) >= (b as U),
    }
}

impl Binary {
    pub(crate) fn divides(self) -> bool {
        use Binary::*;
        matches!(
            self,
            I32DivS | I32DivU | I32RemS | I32RemU | I64DivS | I64DivU | I64RemS | I64RemU
        )
    }
}

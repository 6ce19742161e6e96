//! The fused instruction set.

use super::fuel::Fuel;
use crate::builtins::Native;
use crate::compile::Pc;
use crate::expand::ScopeId;
use crate::value::layout::{ID_ONE, header};
use crate::value::{Kind, Value};

/// The address that an operand is counted from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Base {
    /// The running activation's first value.
    #[default]
    Stack,
    /// The current frame.
    Frame,
    /// The current frame's parent.
    Parent,
    /// The global variables.
    Cells,
    /// The constants.
    Pool,
}

/// Where an operation finds a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, packed)]
pub(super) struct Operand {
    /// The distance from the base, in bytes.
    pub offset: u32,
    pub base: Base,
}

impl Operand {
    /// The word at `index` from a base.
    pub fn new(base: Base, index: usize) -> Self {
        Self { offset: index as u32 * 8, base }
    }

    pub fn index(self) -> usize {
        self.offset as usize / 8
    }
}

/// What an operation does. Unless said otherwise it reads `a` and `x[0]`, and writes `to`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Code {
    /// Leaves the instruction to `execute`.
    #[default]
    Exit,
    /// Writes `a` to `to`.
    Move,
    /// As `Move`, and writes `x[0]` to the stack at the byte offset `index`.
    Move2,
    /// Reads a variable that may have no value.
    Checked,
    /// Reads the word `index` of the frame `count` parents up, which is two or more.
    Outer,
    /// Writes `a` there.
    SetOuter,
    /// Writes `a` to the variable `x[0]`, which must have a value.
    Set,
    /// Writes `a` to the variable `x[0]`.
    Define,

    // From here to `IsNumber`, `native` takes the cases that the words alone do not decide.
    //
    // Arithmetic starts out in a form for small integers only, which has no branch to take. When that
    // meets another number, it rewrites itself to the form named `…Any`. A form named `…Constant`
    // reads `constant` in place of the operand that is one.
    Add,
    AddConstant,
    AddAny,
    Subtract,
    SubtractConstant,
    SubtractAny,
    Multiply,
    MultiplyAny,
    Divide,
    Quotient,
    Remainder,
    Modulo,

    // From here to `IsNumber` the operations are tests.
    Less,
    LessConstant,
    /// Here the constant is the first operand.
    ConstantLess,
    LessAny,
    LessOrEqual,
    LessOrEqualAny,
    Equal,
    EqualConstant,
    EqualAny,
    /// `eq?`
    Same,
    SameConstant,
    /// `eqv?` and `equal?`.
    Alike,
    SameCharacter,
    IsPair,
    IsPlainPair,
    IsSymbol,
    IsNumber,

    /// Reads the word `index` of a pair.
    Field,
    /// Follows `count` fields of pairs; the bits of `index`, lowest first, choose the `cdr`.
    Path,
    /// Writes `x[0]` to the word `index` of a pair.
    SetField,
    Cons,
    VectorRef,
    VectorSet,
    /// Calls `native`, the built-in `a`, on `count` arguments. The first one or two come from `x`,
    /// and the others are on the stack. It can branch as a test does.
    Native1,
    Native2,
    /// Makes a closure of `procedure`.
    Closure,
    /// Opens a frame of `shape`, fills it from `x`, and jumps.
    Enter2,
    Enter4,
    /// Opens a frame of `shape` that holds a closure of `procedure`.
    EnterLoop,
    Leave,
    Jump,
    /// Calls `a` on `count` arguments. The first four come from `x`, and the others are on the stack.
    Call1,
    Call2,
    Call3,
    Call4,
    /// A call of up to two arguments that has met a built-in, whose `native` it now holds.
    CallNative,
    /// Calls `procedure`, a clause of the library procedure `a`, with `x` as its frame's slots.
    CallLibrary,
    Return,
}

impl Code {
    /// The call of a closure with this many arguments.
    pub fn call(count: u32) -> Code {
        [Code::Call1, Code::Call1, Code::Call2, Code::Call3, Code::Call4][count.min(4) as usize]
    }

    /// The form for any numbers of one that may be for small integers only.
    pub fn widened(self) -> Code {
        match self {
            Code::Add | Code::AddConstant => Code::AddAny,
            Code::Subtract | Code::SubtractConstant => Code::SubtractAny,
            Code::Multiply => Code::MultiplyAny,
            Code::Less | Code::LessConstant | Code::ConstantLess => Code::LessAny,
            Code::LessOrEqual => Code::LessOrEqualAny,
            Code::Equal | Code::EqualConstant => Code::EqualAny,
            other => other,
        }
    }

    /// Whether it gives a boolean, and so can branch.
    #[inline(always)]
    pub fn is_test(self) -> bool {
        (Code::Less as u8..=Code::IsNumber as u8).contains(&(self as u8))
    }
}

/// A test writes its result to `to`. One that only branches need not.
pub(super) const WRITES: u8 = 2;
/// A test writes the opposite of its result.
pub(super) const INVERT: u8 = 1;
/// A call is a step even if it opens no drawn frame.
pub(super) const STEP: u8 = 1;
/// A call stands in the learner's code, so a library procedure has to announce its result.
pub(super) const SITED: u8 = 2;
/// A frame is opened beside the current one, for the next round of a loop.
pub(super) const SIBLING: u8 = 2;

/// The result at which a test jumps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Jumps {
    IfFalse = false as u8,
    IfTrue = true as u8,
    #[default]
    Never,
}

/// What the frames of one scope are made from.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shape {
    pub scope: ScopeId,
    /// The size, with the two words before the slots.
    pub bytes: u32,
    /// What a frame adds to the count of frames: `ID_ONE` if it is drawn, and otherwise nothing.
    pub id_step: u32,
}

impl Shape {
    pub const fn new(scope: ScopeId, slots: u32, drawn: bool) -> Self {
        Self { scope, bytes: (2 + slots) * 8, id_step: if drawn { ID_ONE as u32 } else { 0 } }
    }

    #[inline(always)]
    pub fn slots(self) -> usize {
        self.bytes as usize / 8 - 2
    }
}

/// The header of the frames that an instruction opens, without their numbers.
pub(super) fn frame_header(pc: Pc) -> u32 {
    header(Kind::Frame, pc as u32) as u32
}

/// The procedure that a call made last time. With `Operation::shape`, it spares the next call of
/// that procedure every lookup and the check of its arguments.
#[derive(Clone, Copy, Debug)]
pub(super) struct InlineCache {
    /// The number of the procedure, or in a `CallNative` that of the built-in.
    pub procedure: u32,
    /// The bytes from the call to the procedure's first operation.
    pub distance: i32,
    /// The steps that the call itself takes.
    pub steps: u32,
}

impl InlineCache {
    pub const EMPTY: Self = Self { procedure: u32::MAX, distance: 0, steps: 0 };
}

/// A fused operation. Its `Code` says which fields it uses. The most used fields come first.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct Operation {
    /// The byte offset of the stack slot that takes the result. For a call, that is its operator's.
    pub to: u32,
    pub code: Code,
    pub flags: u8,
    pub jumps: Jumps,
    pub a: Operand,
    pub x: [Operand; 4],
    /// For a call, its return address.
    pub constant: Value,
    /// The steps and work to count when it jumps, calls or returns.
    pub cost: Fuel,
    /// For a jump, the bytes to the target operation. For a call, the bytes from the caller's base
    /// to the callee's, which are none in a tail call.
    pub distance: i32,
    /// For an operation that opens a frame, its `frame_header`.
    pub index: u32,
    pub count: u32,
    pub shape: Shape,
    pub cache: InlineCache,
    pub procedure: u32,
    pub native: Native,
}

impl Operation {
    /// An operation whose other fields are still to be filled in.
    pub fn new(code: Code) -> Self {
        Self {
            to: 0,
            code,
            flags: 0,
            jumps: Jumps::Never,
            a: Operand::default(),
            x: [Operand::default(); 4],
            constant: Value::VOID,
            cost: Fuel::default(),
            distance: 0,
            index: 0,
            count: 0,
            shape: Shape::default(),
            cache: InlineCache::EMPTY,
            procedure: 0,
            native: |_, _| unreachable!("the operation has no native"),
        }
    }
}

//! Fused operations as text, for the disassembler.

use std::fmt::Write;

use super::operation::*;
use crate::compile::Pc;
use crate::machine::Vm;

impl Vm {
    /// One line for each operation that was made from the instructions in `code`.
    pub(in crate::machine) fn fused_listing(&self, code: std::ops::Range<Pc>) -> String {
        let mut text = String::new();
        let operations = self.fused.operations.iter().zip(&self.fused.exits).enumerate().skip(1);
        for (index, (op, exit)) in operations {
            if code.contains(&(exit.pc as Pc)) {
                let (name, operands) = (format!("{:?}", op.code), self.operands_text(index, op));
                let cost = match (op.cost.steps(), op.cost.work()) {
                    (0, 0) => String::new(),
                    (steps, work) => format!(", steps {steps}, work {work}"),
                };
                _ = writeln!(text, "  @{index:<5} {name:<20}{operands:<44} ; {}{cost}", exit.pc);
            }
        }
        text
    }

    fn operand_text(&self, operand: Operand) -> String {
        let index = operand.index();
        match operand.base {
            Base::Stack => format!("s{index}"),
            Base::Frame => format!("frame[{}]", index - 2),
            Base::Parent => format!("parent[{}]", index - 2),
            Base::Cells => self.cell_text(index as u32),
            Base::Pool => self.constant_text(self.fused.pool[index]),
        }
    }

    fn operands_text(&self, position: usize, op: &Operation) -> String {
        let (to, index, count) = (format!("s{}", op.to / 8), op.index, op.count as usize);
        let a = || self.operand_text(op.a);
        let x = |count: usize| {
            let texts = op.x.iter().take(count).map(|&operand| self.operand_text(operand));
            texts.collect::<Vec<_>>().join(" ") + if count > 4 { " ..." } else { "" }
        };
        let field = if index == 1 { "car" } else { "cdr" };
        let not = if op.flags & INVERT != 0 { "not " } else { "" };
        let target =
            position.wrapping_add_signed(op.distance as isize / size_of::<Operation>() as isize);
        let operands = match op.code {
            Code::Exit | Code::Leave => String::new(),
            Code::Move | Code::Checked => format!("{to} = {}", a()),
            Code::Move2 => format!("{to} = {}, s{} = {}", a(), index / 8, x(1)),
            Code::Outer => format!("{to} = up {count} [{}]", index - 2),
            Code::SetOuter => format!("up {count} [{}] = {}", index - 2, a()),
            Code::Set | Code::Define => format!("{} = {}", x(1), a()),
            Code::SameConstant => {
                format!("{to} = {not}{} {}", a(), self.constant_text(op.constant))
            }
            Code::IsPair | Code::IsPlainPair | Code::IsSymbol | Code::IsNumber => {
                format!("{to} = {not}{}", a())
            }
            Code::Field => format!("{to} = {field} {}", a()),
            Code::Path => format!("{to} = {} by {index:0count$b}", a()),
            Code::SetField => format!("{field} {} = {}", a(), x(1)),
            Code::VectorSet => format!("{} {}", a(), x(2)),
            Code::Native1 | Code::Native2 => format!("{to} = {} ({})", a(), x(count)),
            Code::Closure => format!("{to} = procedure {}", op.procedure),
            Code::Enter2 | Code::Enter4 => {
                format!("scope {} ({}) -> @{target}", op.shape.scope, x(count))
            }
            Code::EnterLoop => {
                format!("scope {}, {to} = procedure {}", op.shape.scope, op.procedure)
            }
            Code::Jump => format!("-> @{target}"),
            Code::Call1
            | Code::Call2
            | Code::Call3
            | Code::Call4
            | Code::CallNative
            | Code::CallLibrary => {
                let result = if op.distance == 0 { "tail".into() } else { to + " =" };
                format!("{result} {} ({})", a(), x(count))
            }
            Code::Return => a(),
            _ => format!("{to} = {not}{} {}", a(), x(1)),
        };
        match op.jumps {
            Jumps::Never => operands,
            Jumps::IfFalse => format!("{operands}, if false -> @{target}"),
            Jumps::IfTrue => format!("{operands}, if true -> @{target}"),
        }
    }
}

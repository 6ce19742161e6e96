//! The table of symbols.

use std::rc::Rc;

use rustc_hash::FxHashMap;

/// An interned name. Its number may differ between a run and its replay, so nothing may be ordered by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub(super) u32);

/// Every symbol met so far. It only grows, so checkpoints need no copy of it.
#[derive(Clone, Default)]
pub struct Symbols {
    names: Vec<Rc<str>>,
    numbers: FxHashMap<Rc<str>, Symbol>,
    bytes: usize,
}

impl Symbols {
    /// The symbol with this name.
    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(symbol) = self.find(name) {
            return symbol;
        }
        let symbol = Symbol(self.names.len() as u32);
        let name: Rc<str> = name.into();
        self.bytes += name.len() + 64;
        self.names.push(name.clone());
        self.numbers.insert(name, symbol);
        symbol
    }

    /// The symbol with this name, if there is one already.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.numbers.get(name).copied()
    }

    pub fn name(&self, symbol: Symbol) -> &Rc<str> {
        &self.names[symbol.0 as usize]
    }

    /// Roughly the memory that the table takes.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

//! Compiles the template of a `syntax-rules` rule, and instantiates it with a match's captures.

use rustc_hash::FxHashMap;

use super::pattern::Capture;
use super::{Fuel, Provenance, SpecialNames, Variables, check_depth, macro_name};
use crate::syntax::{Datum, Ident, Syntax, SyntaxError};

/// A compiled template.
#[derive(Debug)]
pub(super) struct Template {
    root: Node,
    /// For each use of a pattern variable, the variable's index. Two uses of one variable may be
    /// repeated by different ellipses, so each has a cursor of its own.
    uses: Vec<usize>,
    /// The identifiers that the template introduces.
    introduced: Vec<Ident>,
}

/// A piece of a template. Those that build syntax keep the syntax that they were written as.
#[derive(Debug)]
enum Node {
    /// A use of a pattern variable. With `is_repeat`, the same capture may be inserted more than once.
    Use {
        index: usize,
        is_repeat: bool,
    },
    Introduced(usize, Syntax),
    Constant(Syntax),
    List(Vec<Item>, Option<Box<Node>>, Syntax),
    Vector(Vec<Item>, Syntax),
}

#[derive(Debug)]
struct Item {
    node: Node,
    /// For each ellipsis after the item, outermost first, the uses that it steps through.
    ellipses: Vec<Vec<usize>>,
}

struct Parser<'a> {
    variables: &'a Variables,
    special: &'a SpecialNames,
    uses: Vec<usize>,
    /// For each pattern variable, whether it is among `uses`.
    is_used: Vec<bool>,
    introduced: Vec<Ident>,
    /// The index in `introduced` of each identifier there.
    known: FxHashMap<Ident, usize>,
    /// The ellipses around the node being parsed, outermost first.
    ellipses: Vec<Vec<usize>>,
    /// Whether this is inside `(... template)`, where an ellipsis is an identifier like any other.
    is_escaped: bool,
}

impl Parser<'_> {
    fn is_ellipsis(&self, syntax: &Syntax) -> bool {
        !self.is_escaped && self.special.is_ellipsis(syntax)
    }

    fn node(&mut self, syntax: &Syntax, nesting: usize) -> Result<Node, SyntaxError> {
        check_depth(nesting + self.ellipses.len(), syntax.span())?;
        Ok(match syntax.datum() {
            Datum::Symbol(_) if self.is_ellipsis(syntax) => {
                let error = SyntaxError::new(syntax.span(), "This ... has nothing to repeat.");
                return Err(error.hint("For the symbol itself, write (... ...)."));
            }
            Datum::Symbol(ident) => self.identifier(ident, syntax)?,
            Datum::List(items, None) if items.len() == 2 && self.is_ellipsis(&items[0]) => {
                self.is_escaped = true;
                let node = self.node(&items[1], nesting + 1)?;
                self.is_escaped = false;
                node
            }
            Datum::List(items, tail) => {
                let items = self.items(items, nesting + 1)?;
                let tail = tail.as_ref().map(|tail| self.node(tail, nesting + 1)).transpose()?;
                Node::List(items, tail.map(Box::new), syntax.clone())
            }
            Datum::Vector(items) => Node::Vector(self.items(items, nesting + 1)?, syntax.clone()),
            _ => Node::Constant(syntax.clone()),
        })
    }

    fn identifier(&mut self, ident: &Ident, syntax: &Syntax) -> Result<Node, SyntaxError> {
        let Some(variable) = self.variables.get(ident) else {
            let index = *self.known.entry(ident.clone()).or_insert(self.introduced.len());
            if index == self.introduced.len() {
                self.introduced.push(ident.clone());
            }
            return Ok(Node::Introduced(index, syntax.clone()));
        };
        let Some(outer) = self.ellipses.len().checked_sub(variable.depth) else {
            let name = syntax.to_text(40);
            let message = format!("{name} has ... after it in the pattern, so it needs ... here.");
            return Err(SyntaxError::new(syntax.span(), message));
        };
        for ellipsis in &mut self.ellipses[outer..] {
            ellipsis.push(self.uses.len());
        }
        let is_repeat = std::mem::replace(&mut self.is_used[variable.index], true) || outer > 0;
        self.uses.push(variable.index);
        Ok(Node::Use { index: self.uses.len() - 1, is_repeat })
    }

    fn items(&mut self, mut written: &[Syntax], nesting: usize) -> Result<Vec<Item>, SyntaxError> {
        let mut items = Vec::new();
        while let [item, rest @ ..] = written {
            let count = rest.iter().take_while(|next| self.is_ellipsis(next)).count();
            let outer = self.ellipses.len();
            self.ellipses.resize(outer + count, Vec::new());
            let node = self.node(item, nesting)?;
            let ellipses = self.ellipses.split_off(outer);
            if ellipses.first().is_some_and(Vec::is_empty) {
                let message = format!("The ... after {} has nothing to repeat.", item.to_text(40));
                let hint = "It must follow a name that has ... after it in the pattern too.";
                return Err(SyntaxError::new(rest[0].span(), message).hint(hint));
            }
            items.push(Item { node, ellipses });
            written = &rest[count..];
        }
        Ok(items)
    }
}

impl Template {
    pub fn parse(
        syntax: &Syntax,
        variables: &Variables,
        special: &SpecialNames,
    ) -> Result<Template, SyntaxError> {
        let mut parser = Parser {
            variables,
            special,
            uses: Vec::new(),
            is_used: vec![false; variables.len()],
            introduced: Vec::new(),
            known: FxHashMap::default(),
            ellipses: Vec::new(),
            is_escaped: false,
        };
        let root = parser.node(syntax, 0)?;
        Ok(Template { root, uses: parser.uses, introduced: parser.introduced })
    }

    /// Builds the expansion of `fuel.form`.
    pub fn fill(
        &self,
        captures: &[Capture],
        scope: u32,
        provenance: Provenance,
        mut fuel: Fuel,
    ) -> Result<Syntax, SyntaxError> {
        fuel.pay(self.uses.len() + self.introduced.len())?;
        let cursors = self.uses.iter().map(|&variable| &captures[variable]).collect();
        let renamed = self.introduced.iter().map(|ident| ident.rename(scope)).collect();
        Instantiator { cursors, renamed, provenance, fuel }.node(&self.root)
    }
}

struct Instantiator<'a, 'b> {
    /// For each use of a variable, the part of its capture that the ellipses have reached.
    cursors: Vec<&'a Capture>,
    renamed: Vec<Ident>,
    provenance: Provenance<'b>,
    fuel: Fuel<'a>,
}

impl<'a> Instantiator<'a, '_> {
    fn node(&mut self, node: &Node) -> Result<Syntax, SyntaxError> {
        self.fuel.pay(1)?;
        Ok(match node {
            &Node::Use { index, is_repeat } => match self.cursors[index] {
                Capture::One(syntax) if is_repeat => self.provenance.repeated(syntax),
                Capture::One(syntax) => syntax.clone(),
                Capture::Many(_) => return Err(self.uneven()),
            },
            Node::Introduced(index, written) => {
                self.provenance.copy(Datum::Symbol(self.renamed[*index].clone()), written)
            }
            Node::Constant(written) => self.provenance.copy(written.datum().clone(), written),
            Node::List(items, tail, written) => {
                let items = self.items(items)?;
                let tail = tail.as_ref().map(|tail| self.node(tail)).transpose()?;
                if let Some(Datum::List(spliced, _)) = tail.as_ref().map(Syntax::datum) {
                    self.fuel.pay(spliced.len())?;
                }
                let (span, origin) = self.provenance.assign(written.span(), written.origin());
                Syntax::list(items, tail, span, origin)
            }
            Node::Vector(items, written) => {
                let items = self.items(items)?;
                self.provenance.copy(Datum::Vector(items), written)
            }
        })
    }

    fn items(&mut self, items: &[Item]) -> Result<Vec<Syntax>, SyntaxError> {
        let mut built = Vec::with_capacity(items.len());
        for item in items {
            self.repeat(&item.node, &item.ellipses, &mut built)?;
        }
        Ok(built)
    }

    fn repeat(
        &mut self,
        node: &Node,
        ellipses: &[Vec<usize>],
        built: &mut Vec<Syntax>,
    ) -> Result<(), SyntaxError> {
        let [uses, inner @ ..] = ellipses else {
            built.push(self.node(node)?);
            return Ok(());
        };
        self.fuel.pay(uses.len())?;
        let mut columns: Vec<(usize, &'a Capture, &'a [Capture])> = Vec::new();
        for &index in uses {
            match self.cursors[index] {
                whole @ Capture::Many(parts)
                    if columns.first().is_none_or(|first| first.2.len() == parts.len()) =>
                {
                    columns.push((index, whole, parts));
                }
                _ => return Err(self.uneven()),
            }
        }
        for round in 0..columns.first().map_or(0, |first| first.2.len()) {
            for &(index, _, parts) in &columns {
                self.cursors[index] = &parts[round];
            }
            self.repeat(node, inner, built)?;
        }
        for (index, whole, _) in columns {
            self.cursors[index] = whole;
        }
        Ok(())
    }

    fn uneven(&self) -> SyntaxError {
        let name = macro_name(self.fuel.form);
        let message = format!("{name} repeats parts together that are not equal in number.");
        SyntaxError::new(self.fuel.form.span(), message)
    }
}

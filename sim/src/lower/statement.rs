//! Runs a block's statements on gates in place of values.

use super::literal;
use super::scope::Scope;
use crate::gates::{Bits, Gates, Net};
use evalexpr::{ContextWithMutableVariables, HashMapContext};
use rust_hdl_core::ast::{
    VerilogBlockOrConditional as Otherwise, VerilogCase, VerilogExpression as Expression,
    VerilogLink as Link, VerilogStatement as Statement,
};
use rustc_hash::FxHashMap;

/// The values assigned so far within one branch.
type Assigned = FxHashMap<String, Bits>;

pub(super) struct Execution<'a> {
    pub gates: &'a mut Gates,
    scope: &'a Scope,
    /// The branches that enclose the current statement, outermost first.
    branches: Vec<Assigned>,
    loop_indices: Vec<(String, u64)>,
}

/// Drives each signal that `block` assigns with its final value. Errors say what is unsupported.
pub(super) fn run(gates: &mut Gates, scope: &Scope, block: &[Statement]) -> Result<(), String> {
    let mut execution = Execution { gates, scope, branches: Vec::new(), loop_indices: Vec::new() };
    for (name, bits) in execution.branch(|execution| execution.block(block))? {
        scope.port(&name)?.iter().zip(bits).for_each(|(&alias, net)| gates.drive(alias, net));
    }
    Ok(())
}

impl Execution<'_> {
    /// Returns the value of a name, a loop index or a number, as it stands now.
    pub fn read(&self, text: &str) -> Result<Bits, String> {
        if let Some(&(_, index)) = self.loop_indices.iter().rev().find(|(name, _)| name == text) {
            return Ok(literal::bits(index, 32));
        }
        if let Some(number) = literal::parse(text) {
            return Ok(number);
        }
        let name = self.resolve(text)?;
        match self.branches.iter().rev().find_map(|assigned| assigned.get(&name)) {
            Some(bits) => Ok(bits.clone()),
            None => self.scope.port(&name).cloned(),
        }
    }

    /// rust-hdl's spelling of a name in the scope: `taps[i + 1].d.next` becomes `taps$3$d`.
    fn resolve(&self, text: &str) -> Result<String, String> {
        let name = text.trim_start_matches('.').replace('.', "$").replace("::", "$");
        let name = name.trim_end_matches("$next");
        let indexed =
            name.split_once('[').and_then(|(array, rest)| Some((array, rest.split_once(']')?)));
        let Some((array, (index, rest))) = indexed else { return Ok(name.to_owned()) };
        let unreadable = |_| format!("the index [{index}]");
        let mut context = HashMapContext::new();
        for (variable, value) in &self.loop_indices {
            context.set_value(variable.clone(), (*value as i64).into()).map_err(unreadable)?;
        }
        let index = evalexpr::eval_int_with_context(index, &context).map_err(unreadable)?;
        self.resolve(&format!("{array}${index}{rest}"))
    }

    fn write(&mut self, text: &str, mut bits: Bits) -> Result<(), String> {
        let name = self.resolve(text)?;
        bits.resize(self.scope.port(&name)?.len(), Net::ZERO);
        self.branches.last_mut().expect("statements run inside a branch").insert(name, bits);
        Ok(())
    }

    fn branch(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<(), String>,
    ) -> Result<Assigned, String> {
        self.branches.push(Assigned::default());
        body(self)?;
        Ok(self.branches.pop().unwrap_or_default())
    }

    /// Runs both arms, and multiplexes whatever either assigns.
    fn choose(
        &mut self,
        test: Net,
        then: &[Statement],
        otherwise: impl FnOnce(&mut Self) -> Result<(), String>,
    ) -> Result<(), String> {
        let arms = [self.branch(|execution| execution.block(then))?, self.branch(otherwise)?];
        let mut names: Vec<&String> = arms.iter().flat_map(Assigned::keys).collect();
        names.sort();
        names.dedup();
        for name in names {
            let before = self.read(name)?;
            let [one, zero] = arms.each_ref().map(|arm| arm.get(name).unwrap_or(&before));
            let bits =
                one.iter().zip(zero).map(|(&one, &zero)| self.gates.mux(test, one, zero)).collect();
            self.write(name, bits)?;
        }
        Ok(())
    }

    fn block(&mut self, block: &[Statement]) -> Result<(), String> {
        block.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), String> {
        match statement {
            Statement::Assignment(Expression::Signal(name), value) => {
                let bits = self.evaluate(value, self.read(name)?.len())?;
                self.write(name, bits)
            }
            Statement::SliceAssignment {
                base: Expression::Signal(name),
                width,
                offset,
                replacement,
            } => {
                let (old, offset) = (self.read(name)?, self.evaluate(offset, 0)?);
                let replacement = self.evaluate(replacement, *width)?;
                let bits = self.replace(&old, &offset, &replacement[..*width]);
                self.write(name, bits)
            }
            Statement::Assignment(..) | Statement::SliceAssignment { .. } => {
                Err("an assignment to an expression".into())
            }
            Statement::If(conditional) => {
                let test = self.truth(&conditional.test)?;
                self.choose(test, &conditional.then, |execution| match &conditional.otherwise {
                    Otherwise::Block(block) => execution.block(block),
                    Otherwise::Conditional(statement) => execution.statement(statement),
                    Otherwise::None => Ok(()),
                })
            }
            Statement::Match(matching) => {
                let value = self.evaluate(&matching.test, 0)?;
                self.cases(&value, &matching.cases)
            }
            Statement::Loop(repeat) => {
                (repeat.from.as_usize()..repeat.to.as_usize()).try_for_each(|index| {
                    self.loop_indices.push((repeat.index.clone(), index as u64));
                    self.block(&repeat.block)?;
                    self.loop_indices.pop();
                    Ok(())
                })
            }
            Statement::Link(links) => links.iter().try_for_each(|link| self.link(link)),
            Statement::Macro(block) => self.block(block),
            Statement::Comment(_) => Ok(()),
        }
    }

    fn cases(&mut self, value: &Bits, cases: &[VerilogCase]) -> Result<(), String> {
        match cases {
            [] => Ok(()),
            // A Rust `match` is exhaustive, so its last arm takes whatever is left.
            [last] => self.block(&last.block),
            [case, rest @ ..] => {
                let label = self.read(&case.condition)?;
                let test = self.gates.equal(value, &label);
                self.choose(test, &case.block, |execution| execution.cases(value, rest))
            }
        }
    }

    fn link(&mut self, link: &Link) -> Result<(), String> {
        let (from, to, field) = match link {
            Link::Forward(ends) => (&ends.owner_name, &ends.other_name, &ends.my_name),
            Link::Backward(ends) => (&ends.other_name, &ends.owner_name, &ends.my_name),
            Link::Bidirectional(_) => return Err("a bidirectional link".into()),
        };
        let name = |owner| format!("{owner}${field}").trim_end_matches('$').to_owned();
        self.write(&name(to), self.read(&name(from))?)
    }
}

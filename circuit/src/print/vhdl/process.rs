//! Statements in VHDL: in a process, or concurrent.

use super::expression::{Speller, compares};
use crate::outline::parts;
use crate::print::chain::{arms, body};
use crate::print::page::{Page, Phrase};
use crate::print::permutation::Permutation;
use crate::syntax::DEFAULT_CASE;
use rust_hdl_core::ast::{
    VerilogCase, VerilogConditional, VerilogExpression as Expression, VerilogMatch,
    VerilogStatement as Statement,
};
use rust_hdl_core::verilog_visitor::{VerilogVisitor, walk_statement};

pub(super) struct Statements<'a> {
    pub page: &'a mut Page,
    pub speller: &'a Speller<'a>,
}

impl Statements<'_> {
    pub fn process(&mut self, clock: &str, statements: &[Statement]) {
        self.page.line(format!("process ({clock})"));
        self.page.line("begin");
        self.page.indent();
        self.page.line(format!("if rising_edge({clock}) then"));
        self.indented(statements);
        self.page.line("end if;");
        self.page.outdent();
        self.page.line("end process;");
    }

    /// Prints the assignment of a wire.
    pub fn concurrent(&mut self, name: &str, statement: &Statement) {
        let (speller, head) = (self.speller, format!("{} <= ", self.speller.names.get(name)));
        if let Some(permutation) = Permutation::of(speller.outline, statement) {
            let (name, source) =
                (speller.names.get(name), speller.value(permutation.source).flat());
            let (length, index) = (permutation.length, permutation.index());
            self.page.line(format!("{name}_bits : for i in 0 to {} generate", length - 1));
            self.page.line(format!("    {name}(i) <= {source}(({index}) mod {length});"));
            return self.page.line("end generate;");
        }
        let phrase = match statement {
            Statement::Match(matching) => {
                let arm = |case: &VerilogCase| {
                    speller
                        .assigned(&body(case).1[0])
                        .between("", &format!(" when {}", self.choice(case)))
                };
                let head = format!("with {} select {head}", speller.value(&matching.test).flat());
                return self.page.line(
                    Phrase::column(matching.cases.iter().map(arm), ", ").between(&head, ";"),
                );
            }
            Statement::Assignment(_, value)
                if speller.outline.width(value) == 1 && compares(value) =>
            {
                Phrase::column(
                    [speller.condition(value).between("'1' when ", ""), "'0'".into()],
                    " else ",
                )
            }
            Statement::If(_) => Phrase::column(self.alternatives(&[], statement), " else "),
            _ => speller.assigned(statement),
        };
        self.page.line(phrase.between(&head, ";"));
    }

    /// Returns each `value when condition` of a choice, in order. VHDL cannot nest these, so each
    /// repeats the outer conditions, which are `given`.
    fn alternatives(&self, given: &[&Expression], statement: &Statement) -> Vec<Phrase> {
        if let Statement::If(conditional) = statement {
            let arm = |(test, block): (Option<&Expression>, &[Statement])| {
                self.alternatives(&[given, test.as_slice()].concat(), &block[0])
            };
            return arms(conditional).into_iter().flat_map(arm).collect();
        }
        let enclosed = |test: &&Expression| {
            self.speller.condition(test).between(
                if given.len() > 1 { "(" } else { "" },
                if given.len() > 1 { ")" } else { "" },
            )
        };
        let condition =
            (!given.is_empty()).then(|| Phrase::list(given.iter().map(enclosed), " and "));
        vec![Phrase::list(
            [self.speller.assigned(statement)].into_iter().chain(condition),
            " when ",
        )]
    }

    fn choice(&self, case: &VerilogCase) -> String {
        if case.condition == DEFAULT_CASE { "others".into() } else { self.label(&case.condition) }
    }

    fn label(&self, name: &str) -> String {
        self.speller.value(&Expression::Signal(name.into())).flat()
    }

    fn indented(&mut self, block: &[Statement]) {
        self.page.indent();
        block.iter().for_each(|statement| self.visit_statement(statement));
        if block.is_empty() {
            self.page.line("null;");
        }
        self.page.outdent();
    }
}

impl VerilogVisitor for Statements<'_> {
    fn visit_statement(&mut self, statement: &Statement) {
        let Some((target, _)) = parts(statement) else { return walk_statement(self, statement) };
        let head = format!("{} <= ", self.speller.names.get(target));
        self.page.line(self.speller.assigned(statement).between(&head, ";"));
    }

    fn visit_conditional(&mut self, conditional: &VerilogConditional) {
        for (index, (test, block)) in arms(conditional).into_iter().enumerate() {
            let keyword = if index == 0 { "if " } else { "elsif " };
            self.page.line(test.map_or("else".into(), |test| {
                self.speller.condition(test).between(keyword, " then")
            }));
            self.indented(block);
        }
        self.page.line("end if;");
    }

    fn visit_match(&mut self, matching: &VerilogMatch) {
        self.page.line(self.speller.value(&matching.test).between("case ", " is"));
        self.page.indent();
        for case in &matching.cases {
            let (label, block) = body(case);
            let label = if self.speller.outline.widths.contains_key(label) {
                self.label(label)
            } else {
                String::new()
            };
            self.page.remarked(&format!("when {} =>", self.choice(case)), 0, &label);
            self.indented(block);
        }
        self.page.outdent();
        self.page.line("end case;");
    }
}

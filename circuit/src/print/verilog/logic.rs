//! Statements and expressions in Verilog.

use crate::name::{Name, literal};
use crate::outline::{Outline, parts, selection};
use crate::print::chain::{arms, body, operands};
use crate::print::page::{Page, Phrase};
use rust_hdl_core::ast::{
    VerilogConditional, VerilogExpression as Expression, VerilogMatch, VerilogOp as Op,
    VerilogOpUnary as Unary, VerilogStatement as Statement,
};
use rust_hdl_core::verilog_visitor::{VerilogVisitor, walk_statement};

/// Returns the range that stands before the name in a declaration.
pub(super) fn range(width: usize) -> String {
    if width == 1 { String::new() } else { format!("[{}:0] ", width - 1) }
}

/// Spells `width` bits of a signal from `low` up.
pub(super) fn bits(name: &str, low: usize, width: usize) -> String {
    if width == 1 { format!("{name}[{low}]") } else { format!("{name}[{}:{low}]", low + width - 1) }
}

fn identifier(text: &str) -> String {
    match Name::of(text) {
        Name::Literal { .. } | Name::Local(_) => text.into(),
        Name::Register { name, .. } => name.into(),
        Name::Port { instance, port } => format!("{instance}_{port}"),
    }
}

pub(super) fn expression(outline: &Outline, whole: &Expression) -> Phrase {
    let inner = |part: &Expression| expression(outline, part);
    match (whole, selection(whole)) {
        (Expression::Signal(name), _) => identifier(name).into(),
        (_, Some((name, low))) => bits(&identifier(name), low, outline.width(whole)).into(),
        (Expression::Paren(a), _) => inner(a).between("(", ")"),
        (Expression::Cast(a, width), _) => {
            inner(a).between(&format!("{{{}, ", literal(width - outline.width(a), 0)), "}")
        }
        (Expression::Unary(Unary::Not, a), _) => {
            inner(a).between(if outline.width(a) == 1 { "!" } else { "~" }, "")
        }
        (Expression::Unary(Unary::Any, a), _) => inner(a).between("|", ""),
        (Expression::Unary(Unary::Xor, a), _) => inner(a).between("^", ""),
        (Expression::Binary(_, op, _), _) => {
            let symbol = match (op, outline.width(whole)) {
                (Op::BitAnd, 1) => " && ",
                (Op::BitOr, 1) => " || ",
                (Op::BitAnd, _) => " & ",
                (Op::BitOr, _) => " | ",
                (Op::BitXor, _) => " ^ ",
                (Op::Add, _) => " + ",
                (Op::Sub, _) => " - ",
                (Op::Eq, _) => " == ",
                (Op::Ne, _) => " != ",
                (Op::Lt, _) => " < ",
                (Op::Ge, _) => " >= ",
                _ => unreachable!("{op:?} is not of our syntax"),
            };
            Phrase::list(operands(whole, op).into_iter().map(inner), symbol)
        }
        _ => unreachable!("{whole:?} is not of our syntax"),
    }
}

/// Returns whether a wire's statement needs an `always` block.
pub(super) fn is_case(statement: &Statement) -> bool {
    match statement {
        Statement::If(conditional) => arms(conditional).iter().any(|(_, block)| is_case(&block[0])),
        other => matches!(other, Statement::Match(_)),
    }
}

/// Spells the value that an assignment, or a choice among assignments, assigns.
pub(super) fn value(outline: &Outline, statement: &Statement) -> Phrase {
    let Statement::If(conditional) = statement else {
        return match &parts(statement).expect("an assignment").1[..] {
            [only] => expression(outline, only),
            parts => Phrase::list(parts.iter().map(|part| expression(outline, part)), ", ")
                .between("{", "}"),
        };
    };
    let arm = |(condition, block): (Option<&Expression>, &[Statement])| {
        let (chosen, is_nested) = (value(outline, &block[0]), matches!(block[0], Statement::If(_)));
        let chosen = if is_nested { chosen.between("(", ")") } else { chosen };
        let Some(condition) = condition else { return chosen };
        let test = expression(outline, condition);
        Phrase::list(
            [
                if matches!(condition, Expression::Binary(..)) {
                    test.between("(", ")")
                } else {
                    test
                },
                chosen,
            ],
            " ? ",
        )
    };
    Phrase::column(arms(conditional).into_iter().map(arm), " : ")
}

/// The printer of an `always` block.
pub(super) struct Process<'a> {
    pub page: &'a mut Page,
    pub outline: &'a Outline<'a>,
}

impl Process<'_> {
    pub fn print(&mut self, head: &str, statements: &[Statement]) {
        self.page.line(format!("{head} begin"));
        self.page.indent();
        let mut follows_long = false;
        for statement in statements {
            let is_long = matches!(statement, Statement::If(conditional) if arms(conditional).len() > 1 || conditional.then.len() > 1);
            if is_long || std::mem::take(&mut follows_long) {
                self.page.gap();
            }
            follows_long = is_long;
            self.visit_statement(statement);
        }
        self.page.outdent();
        self.page.line("end");
    }

    fn assignment(&self, statement: &Statement) -> Option<Phrase> {
        let (target, _) = parts(statement)?;
        let arrow = if matches!(Name::of(target), Name::Register { .. }) { "<=" } else { "=" };
        Some(
            value(self.outline, statement)
                .between(&format!("{} {arrow} ", identifier(target)), ";"),
        )
    }

    /// Returns a head and its block on one line, if the block is one assignment and that fits.
    fn one_line(&self, head: &Phrase, block: &[Statement]) -> Option<String> {
        let [only] = block else { return None };
        Some(format!("{} {}", head.flat(), self.assignment(only)?.flat()))
            .filter(|line| self.page.fits(line))
    }

    fn indented(&mut self, block: &[Statement]) {
        self.page.indent();
        block.iter().for_each(|statement| self.visit_statement(statement));
        self.page.outdent();
    }
}

impl VerilogVisitor for Process<'_> {
    fn visit_statement(&mut self, statement: &Statement) {
        match self.assignment(statement) {
            Some(assignment) => self.page.line(assignment),
            None => walk_statement(self, statement),
        }
    }

    fn visit_conditional(&mut self, conditional: &VerilogConditional) {
        let head = |(index, (condition, block)): (usize, (Option<&Expression>, _))| match condition
        {
            Some(test) => (
                expression(self.outline, test)
                    .between(if index == 0 { "if (" } else { "else if (" }, ")"),
                block,
            ),
            None => ("else".into(), block),
        };
        let arms: Vec<(Phrase, &[Statement])> =
            arms(conditional).into_iter().enumerate().map(head).collect();
        if let Some(lines) =
            arms.iter().map(|(head, block)| self.one_line(head, block)).collect::<Option<Vec<_>>>()
        {
            return lines.into_iter().for_each(|line| self.page.line(line));
        }
        for (index, (head, block)) in arms.into_iter().enumerate() {
            self.page.line(head.between(if index == 0 { "" } else { "end " }, " begin"));
            self.indented(block);
        }
        self.page.line("end");
    }

    fn visit_match(&mut self, matching: &VerilogMatch) {
        self.page.line(expression(self.outline, &matching.test).between("case (", ")"));
        self.page.indent();
        for case in &matching.cases {
            let ((label, block), head) = (body(case), format!("{}:", case.condition));
            match self.one_line(&head.as_str().into(), block) {
                Some(line) => self.page.remarked(&line, 0, label),
                None => {
                    self.page.remarked(&format!("{head} begin"), 0, label);
                    self.indented(block);
                    self.page.line("end");
                }
            }
        }
        self.page.outdent();
        self.page.line("endcase");
    }
}

//! Joins a learner's code and a lesson's test into one program.
//!
//! The learner's code comes first, so its lines keep their numbers. The test's private items get a
//! suffix that the learner may not type, so the learner can neither use them nor clash with them.

use ringside_catalog::REFERENCE;
use ringside_checker::Run;
use ringside_machine::{Diagnostic, Instruction, Position, Program, Service, Severity};
use ringside_scenario::Named;

use super::{CodeExercise, Compile, Forbidden, Trial};

const PRIVATE: &str = "__in_the_test";

impl CodeExercise {
    /// One case, ready to run. The error says why the code cannot be tried.
    pub fn build(
        &self,
        code: &str,
        case: usize,
        compile: Compile,
    ) -> Result<Trial, Vec<Diagnostic>> {
        if let Some(start) = code.find(PRIVATE) {
            let line = code[..start].matches('\n').count() as u32 + 1;
            let message = format!("names that contain `{PRIVATE}` belong to the lesson's test");
            return Err(vec![error_on_line(code, line, message)]);
        }
        let own_lines = code.lines().count() as u32;
        let compilation = compile(&format!("{code}\n{}", self.fixed_part(case)));
        // The one warning is of a loop that a real compiler may break, so it counts as an error.
        let mut problems = compilation.diagnostics;
        problems
            .retain(|problem| problem.severity == Severity::Error || problem.start < code.len());
        let Some(program) = compilation.program.filter(|_| problems.is_empty()) else {
            return Err(for_the_learner(problems, code));
        };
        let is_in_test = |position: Position| position.line > own_lines;
        if let Some((line, message)) = self.broken_rule(&program, is_in_test) {
            return Err(vec![error_on_line(code, line, message)]);
        }

        let is_drawn = |name: &str| match name.strip_suffix(PRIVATE) {
            Some(name) => self.shown.iter().any(|shown| shown == name),
            None => true,
        };
        let statics = program.symbols().statics.iter();
        let drawn = statics.map(|item| is_drawn(&item.name)).collect();
        let bytecode = program.code();
        let test_functions = (0..bytecode.instruction_count())
            .map(|pc| (bytecode.position(pc).line, program.function_at(pc)))
            .filter(|&(line, function)| {
                line > own_lines && self.test.contains(&format!("pub fn {function}("))
            })
            .map(|(line, function)| (line, function.into()))
            .collect();
        let program = without_suffixes(&program);
        let bounds = self.cases[case].bounds.clone();
        match Run::new(&program, &bounds) {
            Ok(start) => Ok(Trial {
                case,
                program,
                bounds,
                start,
                own_lines,
                test_functions,
                drawn,
                drawing: self.drawing.clone(),
                plotted: self
                    .plotted
                    .iter()
                    .chain(&self.plotted_against)
                    .cloned()
                    .collect(),
            }),
            Err(error) => Err(vec![error_on_line(code, own_lines, error.to_string())]),
        }
    }

    /// The test's `fn test` runs as `main`, and its `fn check` runs once the program is at rest.
    fn fixed_part(&self, case: usize) -> String {
        let mut text = format!(
            "use ringside_program::*;\n{}{}",
            self.cases[case].with, self.test
        );
        let defined = items(&text);
        let defines = |name: &str| defined.iter().any(|item| item.name == name);
        let has_test = defines("test");
        let mut at_rest = String::new();
        // Otherwise, code that slept for ever would pass by never letting the test finish.
        if has_test {
            at_rest += "assert!(unsafe { TEST_IS_OVER }, \"the code sleeps, and never returns to its caller\");";
        }
        if defines("check") {
            at_rest += "check();";
        }
        if has_test {
            text += "static mut TEST_IS_OVER: bool = false;\n";
            text += "fn main() { test(); unsafe { TEST_IS_OVER = true }; }\n";
        }
        text += &format!("fn at_rest() {{ {at_rest} }}\n");

        let mut private = items(&text);
        private.retain(|item| item.is_private);
        let rename = |piece: &str| {
            let word = piece.trim_end_matches(|letter| !is_in_a_word(letter));
            let suffix = if private.iter().any(|item| item.name == word) {
                PRIVATE
            } else {
                ""
            };
            format!("{word}{suffix}{}", &piece[word.len()..])
        };
        text.split_inclusive(|letter| !is_in_a_word(letter))
            .map(rename)
            .collect()
    }

    /// The line of something that the learner's code may not do, and what that is.
    fn broken_rule(
        &self,
        program: &Program,
        is_in_test: impl Fn(Position) -> bool,
    ) -> Option<(u32, String)> {
        let code = program.code();
        for pc in (0..code.instruction_count()).filter(|&pc| !is_in_test(code.position(pc))) {
            let line = code.position(pc).line;
            let used = match code.instruction(pc)? {
                Instruction::Mask { .. } => Some(Forbidden::CriticalSection),
                Instruction::Serve {
                    service: Service::TakeOrSleep,
                    ..
                } => Some(Forbidden::TakeOrSleep),
                _ => None,
            };
            if let Some(used) = used.filter(|used| self.forbidden.contains(used)) {
                return Some((
                    line,
                    format!("this lesson is to be solved without `{}`", used.name()),
                ));
            }
            // The test would call it in place of the prelude's.
            let function = program.function_at(pc);
            let call = format!("{function}(");
            if self.test.contains(&call)
                && REFERENCE
                    .iter()
                    .any(|item| item.signature.trim_start_matches("fn ").starts_with(&call))
            {
                return Some((
                    line,
                    format!(
                        "the lesson's test needs the prelude's `{function}`, so give yours another name"
                    ),
                ));
            }
        }
        None
    }
}

struct Item {
    name: String,
    is_private: bool,
}

/// The functions, statics and constants that start at the left margin.
fn items(text: &str) -> Vec<Item> {
    let mut items = Vec::new();
    let mut is_handler = false;
    for line in text.lines() {
        let rest = line.strip_prefix("pub ").unwrap_or(line);
        let keywords = ["fn ", "const fn ", "static mut ", "static ", "const "];
        if let Some(after) = keywords
            .iter()
            .find_map(|keyword| rest.strip_prefix(keyword))
        {
            let name: String = after
                .chars()
                .take_while(|&letter| is_in_a_word(letter))
                .collect();
            let is_entry = is_handler || name == "main" || name == "at_rest";
            let is_private = rest.len() == line.len() && !is_entry && !name.is_empty();
            items.push(Item { name, is_private });
        }
        is_handler = line.trim() == "#[interrupt]";
    }
    items
}

fn is_in_a_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn without_suffixes(program: &Program) -> Program {
    let mut symbols = program.symbols().clone();
    let statics = symbols.statics.iter_mut().map(|item| &mut item.name);
    let messages = symbols.messages.iter_mut().map(|message| &mut message.text);
    for text in statics.chain(messages).chain(&mut symbols.functions) {
        *text = text.replace(PRIVATE, "");
    }
    Program::new(program.bytecode().to_vec(), symbols).unwrap_or_else(|_| program.clone())
}

/// An error in the test means that the learner's code lacks something, or has changed its type. It
/// is reported only if their own lines have no error, which is the more likely cause.
fn for_the_learner(mut problems: Vec<Diagnostic>, code: &str) -> Vec<Diagnostic> {
    for problem in &mut problems {
        problem.severity = Severity::Error;
        problem.message = problem.message.replace(PRIVATE, "");
        problem.help = problem.help.take().filter(|help| !help.contains(PRIVATE));
        problem.end = problem.end.min(code.len());
    }
    let (own, in_test): (Vec<_>, Vec<_>) = problems
        .into_iter()
        .partition(|problem| problem.start < code.len());
    match in_test.first() {
        Some(first) if own.is_empty() => {
            let message = format!(
                "the lesson's test does not fit this code: {}",
                first.message
            );
            let mut problem = error_on_line(code, code.lines().count() as u32, message);
            problem.help = Some("keep the names and the types that the lesson starts with".into());
            vec![problem]
        }
        _ => own,
    }
}

pub(super) fn error_on_line(code: &str, line: u32, message: String) -> Diagnostic {
    let line = line.max(1);
    let start: usize = code
        .split_inclusive('\n')
        .take(line as usize - 1)
        .map(str::len)
        .sum();
    let length = code[start..].lines().next().map_or(0, str::len);
    Diagnostic {
        severity: Severity::Error,
        message,
        help: None,
        start,
        end: start + length,
        position: Position {
            line: line as _,
            column: 1,
        },
    }
}

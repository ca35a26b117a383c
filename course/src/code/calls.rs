//! The calls and returns that follow a step. The checker has no steps for them, because no
//! interrupt can tell when they happen.

use ringside_checker::Run;
use ringside_machine::{Entry, Instruction, Link, Machine, Next, Pace, Program};

/// A loop that only calls functions must not hang the page.
const MOST_INSTRUCTIONS: usize = 4_000;

const LONGEST_VALUE: usize = 32;

pub(super) struct FunctionEvent {
    pub entry: Entry,
    pub name: String,
    pub caller_line: u32,
    /// A line of the function that is called.
    pub callee_line: u32,
    pub kind: Kind,
}

pub(super) enum Kind {
    Call { arguments: Vec<String> },
    Return { result: Option<String> },
}

/// Runs the private work after the last choice again, one instruction at a time.
pub(super) fn after_last_choice(program: &Program, run: &Run) -> Vec<FunctionEvent> {
    let code = program.code();
    let mut machine = run.before_private_work().clone();
    let mut events = Vec::new();
    for _ in 0..MOST_INSTRUCTIONS {
        let Some(context) = machine.running().filter(|_| machine != *run.machine()) else {
            break;
        };
        let instruction = code.instruction(context.pc);
        if matches!(instruction, Some(Instruction::Return { .. })) {
            events.extend(running_function(program, &machine, true));
        }
        let next = machine.advance(code, Pace::Access, 1).next;
        if !matches!(next, Next::OutOfFuel | Next::Returned(_)) {
            break;
        }
        if matches!(instruction, Some(Instruction::Call { .. })) {
            events.extend(running_function(program, &machine, false));
        }
    }
    events
}

/// The function that has just started, or is about to return. `None` if nothing called it.
fn running_function(
    program: &Program,
    machine: &Machine<Vec<u32>>,
    is_returning: bool,
) -> Option<FunctionEvent> {
    let code = program.code();
    let symbols = program.symbols();
    let thread = machine.threads().last()?;
    let index = program.function_index_at(thread.pc)?;
    let signature = symbols.signatures.get(index)?;

    // A frame holds the link to its caller, then the result, and then the arguments.
    let frame = machine.stack(thread.entry).get(thread.frame.into()..)?;
    let (&link, values) = frame.split_first()?;
    let result_words = symbols.types[signature.result].words;
    let kind = if is_returning {
        Kind::Return {
            result: (result_words > 0).then(|| shortened(symbols.show(signature.result, values))),
        }
    } else {
        let mut arguments = Vec::new();
        let mut offset = result_words;
        for &parameter in &signature.parameters {
            arguments.push(shortened(symbols.show(parameter, values.get(offset..)?)));
            offset += symbols.types[parameter].words;
        }
        Kind::Call { arguments }
    };
    Some(FunctionEvent {
        entry: thread.entry,
        name: symbols.functions.get(index)?.clone(),
        caller_line: code.position(Link::from_word(link)?.pc).line,
        callee_line: code.position(thread.pc).line,
        kind,
    })
}

/// A large struct keeps only its name and its last field. For a `Sample`, that is its time.
fn shortened(mut value: String) -> String {
    if value.len() > LONGEST_VALUE
        && let (Some(open), Some(last_comma)) = (value.find('{'), value.rfind(','))
        && open < last_comma
    {
        value.replace_range(open..last_comma, "{ …");
    }
    value
}

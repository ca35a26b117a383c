//! The program that is being written, and what the compiler and the checker have made of it.

use std::rc::Rc;

use ringside_core::Source;
use ringside_machine::{Compilation, Diagnostic, Program};

use super::compiler::Compiler;
use super::prover::Prover;
use super::simulation::Simulation;
use crate::browser::time_slices::now_ms;

/// A word that is half typed is always an error, so the compiler waits for a pause.
const PAUSE_MS: f64 = 350.0;

#[derive(Debug)]
pub struct Editor {
    pub text: Rc<str>,
    /// The latest compilation. While the user types, it is of an older text.
    compiled: Option<Compiled>,
    typed_at_ms: f64,
    /// Whether the text has changed since it was last kept among the drafts.
    pub has_unsaved_text: bool,
    after_compiling: Option<AfterCompiling>,
    pub tab: EditorTab,
    pub step_size: StepSize,
    pub prover: Prover,
    /// The longest ISR of the program that ran before this one.
    pub earlier_longest_isr_ns: Option<u64>,
    /// The last problem that the caret was sent to.
    pub caret_jump: Option<CaretJump>,
}

#[derive(Debug)]
struct Compiled {
    text: Rc<str>,
    compilation: Compilation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum AfterCompiling {
    /// Show the moment that a link, a file or a reload asked for.
    Open,
    Run,
    Prove,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EditorTab {
    #[default]
    Watch,
    Settings,
    Prove,
    Reference,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum StepSize {
    #[default]
    Line,
    Access,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CaretJump {
    pub to_byte: usize,
    /// It counts up, so that a second jump to the same place is a change too.
    number: u32,
}

impl CaretJump {
    pub fn after(last: Option<Self>, to_byte: usize) -> Self {
        let number = last.map_or(0, |last| last.number + 1);
        Self { to_byte, number }
    }
}

#[derive(Clone, Debug)]
pub enum EditorAction {
    Type(String),
    Run,
    TryEveryTiming,
    Show(EditorTab),
    SetStepSize(StepSize),
    GoToByte(usize),
    SetTimes(Source, u8),
    CancelSearch,
    BuildByHand,
    Choose(ringside_checker::Choice),
}

impl Editor {
    pub fn new(source: &str) -> Self {
        Self {
            // A textarea turns every line ending into this one.
            text: source.replace("\r\n", "\n").replace('\r', "\n").into(),
            compiled: None,
            typed_at_ms: 0.0,
            has_unsaved_text: false,
            after_compiling: Some(AfterCompiling::Open),
            tab: EditorTab::default(),
            step_size: StepSize::default(),
            prover: Prover::default(),
            earlier_longest_isr_ns: None,
            caret_jump: None,
        }
    }

    /// Whether the compiler has seen the text as it is now.
    pub fn is_compiled(&self) -> bool {
        (self.compiled.as_ref()).is_some_and(|compiled| Rc::ptr_eq(&compiled.text, &self.text))
    }

    /// The latest compilation's, which may be of an older text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        (self.compiled.as_ref()).map_or(&[], |compiled| &compiled.compilation.diagnostics)
    }

    pub fn latest_program(&self) -> Option<&Program> {
        self.compiled.as_ref()?.compilation.program.as_ref()
    }

    /// Whether this is what the text compiles to, so that its lines are the lines on show.
    pub fn shows(&self, program: &Program) -> bool {
        self.is_compiled() && self.latest_program() == Some(program)
    }

    pub fn act(&mut self, action: EditorAction, simulation: &mut Simulation) {
        match action {
            EditorAction::Type(text) => {
                simulation.set_source(&text);
                self.text = text.into();
                self.typed_at_ms = now_ms();
                self.has_unsaved_text = true;
                self.after_compiling = None;
            }
            EditorAction::Run => self.after_compiling = Some(AfterCompiling::Run),
            EditorAction::TryEveryTiming => self.after_compiling = Some(AfterCompiling::Prove),
            EditorAction::Show(tab) => self.tab = tab,
            EditorAction::SetStepSize(size) => self.step_size = size,
            EditorAction::GoToByte(byte) => self.move_caret(byte),
            EditorAction::SetTimes(source, times) => self.prover.set_times(source, times),
            EditorAction::CancelSearch => self.prover.cancel(),
            EditorAction::BuildByHand => {
                if let Some(program) = self.latest_program().cloned() {
                    self.prover.build_by_hand(program, simulation.setup());
                }
            }
            EditorAction::Choose(choice) => self.prover.choose(choice),
        }
    }

    /// Compiles the text if that is due, and does what waited for it. Returns whether it did either.
    pub fn catch_up(&mut self, compiler: &mut Compiler, simulation: &mut Simulation) -> bool {
        let is_due = self.after_compiling.is_some() || now_ms() >= self.typed_at_ms + PAUSE_MS;
        let must_compile = is_due && !self.is_compiled();
        if must_compile {
            let Some(compilation) = compiler.compile(&self.text) else {
                return false;
            };
            self.compiled = Some(Compiled {
                text: self.text.clone(),
                compilation,
            });
        }
        let Some(task) = self.after_compiling.take() else {
            return must_compile;
        };
        match (task, self.latest_program().cloned()) {
            (AfterCompiling::Open, Some(program)) => simulation.open_with(program),
            (AfterCompiling::Open, None) => {
                simulation.say("This program cannot run until its errors are fixed.")
            }
            (AfterCompiling::Run, Some(program)) => self.run(program, simulation),
            (AfterCompiling::Prove, Some(program)) => {
                self.tab = EditorTab::Prove;
                self.prover.search(program, simulation.setup());
            }
            (_, None) => self.move_caret(self.diagnostics().first().map_or(0, |first| first.start)),
        }
        true
    }

    fn run(&mut self, program: Program, simulation: &mut Simulation) {
        if simulation.program() != Some(&program) {
            let player = &simulation.player;
            let longest_ns = player.scene().metrics.longest_isr_ns(player.cursor_ns);
            self.earlier_longest_isr_ns = (longest_ns > 0).then_some(longest_ns);
        }
        if self.tab != EditorTab::Settings {
            self.tab = EditorTab::Watch;
        }
        simulation.run_program(program);
    }

    fn move_caret(&mut self, to_byte: usize) {
        self.caret_jump = Some(CaretJump::after(self.caret_jump, to_byte));
    }
}

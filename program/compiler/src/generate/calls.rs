//! Code that calls a function, the prelude or a method of an atomic.

use ringside_machine::symbols::AtomicAccess;
use ringside_machine::{BOARD_WORDS, Instruction, Register, Service};

use super::Generator;
use crate::error::{Result, Span};
use crate::tree::{AtomicAction, Expr, Ordering};

impl Generator<'_> {
    /// The result comes back in the registers that held the arguments.
    pub(super) fn serve(
        &mut self,
        service: Service,
        arguments: &[Expr],
        to: Register,
        span: Span,
    ) -> Result<()> {
        let words = service.argument_words().max(service.result_words());
        // One word of arguments is written last, so it can go straight to where the result belongs.
        let first = if service.argument_words() <= 1 && service.result_words() >= 1 {
            to
        } else {
            self.reserve(words, span)?
        };
        self.arguments(arguments, first)?;
        self.emit(span, Instruction::Serve { service, first });
        self.copy(span, to, first, service.result_words());
        Ok(())
    }

    fn arguments(&mut self, arguments: &[Expr], mut to: Register) -> Result<()> {
        for argument in arguments {
            self.compute(argument, to)?;
            to += self.words(argument.ty);
        }
        Ok(())
    }

    pub(super) fn call(
        &mut self,
        expr: &Expr,
        function: &Expr,
        arguments: &[Expr],
        to: Register,
    ) -> Result<()> {
        let later: Vec<&Expr> = arguments.iter().collect();
        let parameters = self
            .types
            .signature(function.ty)
            .map_or(&[][..], |signature| &signature.parameters);
        let argument_words = self
            .types
            .total_words(parameters.iter().copied())
            .min(BOARD_WORDS) as u16;
        let function = self.operand(function, &later)?;
        let results = self.words(expr.ty);
        let frame = self.reserve(1 + results, expr.span)?;
        let first_argument = self.reserve(argument_words, expr.span)?;
        self.arguments(arguments, first_argument)?;
        self.frame.highest_call = self.frame.highest_call.max(frame);
        self.emit(
            expr.span,
            Instruction::Call {
                function,
                frame,
                results,
                arguments: argument_words,
            },
        );
        self.copy(expr.span, to, frame + 1, results);
        Ok(())
    }

    pub(super) fn atomic(
        &mut self,
        expr: &Expr,
        place: &Expr,
        action: AtomicAction,
        ordering: Ordering,
        value: Option<&Expr>,
        to: Register,
    ) -> Result<()> {
        let place = self.place_before(place, value.as_slice())?;
        let address = place.first;
        let offset = place.offset;
        let instruction = match (action, value) {
            (AtomicAction::Store, Some(value)) => Instruction::Store {
                value: self.operand(value, &[])?,
                address,
                offset,
            },
            (AtomicAction::Update(operator), Some(value)) => {
                let value = self.registers_of(value, &[])?;
                Instruction::Update {
                    operator,
                    integer: self.types.integer(expr.ty),
                    to,
                    address,
                    offset,
                    value,
                }
            }
            _ => Instruction::Load {
                to,
                address,
                offset,
            },
        };
        self.output.atomics.push(AtomicAccess {
            pc: self.output.assembler.pc() as u16,
            acquires: ordering.acquires,
            releases: ordering.releases,
        });
        self.emit(expr.span, instruction);
        Ok(())
    }
}

//! The sections of `cargo xtask bench`. To add one, give it a file in `bench/` and a row in
//! [`SECTIONS`].
//!
//! A section prints its figures to standard output. It fails only if it cannot measure: a slow
//! result is still a result.

pub mod cortex_m;
mod page;
mod programs;
mod sim;

use crate::setup::Need;
use crate::step::Step;

pub const SECTIONS: &[Step] = &[
    Step {
        name: "queues",
        about: "post and take, beside embassy-sync, FreeRTOS and heapless",
        needs: &[Need::CortexM, Need::Python, Need::ArmGcc],
        run: |tools| cortex_m::emulate(tools, "queues"),
    },
    Step {
        name: "masking",
        about: "the longest time that a post masks interrupts",
        needs: &[Need::CortexM, Need::Python],
        run: |tools| cortex_m::emulate(tools, "masking"),
    },
    Step {
        name: "fan-out",
        about: "one event to three subscribers, beside embassy-sync",
        needs: &[Need::CortexM, Need::Python],
        run: |tools| cortex_m::emulate(tools, "fan_out"),
    },
    Step {
        name: "firmware",
        about: "the firmware's flash, static RAM and stack",
        needs: &[Need::CortexM, Need::Python],
        run: cortex_m::firmware,
    },
    Step {
        name: "costs",
        about: "the firmware's instructions, beside the simulator's cost table",
        needs: &[Need::CortexM, Need::Python],
        run: cortex_m::costs,
    },
    Step {
        name: "on-board",
        about: "a program on the board as bytecode, beside rustc's build of it",
        needs: &[Need::CortexM, Need::Python],
        run: cortex_m::on_board,
    },
    Step {
        name: "sim",
        about: "the simulator's scaling, its memory, and wasm beside native",
        needs: &[Need::Wasm, Need::Python, Need::Chromium],
        run: sim::speed_and_memory,
    },
    Step {
        name: "soak",
        about: "ten million random events through every wiring, across a clock wrap",
        needs: &[],
        run: sim::soak,
    },
    Step {
        name: "checker",
        about: "the checker from source to verdict, beside SPIN and loom",
        needs: &[Need::Python, Need::Spin],
        run: programs::beside_peers,
    },
    Step {
        name: "checker-wasm",
        about: "the checker and the compiler in wasm, beside native",
        needs: &[Need::Wasm, Need::Python, Need::Chromium],
        run: programs::in_wasm,
    },
    Step {
        name: "page",
        about: "the page's download, frames, jumps and memory",
        needs: page::NEEDS,
        run: page::measure,
    },
    Step {
        name: "editor",
        about: "compiling in the page, and a program beside the built-in mediator",
        needs: page::NEEDS,
        run: |tools| {
            sim::program_speed(tools)?;
            page::measure_editor(tools)
        },
    },
];

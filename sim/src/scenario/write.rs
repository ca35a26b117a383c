//! From a [`Scenario`] to TOML that reads back as the same scenario. Defaults are left out.

use std::fmt::{Display, Write};

use ringside_core::wiring::Policy;
use ringside_core::{Source, Vector};

use super::parse::default_capacity;
use super::{Action, FORMAT, Input, Scenario, SensorSetup};
use crate::{Named, Pose};

#[derive(Default)]
struct Writer {
    text: String,
    /// A table's heading is written only once the table has a key.
    heading: Option<&'static str>,
}

/// Writes `key = value` if the value is not the default.
macro_rules! changed {
    ($out:ident.$write:ident($key:literal, $own:ident, $default:ident $(.$field:ident)+)) => {
        if $own$(.$field)+ != $default$(.$field)+ {
            $out.$write($key, &$own$(.$field)+);
        }
    };
}

pub(super) fn scenario(own: &Scenario) -> String {
    let (mut out, usual) = (Writer::default(), Scenario::default());
    out.plain("format", &FORMAT);
    out.name("wiring", &own.node.wiring);
    changed!(out.name("runtime", own, usual.runtime));
    out.plain("duration_us", &own.duration_us);
    changed!(out.plain("seed", own, usual.seed));
    changed!(out.plain("clock_start_us", own, usual.clock_start_us));

    out.table("[queue]");
    if own.capacity != default_capacity(own.runtime) {
        out.plain("capacity", &own.capacity);
    }
    changed!(out.name("overflow", own, usual.overflow));
    changed!(out.plain("spare_slot", own, usual.spare_slot));

    out.sensors(own);

    out.table("[mediator]");
    changed!(out.plain("skew_limit_us", own, usual.node.mediator.skew_limit_us));
    changed!(out.plain(
        "request_timeout_us",
        own,
        usual.node.mediator.request_timeout_us
    ));
    changed!(out.plain("batch", own, usual.node.mediator.batch));

    out.table("[alarm]");
    changed!(out.plain("threshold_mg", own, usual.node.alarm_mg));

    out.policy(own.node.policy);

    out.table("[rtos]");
    changed!(out.plain("event_priority", own, usual.rtos.event_priority));
    changed!(out.plain("worker_priority", own, usual.rtos.worker_priority));
    changed!(out.plain("yield_from_isr", own, usual.rtos.yield_from_isr));

    out.table("[priority]");
    for source in Source::all() {
        if own.priorities.get(source) != usual.priorities.get(source) {
            out.plain(source.name(), &own.priorities.get(source));
        }
    }

    out.table("[pose]");
    out.pose(own.pose);

    own.inputs.iter().for_each(|input| out.input(input));
    out.text
}

impl Writer {
    const fn table(&mut self, heading: &'static str) {
        self.heading = Some(heading);
    }

    fn plain(&mut self, key: &str, value: &dyn Display) {
        // Writing to a `String` cannot fail.
        if let Some(heading) = self.heading.take() {
            let _ = writeln!(self.text, "\n{heading}");
        }
        let _ = writeln!(self.text, "{key} = {value}");
    }

    fn name(&mut self, key: &str, value: &impl Named) {
        self.plain(key, &format_args!("\"{}\"", value.name()));
    }

    fn vector(&mut self, key: &str, [x, y, z]: &Vector) {
        self.plain(key, &format_args!("[{x}, {y}, {z}]"));
    }

    fn pose(&mut self, own: Pose) {
        let level = Pose::default();
        changed!(self.plain("heading_deg", own, level.heading_deg));
        changed!(self.plain("pitch_deg", own, level.pitch_deg));
        changed!(self.plain("roll_deg", own, level.roll_deg));
    }

    fn sensors(&mut self, scenario: &Scenario) {
        let own = scenario.sensors;
        let sets_a_rate = |input: &Input| matches!(input.action, Action::Rate { .. });
        let is_manual = (own.accel_hz, own.mag_hz, own.timer_hz, own.answer) == (0, 0, 0, false)
            && !scenario.inputs.iter().any(sets_a_rate);

        self.table("[sensors]");
        let usual = if is_manual {
            self.plain("drive", &"\"manual\"");
            SensorSetup::MANUAL
        } else {
            SensorSetup::AUTO
        };
        changed!(self.plain("accel_hz", own, usual.accel_hz));
        changed!(self.plain("mag_hz", own, usual.mag_hz));
        changed!(self.plain("timer_hz", own, usual.timer_hz));
        changed!(self.plain("answer", own, usual.answer));
        changed!(self.plain("noise", own, usual.noise));
        changed!(self.vector("hard_iron_nt", own, usual.hard_iron_nt));
        changed!(self.name("line", own, usual.line));
    }

    fn policy(&mut self, own: Policy) {
        let usual = Policy::default();
        self.table("[policy]");
        if own != usual && Policy::all().any(|preset| preset == own) {
            return self.name("preset", &own);
        }
        changed!(self.name("accel_class", own, usual.accel));
        changed!(self.name("mag_class", own, usual.mag));
        changed!(self.plain("deadline_us", own, usual.deadline_us));
        changed!(self.plain("batch", own, usual.batch));
        changed!(self.plain("budget_ua", own, usual.budget_ua));
    }

    fn input(&mut self, &Input { at_us, action }: &Input) {
        let mut start = |heading| {
            self.table(heading);
            self.plain("at_us", &at_us);
        };
        match action {
            Action::Fire { count: 0, .. } => {}
            Action::Fire {
                source,
                value,
                count,
                every_us,
            } => {
                start("[[fire]]");
                self.name("irq", &source);
                value.iter().for_each(|value| self.vector("value", value));
                if every_us > 0 {
                    self.plain("count", &count);
                    self.plain("every_us", &every_us);
                }
            }
            Action::Move(pose) => {
                start("[[move]]");
                self.pose(pose);
            }
            Action::Rate { source, hz } => {
                start("[[rate]]");
                self.name("irq", &source);
                self.plain("hz", &hz);
            }
            Action::Calibrate => start("[[calibrate]]"),
            Action::Adjust {
                listener,
                adjustment,
            } => {
                start("[[observer]]");
                self.name("name", &listener);
                self.name("action", &adjustment);
            }
            Action::Outage { outage, active } => {
                start("[[fault]]");
                self.name("kind", &outage);
                self.plain("active", &active);
            }
        }
    }
}

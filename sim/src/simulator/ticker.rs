//! A source that interrupts at a steady rate, or once when asked.

use ringside_scenario::units::NS_PER_S;

use super::moment::NEVER;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ticker {
    period_ns: Option<u64>,
    pub next_ns: u64,
    /// It stops after its next tick.
    single_shot: bool,
}

impl Ticker {
    pub const OFF: Self = Self {
        period_ns: None,
        next_ns: NEVER,
        single_shot: false,
    };

    /// Its first tick comes after `delay(period)`.
    pub fn new(hz: u32, delay: impl FnOnce(u64) -> u64) -> Self {
        let period_ns = NS_PER_S.checked_div(hz.into()).map(|period| period.max(1));
        Self {
            period_ns,
            next_ns: period_ns.map_or(NEVER, delay),
            single_shot: false,
        }
    }

    pub const fn take_tick(&mut self, now_ns: u64) -> bool {
        let due = self.next_ns <= now_ns;
        if due {
            self.next_ns = match self.period_ns {
                Some(period_ns) if !self.single_shot => now_ns + period_ns,
                _ => NEVER,
            };
        }
        due
    }

    /// Brings the next tick forward. It does not add one.
    pub fn tick_by(&mut self, at_ns: u64) {
        self.next_ns = self.next_ns.min(at_ns);
    }

    pub fn restart(&mut self, single_shot: bool, now_ns: u64) {
        self.single_shot = single_shot;
        if let Some(period_ns) = self.period_ns {
            self.tick_by(now_ns + period_ns);
        }
    }
}

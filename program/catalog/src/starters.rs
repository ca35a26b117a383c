//! The programs that an editor offers to start from.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Starter {
    pub id: &'static str,
    pub title: &'static str,
    pub source: &'static str,
}

pub const STARTERS: &[Starter] = &[
    Starter {
        id: "blink",
        title: "A blinking button",
        source: include_str!("../../starters/blink.rs"),
    },
    Starter {
        id: "observer",
        title: "An observer",
        source: include_str!("../../starters/observer.rs"),
    },
    Starter {
        id: "mediator",
        title: "A mediator",
        source: include_str!("../../starters/mediator.rs"),
    },
    Starter {
        id: "ring",
        title: "A hand-made ring",
        source: include_str!("../../starters/ring.rs"),
    },
    Starter {
        id: "counter",
        title: "A racy counter",
        source: include_str!("../../starters/counter.rs"),
    },
];

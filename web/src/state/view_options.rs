//! What the user has chosen to look at. None of it changes the run.

use crate::browser::storage;

const STORAGE_KEY: &str = "ringside-controls";

#[derive(Clone, Copy, Debug, Default)]
pub struct ViewOptions {
    pub drawer: DrawerTab,
    pub settings: SettingsTab,
    pub timeline: TimelineView,
    /// For each of the two nodes, whether its source code is shown instead of its diagram.
    pub shows_source: [bool; 2],
    /// For each of the two nodes, the shape that suits the room that its diagram has.
    pub shapes: [DiagramShape; 2],
    /// Whether free play shows every control. At first it shows only a few.
    pub shows_everything: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DiagramShape {
    /// Events run from left to right.
    #[default]
    Wide,
    /// The same in little room. The ring and the gaps shrink, so that the words need not.
    Compact,
    /// Events run from top to bottom.
    Upright,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DrawerTab {
    #[default]
    Timeline,
    Metrics,
    Code,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SettingsTab {
    #[default]
    Board,
    Break,
    Tune,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TimelineView {
    /// How often the zoom buttons have been pressed. Zooming out counts as negative.
    pub zoom: i32,
    /// The same for the pan buttons. Panning to earlier counts as negative.
    pub pan: i32,
    pub is_true_scale: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum ViewChange {
    Drawer(DrawerTab),
    Settings(SettingsTab),
    Timeline(TimelineView),
    ToggleSource { track: usize },
    Shape { track: usize, shape: DiagramShape },
    ShowEverything(bool),
}

impl ViewOptions {
    pub fn new() -> Self {
        Self {
            shows_everything: storage::get(STORAGE_KEY).as_deref() == Some("all"),
            ..Self::default()
        }
    }

    /// Puts the tabs and the timeline back as they were at first.
    pub fn reset_panels(&mut self) {
        *self = Self {
            shapes: self.shapes,
            shows_everything: self.shows_everything,
            ..Self::default()
        };
    }

    pub fn apply(&mut self, change: ViewChange) {
        match change {
            ViewChange::ShowEverything(shows) => {
                self.shows_everything = shows;
                storage::set(STORAGE_KEY, if shows { "all" } else { "few" });
            }
            ViewChange::Drawer(tab) => self.drawer = tab,
            ViewChange::Settings(tab) => self.settings = tab,
            ViewChange::Timeline(view) => self.timeline = view,
            ViewChange::Shape { track, shape } => self.shapes[track] = shape,
            ViewChange::ToggleSource { track } => {
                self.shows_source[track] = !self.shows_source[track]
            }
        }
    }
}

//! The narration for a screen reader, which cannot skim: it gets one sentence in several.

use crate::narration;
use crate::playback::Player;

/// About the time that it takes to speak a sentence.
const PLAYING_GAP_MS: f64 = 5_000.0;
/// While paused, each sentence answers the user. This only lets a scrub or a held key settle.
const PAUSED_GAP_MS: f64 = 400.0;

#[derive(Debug, Default)]
pub struct Announcer {
    text: String,
    quiet_ms: f64,
}

impl Announcer {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Returns whether there is something new to say.
    pub fn listen(&mut self, player: &Player, wall_ms: f64) -> bool {
        self.quiet_ms += wall_ms;
        if self.quiet_ms
            < if player.paused {
                PAUSED_GAP_MS
            } else {
                PLAYING_GAP_MS
            }
        {
            return false;
        }
        let news = narration::headline(player).filter(|sentence| sentence.text != self.text);
        news.map(|sentence| (self.text, self.quiet_ms) = (sentence.text, 0.0))
            .is_some()
    }
}

#[cfg(test)]
mod tests {
    use ringside_core::Source;

    use super::*;
    use crate::playground::{Act, Playground};

    #[test]
    fn a_storm_is_thinned_and_every_step_is_spoken() {
        let (mut playground, mut announcer) = (Playground::new(), Announcer::default());
        playground.act(Act::SetRate(Source::Accel, 4_000));
        let (mut shown, mut spoken) = (Vec::new(), 0);
        for _ in 0..3_000 {
            playground.advance(20.0);
            shown.push(narration::headline(&playground.player));
            spoken += u32::from(announcer.listen(&playground.player, 20.0));
        }
        shown.dedup();
        assert!(
            shown.len() > 24 && (6..=12).contains(&spoken),
            "{} shown, {spoken} spoken",
            shown.len()
        );

        for _ in 0..20 {
            playground.step();
            announcer.listen(&playground.player, 500.0);
            assert_eq!(
                announcer.text(),
                narration::headline(&playground.player).unwrap().text
            );
        }
    }
}

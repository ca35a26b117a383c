//! Other ways to time the same rows. One that contradicts the way that was taken draws a warning.

use ringside_scenario::units::{NS_PER_US, duration};

use super::timing::Timing;
use super::{Format, Role};
use crate::error::Notes;
use crate::table::US_PER_DAY;
use crate::{Rate, Setting};

/// The time between rows where the file does not say: the node's own 50 Hz.
pub const USUAL_STEP_US: u64 = 20_000;

/// For a file with no time column. `stated_rate` is a rate above its rows, and the line of that.
pub fn note_no_clock(others: &[Timing], stated_rate: Option<(Rate, usize)>, notes: &mut Notes) {
    let taken = "No column is known to hold times, so the rows were put 20 ms apart.";
    let mut rising = others
        .iter()
        .filter(|own| own.time.counts_up() && !own.time.is_row_number());
    if let Some(rate) = stated_rate {
        check_rate(taken, USUAL_STEP_US as f64, rate, notes);
    } else if let Some(other) = rising.find(|own| own.has_likely_rate()) {
        let (name, apart) = (&other.time.name, shown(other.row_step_us()));
        let text = format!(
            "{taken} But `{name}` keeps rising, and as a clock it puts them about {apart} apart."
        );
        notes.doubt(text, Setting::TimeColumn, name);
    } else {
        let text = format!(
            "{taken} If they came at another rate, the recording plays too fast or too slowly."
        );
        notes.warn(text, Some(Setting::Rate));
    }
}

fn check_rate(taken: &str, step_us: f64, (rate, line): (Rate, usize), notes: &mut Notes) {
    let stated_us = rate.time_us(1) as f64;
    if (0.95..1.05).contains(&(stated_us / step_us)) {
        notes.note(format!("{taken} Line {line} agrees."), Some(Setting::Rate));
    } else {
        let apart = shown(stated_us);
        let text =
            format!("{taken} But line {line} speaks of {rate} Hz, which puts them {apart} apart.");
        notes.doubt(text, Setting::Rate, &rate.to_string());
    }
}

/// For a file that is timed by `taken`. `all` are its columns that may be clocks.
pub fn note_clock(taken: Timing, all: &[Timing], rate: Option<(Rate, usize)>, notes: &mut Notes) {
    // A column that the user named is doubted only for its unit, and only on a sure clock's word.
    let is_rival = |other: &&Timing| match (taken.time.role, taken.is_sure) {
        (Role::Chosen, true) => false,
        (Role::Chosen, false) | (_, true) => other.is_sure && other.rivals(taken),
        (_, false) => other.rivals(taken),
    };
    let mut clocks = all.iter().filter(is_rival);
    let confirms = |other: &Timing| other.is_sure && other.agrees_with(taken);
    let is_confirmed = clocks.clone().any(confirms);
    if let Some(&other) = clocks.find(|own| !is_confirmed && !own.agrees_with(taken)) {
        let [(name, span), (other_name, other_span)] =
            [taken, other].map(|own| (&own.time.name, shown(own.span_us())));
        let text = format!(
            "The times were taken from `{name}`, and span {span}. \
             But by `{other_name}` they span {other_span}."
        );
        match other.time.is_stamp {
            true => notes.warn(text, Some(Setting::TimeUnit)),
            false => notes.doubt(text, Setting::TimeColumn, other_name),
        }
    } else if let Format::Moment(_) = taken.format {
        check_date_order(taken, notes);
    } else if !taken.is_sure && taken.step_us().is_some() {
        check_unit(taken, is_confirmed, rate, notes);
    }
}

fn check_unit(taken: Timing, is_confirmed: bool, rate: Option<(Rate, usize)>, notes: &mut Notes) {
    let (name, unit) = (&taken.time.name, taken.format.name());
    let apart = shown(taken.row_step_us());
    let mut text =
        format!("`{name}` was taken to be in {unit}, so the rows are about {apart} apart.");
    if is_confirmed {
        return notes.note(text, Some(Setting::TimeUnit));
    } else if let Some(rate) = rate {
        return check_rate(&text, taken.row_step_us(), rate, notes);
    }
    for other in taken.other_readings() {
        let (unit, apart) = (other.format.name(), shown(other.row_step_us()));
        text += &format!(" In {unit} they would be {apart} apart.");
    }
    match taken.other_readings().next() {
        Some(other) => notes.doubt(text, Setting::TimeUnit, other.format.name()),
        None => notes.note(text, Some(Setting::TimeUnit)),
    }
}

fn check_date_order(taken: Timing, notes: &mut Notes) {
    for other in taken.other_readings() {
        let days = ((other.span_us() - taken.span_us()) / US_PER_DAY as f64).round() as u64;
        let (name, first) = (&taken.time.name, taken.format.name());
        if days > 0 {
            let text = format!(
                "It is ambiguous whether the day or the month comes first in `{name}`. \
                 The {first} was taken first. The other way, the recording is {days} days longer."
            );
            notes.warn(text, None);
        }
    }
}

fn shown(us: f64) -> String {
    duration((us * NS_PER_US as f64) as u64)
}

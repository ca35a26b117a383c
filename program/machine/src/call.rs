//! The prelude's functions, as the machine hands them to its host.

use ringside_core::{Sensor, Source};
use ringside_program::Sample;

/// One of the prelude's functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    Post,
    Take,
    TakeOrSleep,
    Wfi,
    IsPending,
    NowUs,
    TimerCount,
    BusyUs,
    Read,
    Request,
    Send,
    Notify,
    Led,
    Log,
}

impl Service {
    /// In the order of their numbers in the bytecode.
    pub const ALL: [Self; 14] = {
        use Service::*;
        [
            Post,
            Take,
            TakeOrSleep,
            Wfi,
            IsPending,
            NowUs,
            TimerCount,
            BusyUs,
            Read,
            Request,
            Send,
            Notify,
            Led,
            Log,
        ]
    };

    #[inline(always)]
    pub const fn argument_words(self) -> u16 {
        match self {
            Self::Take | Self::TakeOrSleep | Self::Wfi | Self::NowUs | Self::TimerCount => 0,
            Self::Post
            | Self::IsPending
            | Self::BusyUs
            | Self::Read
            | Self::Request
            | Self::Log => 1,
            Self::Led => 3,
            Self::Notify => 4,
            Self::Send => 8,
        }
    }

    #[inline(always)]
    pub const fn result_words(self) -> u16 {
        match self {
            Self::Wfi | Self::BusyUs | Self::Request | Self::Notify | Self::Led | Self::Log => 0,
            Self::Post | Self::IsPending | Self::NowUs | Self::TimerCount | Self::Send => 1,
            Self::Take | Self::TakeOrSleep => 2,
            Self::Read => 5,
        }
    }
}

/// A call of the prelude, with its arguments. `ringside-program` says what each must do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Post(Source),
    Take,
    TakeOrSleep,
    Wfi,
    IsPending(Source),
    NowUs,
    TimerCount,
    BusyUs(u32),
    Read(Sensor),
    Request(Sensor),
    Send { accel: Sample, mag: Sample },
    Notify(Sample),
    Led { x: u8, y: u8, on: bool },
    Log(i32),
}

impl Call {
    /// `None` if the words are not arguments of this service.
    #[inline(always)]
    pub(crate) fn decode(service: Service, words: &[u32]) -> Option<Self> {
        let word = |index: usize| words.get(index).copied();
        let source = || Source::ALL.get(word(0)? as usize).copied();
        let sensor = || [Sensor::Accel, Sensor::Mag].get(word(0)? as usize).copied();
        let sample = |first: usize| {
            let &[x, y, z, at_us] = words.get(first..)?.first_chunk()?;
            Some(Sample {
                x: x as i32,
                y: y as i32,
                z: z as i32,
                at_us,
            })
        };
        Some(match service {
            Service::Post => Self::Post(source()?),
            Service::Take => Self::Take,
            Service::TakeOrSleep => Self::TakeOrSleep,
            Service::Wfi => Self::Wfi,
            Service::IsPending => Self::IsPending(source()?),
            Service::NowUs => Self::NowUs,
            Service::TimerCount => Self::TimerCount,
            Service::BusyUs => Self::BusyUs(word(0)?),
            Service::Read => Self::Read(sensor()?),
            Service::Request => Self::Request(sensor()?),
            Service::Send => Self::Send {
                accel: sample(0)?,
                mag: sample(4)?,
            },
            Service::Notify => Self::Notify(sample(0)?),
            Service::Led => Self::Led {
                x: word(0)? as u8,
                y: word(1)? as u8,
                on: word(2)? != 0,
            },
            Service::Log => Self::Log(word(0)? as i32),
        })
    }
}

/// What a [`Call`] gives back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    Done,
    Bool(bool),
    Number(u32),
    Source(Option<Source>),
    Sample(Option<Sample>),
}

impl Reply {
    /// An `Option` is a word that is 1 for `Some`, and then its value or zeros.
    #[inline(always)]
    pub(crate) fn words(self) -> [u32; 5] {
        match self {
            Self::Done | Self::Source(None) | Self::Sample(None) => [0; 5],
            Self::Bool(value) => [value.into(), 0, 0, 0, 0],
            Self::Number(value) => [value, 0, 0, 0, 0],
            Self::Source(Some(source)) => [1, source as u32, 0, 0, 0],
            Self::Sample(Some(Sample { x, y, z, at_us })) => {
                [1, x as u32, y as u32, z as u32, at_us]
            }
        }
    }
}

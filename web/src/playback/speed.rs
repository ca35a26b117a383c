//! How fast a trace plays.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Speed {
    Quarter,
    Half,
    #[default]
    Normal,
    Double,
    Quadruple,
    Sixteenfold,
    /// A virtual second in a second, with no slowing down.
    RealTime,
}

impl Speed {
    pub const CHOICES: [(Self, &str); 7] = [
        (Self::Quarter, "¼×"),
        (Self::Half, "½×"),
        (Self::Normal, "1×"),
        (Self::Double, "2×"),
        (Self::Quadruple, "4×"),
        (Self::Sixteenfold, "16×"),
        (Self::RealTime, "Real time"),
    ];

    pub const fn factor(self) -> f64 {
        match self {
            Self::Quarter => 0.25,
            Self::Half => 0.5,
            Self::Normal => 1.0,
            Self::Double => 2.0,
            Self::Quadruple => 4.0,
            Self::Sixteenfold | Self::RealTime => 16.0,
        }
    }
}

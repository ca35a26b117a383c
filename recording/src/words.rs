//! Names as plain words, so that `X (µT)`, `x_ut` and `XuT` compare alike.

/// The runs of letters and digits, in lower case, with `u` for micro.
pub fn words(name: &str) -> Vec<String> {
    let plain = |c: char| match c {
        'µ' | 'μ' | 'Μ' => 'u',
        '²' => '2',
        // Full-width forms, from an East Asian keyboard.
        '！'..='～' => char::from((c as u32 - 0xFEE0) as u8).to_ascii_lowercase(),
        _ => c.to_ascii_lowercase(),
    };
    let plain: String = name.chars().map(plain).collect();
    let words = plain.split(|c: char| !c.is_ascii_alphanumeric());
    Vec::from_iter(words.filter(|word| !word.is_empty()).map(String::from))
}

/// The words, run together.
pub fn squash(name: &str) -> String {
    words(name).concat()
}

//! Any link is a moment or an error, and a moment that is shared again gives the same link.

#![no_main]

use ringside_scenario::share::Moment;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    // Hardly any mutation gets past zlib's checksum, so the input also stands for the unpacked text.
    let unpacked = Moment::from_text(&text.replacen('~', "\0", 1));
    for opened in [Moment::from_url_text(&text), unpacked] {
        match opened {
            Ok(moment) => {
                let link = moment.to_url_text().unwrap();
                let again = Moment::from_url_text(&link).unwrap();
                assert_eq!((again.view, again.to_url_text()), (moment.view, Ok(link)));
            }
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
});

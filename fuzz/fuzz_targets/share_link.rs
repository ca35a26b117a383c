//! Any link is a moment or an error, and a moment that is shared again gives the same link.

#![no_main]

use ringside_sim::share::Moment;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    // Hardly any mutation gets past zlib's checksum, so the input also stands for the unpacked text.
    let unpacked = Moment::from_text(&text.replacen('~', "\0", 1));
    for opened in [Moment::from_link(&text), unpacked] {
        match opened {
            Ok(moment) => {
                let link = moment.to_link().unwrap();
                let again = Moment::from_link(&link).unwrap();
                assert_eq!((again.view, again.to_link()), (moment.view, Ok(link)));
            }
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
});

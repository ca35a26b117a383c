//! A ring's methods as probe functions.

/// Exports `probe_reset_NAME`, `probe_post_NAME` and so on, for a static of this type.
#[macro_export]
macro_rules! export_ring {
    ($name:literal, $ring:ty) => {
        const _: () = {
            use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

            use ringside_core::ring::Overflow;
            use $crate::{Word, casualty, hand_over};

            static mut RING: $ring = <$ring>::new(Overflow::Reject);
            /// Whether it has gone to sleep with an event waiting.
            static OVERSLEPT: AtomicBool = AtomicBool::new(false);

            fn ring() -> &'static $ring {
                let ring = &raw const RING;
                // SAFETY: only `reset` writes it, and nothing else runs meanwhile.
                unsafe { &*ring }
            }

            #[unsafe(export_name = concat!("probe_reset_", $name))]
            extern "C" fn reset(capacity: usize, policy: usize) {
                let overflow = [Overflow::Reject, Overflow::Overwrite, Overflow::Coalesce][policy];
                let ring = <$ring>::with_capacity(capacity, overflow).expect("it fits");
                // SAFETY: nothing else runs meanwhile.
                unsafe { RING = ring };
                OVERSLEPT.store(false, Relaxed);
            }

            /// Returns the event that this one cost, or 0.
            #[unsafe(export_name = concat!("probe_post_", $name))]
            extern "C" fn post(event: Word) -> Word {
                casualty(event, ring().post(event)).unwrap_or(Word(0))
            }

            #[unsafe(export_name = concat!("probe_take_", $name))]
            extern "C" fn take(event: &mut Word) -> bool {
                hand_over(ring().take(), event)
            }

            #[unsafe(export_name = concat!("probe_take_or_sleep_", $name))]
            extern "C" fn take_or_sleep(event: &mut Word) -> bool {
                let sleep = || OVERSLEPT.store(ring().level().depth > 0, Relaxed);
                hand_over(ring().take_or_sleep(sleep), event)
            }

            #[unsafe(export_name = concat!("probe_overslept_", $name))]
            extern "C" fn overslept() -> bool {
                OVERSLEPT.load(Relaxed)
            }

            #[unsafe(export_name = concat!("probe_dropped_", $name))]
            extern "C" fn dropped(source: usize) -> u32 {
                ring().dropped(source)
            }

            #[unsafe(export_name = concat!("probe_coalesced_", $name))]
            extern "C" fn coalesced() -> u32 {
                ring().coalesced()
            }

            #[unsafe(export_name = concat!("probe_high_water_", $name))]
            extern "C" fn high_water() -> u16 {
                ring().level().high_water
            }
        };
    };
}

//! Reads the processor's memory as a debugger does, without stopping the processor.
//!
//! The commands are CMSIS-DAP's. The registers are those of Arm's Debug Interface v5, which has a
//! debug port (DP) and, behind it, an access port (AP) for memory.

use super::commands::{Commands, Transport};
use super::outcome::Cause;

const CONNECT: u8 = 0x02;
const DISCONNECT: u8 = 0x03;
const TRANSFER: u8 = 0x05;
const SEND_BITS: u8 = 0x12;

/// Serial Wire Debug, the two-wire protocol between the interface chip and the processor.
const SWD: u8 = 1;
const ACKNOWLEDGED: u8 = 1;

// A register, as a transfer names it: its address, plus 1 if it is in the access port.
const DP_ID: u8 = 0x0;
const DP_ABORT: u8 = 0x0;
const DP_CONTROL: u8 = 0x4;
const DP_SELECT: u8 = 0x8;
const AP_CONTROL: u8 = 0x1;
const AP_ADDRESS: u8 = 0x5;
const AP_DATA: u8 = 0xD;
const READ: u8 = 0x2;

const CLEAR_ERRORS: u32 = 0x1E;
const POWER_UP: u32 = 0x5000_0000;
const POWERED_UP: u32 = 0xA000_0000;
/// Each access is a 32-bit word, and moves the address on to the next.
const WORD_BY_WORD: u32 = 0x2300_0052;
const POWER_UP_POLLS: usize = 20;

type Word = [u8; 4];

#[derive(Clone, Copy)]
enum Access {
    Read(u8),
    Write(u8, u32),
}

/// `N` words, of which at most 15 fit a reply. It is `None` if the processor will not be read.
pub(super) async fn read<const N: usize>(
    commands: &mut Commands<'_, impl Transport>,
    address: u32,
) -> Result<Option<[Word; N]>, Cause> {
    let mut words = None;
    if connect(commands).await? {
        let mut accesses = vec![
            Access::Write(AP_CONTROL, WORD_BY_WORD),
            Access::Write(AP_ADDRESS, address),
        ];
        accesses.extend([Access::Read(AP_DATA); N]);
        words = transfer(commands, &accesses).await?;
    }
    commands.ask(DISCONNECT, &[]).await?;
    Ok(words)
}

/// Returns whether the debug port is ready.
async fn connect(commands: &mut Commands<'_, impl Transport>) -> Result<bool, Cause> {
    if commands.ask(CONNECT, &[SWD]).await?.first() != Some(&SWD) {
        return Ok(false);
    }
    // Fifty or more ones reset the line. The code between the two resets selects SWD.
    let bits = [&[0xFF; 7][..], &[0x9E, 0xE7], &[0xFF; 7], &[0]].concat();
    let arguments = [&[bits.len() as u8 * 8][..], &bits].concat();
    commands.ask(SEND_BITS, &arguments).await?;

    let power_up = [
        // After a reset of the line, the port answers nothing else until its id has been read.
        Access::Read(DP_ID),
        Access::Write(DP_ABORT, CLEAR_ERRORS),
        Access::Write(DP_SELECT, 0),
        Access::Write(DP_CONTROL, POWER_UP),
    ];
    if transfer::<1>(commands, &power_up).await?.is_none() {
        return Ok(false);
    }
    for _ in 0..POWER_UP_POLLS {
        if let Some([status]) = transfer(commands, &[Access::Read(DP_CONTROL)]).await?
            && u32::from_le_bytes(status) & POWERED_UP == POWERED_UP
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Returns the `N` words that were read, or `None` if any access failed.
async fn transfer<const N: usize>(
    commands: &mut Commands<'_, impl Transport>,
    accesses: &[Access],
) -> Result<Option<[Word; N]>, Cause> {
    let count = accesses.len() as u8;
    // The first byte would choose a device on a JTAG chain.
    let mut arguments = vec![0, count];
    for access in accesses {
        match *access {
            Access::Read(register) => arguments.push(register | READ),
            Access::Write(register, value) => {
                arguments.push(register);
                arguments.extend(value.to_le_bytes());
            }
        }
    }
    let reply = commands.ask(TRANSFER, &arguments).await?;
    let data = reply.strip_prefix(&[count, ACKNOWLEDGED]);
    Ok(data.and_then(|data| data.as_chunks().0.first_chunk().copied()))
}

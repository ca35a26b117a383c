//! Builds the firmware, checks its size, and turns it into the HEX file that a board takes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use elf::ElfBytes;
use elf::abi::{PT_LOAD, SHF_ALLOC, SHF_WRITE};
use elf::endian::LittleEndian;
use ihex::Record;

use crate::error::{Explain, Result};
use crate::files;
use crate::process::Run;
use crate::project::{Project, setting};
use crate::setup::{self, CORTEX_M, Need, Tools};

pub const NAME: &str = "ringside-microbit-v2";
const RTIC_NAME: &str = "ringside-microbit-v2-rtic";
/// `index.html` has this name too.
const MACHINE_NAME: &str = "ringside-machine-microbit-v2";

const COMPASS_LIMITS: Limits = Limits {
    flash_kb: 40,
    ram_kb: 4,
};
/// The program's image follows at 56 KB. With the stack, the RAM is meant to stay within 16 KB.
const MACHINE_LIMITS: Limits = Limits {
    flash_kb: 56,
    ram_kb: 13,
};

const BYTES_PER_RECORD: usize = 16;

#[derive(Clone, Copy)]
pub struct Limits {
    pub flash_kb: u64,
    /// For statics, without the stack.
    pub ram_kb: u64,
}

pub struct Firmware {
    name: &'static str,
    pub elf: PathBuf,
    pub hex: String,
    pub size: String,
}

/// `cargo xtask hex`. As Trunk's hook, it adds the HEX files to the site that is being built.
pub fn run(project: &Project) -> Result {
    let folder = setting("TRUNK_STAGING_DIR").map_or(project.root.join("out"), PathBuf::from);
    let tools = setup::prepare(project, &[Need::CortexM])?;
    build(&tools)?.write_hex(&folder)?;
    build_machine(&tools)?.write_hex(&folder)
}

/// The bare-metal program alone: the page waits for this build, so it does not compile RTIC.
pub fn build(tools: &Tools) -> Result<Firmware> {
    build_program(tools, NAME, "--no-default-features", COMPASS_LIMITS)
}

pub fn build_rtic(tools: &Tools) -> Result<Firmware> {
    build_program(tools, RTIC_NAME, "--features rtic", COMPASS_LIMITS)
}

/// The firmware that runs bytecode, with no program in it yet.
pub fn build_machine(tools: &Tools) -> Result<Firmware> {
    build_program(tools, MACHINE_NAME, "-p ringside-runtime", MACHINE_LIMITS)
}

fn build_program(
    tools: &Tools,
    name: &'static str,
    options: &str,
    limits: Limits,
) -> Result<Firmware> {
    cargo(tools, &format!("build --release --bin {name} {options}")).run()?;
    Firmware::read(tools, name, limits)
}

pub fn target_folder(tools: &Tools) -> PathBuf {
    tools.project.root.join("firmware/target")
}

/// Cargo in the firmware's workspace, building where [`Firmware::read`] looks.
pub fn cargo(tools: &Tools, words: &str) -> Command {
    let mut command = tools.firmware_cargo(words);
    command
        .words("--locked --target-dir")
        .arg(target_folder(tools));
    command
}

impl Firmware {
    /// Reads a program that has just been built, and checks its size.
    pub fn read(tools: &Tools, name: &'static str, limits: Limits) -> Result<Self> {
        let elf = target_folder(tools)
            .join(CORTEX_M)
            .join("release")
            .join(name);
        let attempt = format!("cannot read {}", elf.display());
        let (image, ram) = load(&fs::read(&elf).context(&attempt)?).context(&attempt)?;
        let size = check_size(name, image.len() as u64, ram, limits)?;
        eprintln!("{size}");
        Ok(Self {
            name,
            elf,
            hex: intel_hex(&image)?,
            size,
        })
    }

    pub fn write_hex(&self, folder: &Path) -> Result {
        files::write(&folder.join(format!("{}.hex", self.name)), &self.hex)
    }

    pub fn copy_elf(&self, folder: &Path) -> Result {
        let copy = folder.join(format!("{}.elf", self.name));
        fs::copy(&self.elf, &copy).context(format!("cannot write {}", copy.display()))?;
        Ok(())
    }
}

/// The flash's contents from address 0, and the size of the static RAM.
fn load(bytes: &[u8]) -> Result<(Vec<u8>, u64)> {
    const CHIP_FLASH: u64 = 512 * 1_024;
    let file = ElfBytes::<LittleEndian>::minimal_parse(bytes).context("it is not an ELF file")?;
    let mut image = Vec::new();
    for segment in file
        .segments()
        .into_iter()
        .flatten()
        .filter(|segment| segment.p_type == PT_LOAD && segment.p_filesz > 0)
    {
        if segment.p_paddr + segment.p_filesz > CHIP_FLASH {
            return Err(format!(
                "its segment at {:#x} is outside the flash",
                segment.p_paddr
            ));
        }
        let (start, data) = (
            segment.p_paddr as usize,
            file.segment_data(&segment)
                .context("a segment is cut short")?,
        );
        // Erased flash reads 0xFF.
        image.resize(image.len().max(start + data.len()), 0xFF);
        image[start..][..data.len()].copy_from_slice(data);
    }
    let in_ram = u64::from(SHF_ALLOC | SHF_WRITE);
    let sections = file.section_headers().into_iter().flatten();
    Ok((
        image,
        sections
            .filter(|section| section.sh_flags & in_ram == in_ram)
            .map(|section| section.sh_size)
            .sum(),
    ))
}

fn check_size(program: &str, flash: u64, ram: u64, limits: Limits) -> Result<String> {
    let part = |name, used: u64, limit_kb: u64| {
        format!(
            "{name} {:.1} KB of {limit_kb} KB ({used} bytes)",
            used as f64 / 1_024.0
        )
    };
    let report = format!(
        "{}, {}",
        part("flash", flash, limits.flash_kb),
        part("static RAM", ram, limits.ram_kb)
    );
    if flash > limits.flash_kb * 1_024 || ram > limits.ram_kb * 1_024 {
        return Err(format!("{program} is over its limit: {report}"));
    }
    Ok(format!("{program}: {report}"))
}

fn intel_hex(image: &[u8]) -> Result<String> {
    let mut records = Vec::new();
    for (page, bytes) in image.chunks(0x1_0000).enumerate() {
        records.push(Record::ExtendedLinearAddress(page as u16));
        let chunks = bytes.chunks(BYTES_PER_RECORD).enumerate();
        records.extend(chunks.map(|(index, data)| Record::Data {
            offset: (index * BYTES_PER_RECORD) as u16,
            value: data.to_vec(),
        }));
    }
    records.push(Record::EndOfFile);
    ihex::create_object_file_representation(&records).context("cannot write the HEX")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_byte_over_either_limit_fails() {
        assert_eq!(
            check_size("app", 40_960, 4_096, COMPASS_LIMITS).unwrap(),
            "app: flash 40.0 KB of 40 KB (40960 bytes), static RAM 4.0 KB of 4 KB (4096 bytes)"
        );
        for (flash, ram) in [(40_961, 0), (0, 4_097)] {
            let error = check_size("app", flash, ram, COMPASS_LIMITS).unwrap_err();
            assert!(error.starts_with("app is over its limit"));
        }
    }

    #[test]
    fn an_image_past_64_kb_gets_a_second_address_record() {
        let hex = intel_hex(&[0xAB; 0x1_0001]).unwrap();
        assert!(hex.starts_with(":020000040000FA\n:10000000ABAB"));
        assert!(hex.ends_with(":020000040001F9\n:01000000AB54\n:00000001FF\n"));
    }
}

//! The steps of `cargo xtask test`. To add one, add a row to [`STEPS`].

use std::process::Command;

use crate::dist;
use crate::error::Result;
use crate::files;
use crate::native;
use crate::process::Run;
use crate::programs::{PROBES, build_board_file, build_cli, build_probes};
use crate::project::setting;
use crate::setup::{CORTEX_M, Need, Tools, WASM};
use crate::step::Step;

const LOOM: &str = "tests/proofs/loom";
const THERMOSTAT: &str = "examples/thermostat";

/// The steps of `cargo xtask test quick`: those that need no browser, emulator or optimised build.
pub const QUICK: &[&str] = &["fmt", "clippy", "host", "ruff", "mypy"];

pub const STEPS: &[Step] = &[
    Step {
        name: "fmt",
        about: "the Rust code is formatted",
        needs: &[Need::Rustfmt],
        run: |tools| {
            let workspace = tools.cargo("fmt --all --check").run();
            // With `--all` it covers both of the firmware's packages.
            let others = ["firmware", "fuzz", PROBES, LOOM, THERMOSTAT]
                .map(|folder| tools.cargo_in(folder, "fmt --all --check").run());
            others.into_iter().fold(workspace, Result::and)
        },
    },
    Step {
        name: "clippy",
        about: "lints for the workspace, the fuzz targets, the loom tests and the thermostat, on the host",
        needs: &[Need::Clippy],
        run: |tools| {
            clippy(tools, "--workspace --all-targets")?;
            tools
                .cargo_in(
                    "fuzz",
                    "clippy --no-default-features --target-dir ../target -- -D warnings",
                )
                .run()?;
            for folder in [LOOM, THERMOSTAT] {
                cargo_sharing_target(tools, folder, "clippy --tests")
                    .words("-- -D warnings")
                    .run()?;
            }
            Ok(())
        },
    },
    Step {
        name: "clippy-wasm",
        about: "lints for core, program, sim, link and web, on wasm32",
        needs: &[Need::Clippy, Need::Wasm],
        run: |tools| {
            clippy(
                tools,
                &format!(
                    "--target {WASM} -p ringside-core -p ringside-course -p ringside-link -p ringside-recording --lib"
                ),
            )?;
            clippy(
                tools,
                &format!(
                    "--target {WASM} -p ringside-machine -p ringside-compiler -p ringside-checker --lib"
                ),
            )?;
            clippy(
                tools,
                &format!("--target {WASM} -p ringside-web --all-targets"),
            )
        },
    },
    Step {
        name: "clippy-thumb",
        about: "lints for core, the machine, the prelude, the firmware and the probes, on the Cortex-M4",
        needs: &[Need::Clippy, Need::CortexM],
        run: |tools| {
            clippy(tools, &format!("--target {CORTEX_M} -p ringside-events"))?;
            clippy(
                tools,
                &format!("--target {CORTEX_M} -p ringside-events --all-features"),
            )?;
            clippy(tools, &format!("--target {CORTEX_M} -p ringside-core"))?;
            clippy(
                tools,
                &format!("--target {CORTEX_M} -p ringside-machine -p ringside-program"),
            )?;
            native::clippy(tools)?;
            // Release mode lets it reuse the macros and build scripts that the proofs have built.
            tools
                .cargo_in(PROBES, "clippy --release --locked -- -D warnings")
                .run()
        },
    },
    Step {
        name: "doc",
        about: "the libraries' documentation builds without warnings",
        needs: &[],
        run: |tools| {
            tools
                .cargo("doc --locked --no-deps -p ringside-core -p ringside-events -p ringside-program")
                .env("RUSTDOCFLAGS", "-D warnings")
                .run()
        },
    },
    Step {
        name: "host",
        about: "the workspace's tests, on the host",
        needs: &[],
        run: |tools| {
            tools
                .cargo("test --workspace --locked --no-fail-fast")
                .run()
        },
    },
    Step {
        name: "loom",
        about: "the ring survives loom's schedules, and a broken one does not",
        needs: &[],
        run: |tools| cargo_sharing_target(tools, LOOM, "test").run(),
    },
    Step {
        name: "thermostat",
        about: "the second product passes its tests, and is linted and built for the Cortex-M4",
        needs: &[Need::Clippy, Need::CortexM],
        run: |tools| {
            cargo_sharing_target(tools, THERMOSTAT, "test").run()?;
            // The firmware's target folder already has the chip's crates.
            let board = format!(
                "--locked --features board --target {CORTEX_M} --target-dir ../../firmware/target"
            );
            tools
                .cargo_in(THERMOSTAT, &format!("clippy {board} -- -D warnings"))
                .run()?;
            tools
                .cargo_in(THERMOSTAT, &format!("build --release {board}"))
                .run()
        },
    },
    Step {
        name: "compiled",
        about: "the compiled ring is small and survives preemption and Miri, and core links no panic",
        needs: &[Need::CortexM, Need::Python],
        run: |tools| {
            build_probes(tools)?;
            tools.python("-m pytest tests/proofs -ra")?.run()
        },
    },
    Step {
        name: "wasm",
        about: "web's tests, in headless Chromium",
        needs: &[
            Need::Wasm,
            Need::WasmBindgen,
            Need::Chromium,
            Need::ChromeDriver,
        ],
        run: wasm_tests,
    },
    Step {
        name: "dist",
        about: "the site and the firmware build into out/",
        needs: dist::NEEDS,
        run: dist::build,
    },
    Step {
        name: "ruff",
        about: "the Python is formatted and passes its lints",
        needs: &[Need::Python],
        run: |tools| {
            let lints = tools.python("-m ruff check tests bench")?.run();
            tools
                .python("-m ruff format --check tests bench")?
                .run()
                .and(lints)
        },
    },
    Step {
        name: "mypy",
        about: "the types of the Python in bench/ check",
        needs: &[Need::Python],
        run: |tools| {
            tools
                .python("-m mypy --config-file bench/mypy.ini bench")?
                .run()
        },
    },
    Step {
        name: "pytest",
        about: "the tests in tests/, against the site and firmware that dist last built",
        needs: &[Need::Python, Need::Chromium, Need::CortexM],
        run: |tools| {
            // One file's tests stay in one process, since they share fixtures and build folders.
            // The browser tests often wait for slow motion, so four keep two cores busy. In their
            // own order, the longest files do not come last.
            tools
                .python("-m pytest tests --ignore tests/proofs -ra")?
                .words("--numprocesses 4 --dist loadfile --no-loadscope-reorder")
                .env("RINGSIDE_CLI", build_cli(tools)?)
                .env("RINGSIDE_BOARD_FILE", build_board_file(tools)?)
                .env("RINGSIDE_CHROMIUM", tools.chromium()?)
                .run()
        },
    },
];

fn clippy(tools: &Tools, selection: &str) -> Result {
    tools
        .cargo(&format!("clippy --locked {selection} -- -D warnings"))
        .run()
}

/// Cargo for a crate outside the workspace. It builds in the workspace's target folder, where most
/// of what it needs is built already.
fn cargo_sharing_target(tools: &Tools, folder: &str, words: &str) -> Command {
    let mut command = tools.cargo_in(folder, words);
    command
        .words("--locked --target-dir")
        .arg(tools.project.root.join("target"));
    command
}

fn wasm_tests(tools: &Tools) -> Result {
    // Generated, because it holds the path of this machine's browser.
    let config = tools.project.root.join("target/webdriver.json");
    files::write(
        &config,
        &webdriver_config(&tools.chromium()?.to_string_lossy()),
    )?;
    let seconds = |name, default: &str| (name, setting(name).unwrap_or(default.into()));
    let output = tools
        .cargo(&format!(
            "test --locked --no-fail-fast -p ringside-web --target {WASM}"
        ))
        .env(
            "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER",
            "wasm-bindgen-test-runner",
        )
        .env("CHROMEDRIVER", tools.chromedriver()?)
        // The runner would prefer either of these to CHROMEDRIVER.
        .env_remove("GECKODRIVER")
        .env_remove("SAFARIDRIVER")
        .env("WASM_BINDGEN_USE_BROWSER", "1")
        .env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", config)
        .envs([
            seconds("WASM_BINDGEN_TEST_TIMEOUT", "300"),
            seconds("WASM_BINDGEN_TEST_DRIVER_TIMEOUT", "60"),
        ])
        .run_and_record()?;
    if tests_passed(&output) == 0 {
        return Err("no test ran in the browser\nMark web's tests #[wasm_bindgen_test].".into());
    }
    Ok(())
}

/// The runner adds `headless` and `no-sandbox` to these by itself.
fn webdriver_config(browser: &str) -> String {
    let browser = browser.replace('\\', r"\\").replace('"', r#"\""#);
    format!(
        r#"{{
  "goog:chromeOptions": {{
    "binary": "{browser}",
    "args": [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-quic",
      "--disable-sync",
      "--no-first-run",
      "--window-size=1366,768"
    ]
  }}
}}
"#
    )
}

/// The runner succeeds when it finds no tests, so its exit status alone proves nothing.
fn tests_passed(output: &str) -> usize {
    let results = output.split("test result: ok. ").skip(1);
    results
        .filter_map(|result| result.split_once(" passed")?.0.parse::<usize>().ok())
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn passes_are_counted_across_test_binaries() {
        let output = "no tests to run!\n\
            test result: ok. 12 passed; 0 failed; 1 ignored\n\
            test result: ok. 3 passed; 0 failed; 0 ignored\n";
        assert_eq!(tests_passed(output), 15);
        assert_eq!(
            tests_passed("no tests to run!\ntest result: ok. 0 passed; 0 failed"),
            0
        );
    }

    #[test]
    fn a_windows_path_is_escaped_for_json() {
        let config = webdriver_config(r"C:\Program Files\chrome.exe");
        assert!(
            config.contains(r#""binary": "C:\\Program Files\\chrome.exe","#),
            "{config}"
        );
    }
}

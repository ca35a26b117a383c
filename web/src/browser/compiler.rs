//! The compiler, which is a second wasm module. `web/compiler` is the other side.

use js_sys::{Object, Uint8Array, WebAssembly};
use ringside_machine::Compilation;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

use super::dom::{self, property};
use super::on_demand;

#[derive(Clone, Debug)]
pub struct CompilerModule {
    exports: JsValue,
}

impl CompilerModule {
    /// The error is the cause, in words.
    pub async fn load() -> Result<Self, String> {
        let bytes = on_demand::fetch("compiler").await?;
        let loaded = JsFuture::from(WebAssembly::instantiate_buffer(&bytes, &Object::new())).await;
        let exports = loaded
            .ok()
            .and_then(|loaded| property(&property(&loaded, "instance")?, "exports"));
        Ok(Self {
            exports: exports.ok_or("what arrived is not the compiler")?,
        })
    }

    /// `None` if the compiler itself broke down. The module must not be used after that.
    pub fn compile(&self, source: &str) -> Option<Compilation> {
        let source = source.as_bytes();
        let address = self.call("reserve", source.len() as u32)?;
        self.memory(address, source.len() as u32)?.copy_from(source);
        let length = self.call("compile", 0)?;
        let address = self.call("address", 0)?;
        Compilation::from_bytes(&self.memory(address, length)?.to_vec())
    }

    /// A function that takes no argument ignores this one.
    fn call(&self, name: &str, argument: u32) -> Option<u32> {
        let result = dom::call(&self.exports, name, &argument.into())?;
        Some(result.as_f64()? as u32)
    }

    /// Any call may grow the memory, and that makes an earlier view of it useless.
    fn memory(&self, address: u32, length: u32) -> Option<Uint8Array> {
        let memory: WebAssembly::Memory = property(&self.exports, "memory")?.dyn_into().ok()?;
        Some(Uint8Array::new_with_byte_offset_and_length(
            &memory.buffer(),
            address,
            length,
        ))
    }
}

// Starts the page. There are two wasm modules: a small one that is only the opening screen, and one
// that is the whole page. The small one asks for the other through `ringside` when it needs it.

window.ringside = (() => {
  const address = (id) => document.getElementById(id).getAttribute("href");
  let failures = 0;
  let whole;

  async function download(name) {
    const script = new URL(address(`${name}-js`), location.href);
    // A browser remembers an import that failed, so another try needs another address.
    if (failures > 0 && script.protocol !== "data:") script.search = `try=${failures}`;
    try {
      const [bindings, response] = await Promise.all([import(script), fetch(address(`${name}-wasm`))]);
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      return { init: bindings.default, module: await WebAssembly.compile(await response.arrayBuffer()) };
    } catch (error) {
      failures += 1;
      throw error;
    }
  }

  async function start({ init, module }) {
    ringside.memory = (await init({ module_or_path: module })).memory;
  }

  // A link, saved work and the choice of all controls each need the whole page from the start.
  function isOpeningEnough() {
    if (location.hash.length > 1 || history.state) return false;
    try {
      return localStorage.getItem("ringside-controls") !== "all";
    } catch {
      return true;
    }
  }

  async function open() {
    try {
      await start(await download(isOpeningEnough() ? "opening" : "whole"));
    } catch (error) {
      const retry = Object.assign(document.createElement("button"), { textContent: "Try again", onclick: open });
      const message = document.querySelector(".loading");
      message.setAttribute("role", "alert");
      message.replaceChildren(`Ringside could not be loaded (${error.message}). `, retry);
    }
  }

  addEventListener("DOMContentLoaded", open);
  return {
    async downloadWhole() {
      whole = await download("whole");
    },
    startWhole(request, sentence) {
      Object.assign(ringside, { request, sentence });
      start(whole);
    },
  };
})();

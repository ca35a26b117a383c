// Stands in for Web Serial, with one port that the test works through `window.cable`.
(() => {
  let controller;
  const freshStream = () => new ReadableStream({ start: (given) => (controller = given) });

  const port = {
    readable: null,
    getInfo: () => ({ usbVendorId: 0x0d28, usbProductId: 0x0204 }),
    async open({ baudRate }) {
      if (cable.inUse) throw new DOMException("Failed to open serial port.", "NetworkError");
      if (this.readable) throw new DOMException("The port is already open.", "InvalidStateError");
      cable.baudRate = baudRate;
      this.readable = freshStream();
    },
    async close() {
      if (this.readable?.locked) throw new TypeError("The stream is locked.");
      this.readable = null;
    },
  };

  // The browser's own would run out by the clock, and each call from a test would renew it.
  const activation = { isActive: false };
  Object.defineProperty(navigator, "userActivation", { value: activation });
  addEventListener("click", () => (activation.isActive = true), { capture: true });

  const serial = new EventTarget();
  serial.getPorts = async () => (cable.isAllowed ? [port] : []);
  serial.requestPort = async () => {
    if (!activation.isActive) throw new DOMException("Must be handling a user gesture.", "SecurityError");
    cable.lists += 1;
    if (cable.cancel) throw new DOMException("No port selected by the user.", "NotFoundError");
    cable.isAllowed = true;
    return port;
  };
  Object.defineProperty(navigator, "serial", { value: serial });

  const fail = (name, next) => {
    const failing = controller;
    port.readable = next();
    failing.error(new DOMException("", name));
  };
  window.cable = {
    // How often the browser has shown its list of ports.
    lists: 0,
    isOpen: () => port.readable !== null,
    async send(bytes) {
      for (let at = 0; at < bytes.length; at += 61) {
        controller.enqueue(Uint8Array.from(bytes.slice(at, at + 61)));
      }
      while (controller.desiredSize < 1) await new Promise((done) => setTimeout(done));
    },
    overrun: () => fail("BufferOverrunError", freshStream),
    unplug: () => fail("NetworkError", () => null),
    replug() {
      const event = new Event("connect");
      Object.defineProperty(event, "target", { value: port });
      serial.dispatchEvent(event);
    },
  };
})();

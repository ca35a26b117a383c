// Stands in for Web Serial, with one port that the test works through `window.cable`.
(() => {
  let controller;
  const freshStream = () => new ReadableStream({ start: (given) => (controller = given) });

  const port = {
    readable: null,
    async open({ baudRate }) {
      if (cable.inUse) throw new DOMException("Failed to open serial port.", "NetworkError");
      cable.baudRate = baudRate;
      this.readable = freshStream();
    },
    async close() {
      if (this.readable?.locked) throw new TypeError("The stream is locked.");
      this.readable = null;
    },
  };

  const serial = new EventTarget();
  serial.requestPort = async () => {
    if (cable.cancel) throw new DOMException("No port selected by the user.", "NotFoundError");
    return port;
  };
  Object.defineProperty(navigator, "serial", { value: serial });

  const fail = (name, next) => {
    const failing = controller;
    port.readable = next();
    failing.error(new DOMException("", name));
  };
  window.cable = {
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

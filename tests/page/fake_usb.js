// Stands in for WebUSB, with one micro:bit that the test works through `usb` and `daplink`.
// It needs fake_daplink.js.
(() => {
  const daplink = (globalThis.daplink = new DapLink());
  const [BULK_INTERFACE, ENDPOINT] = [5, 5];
  const fail = (name, message) => Promise.reject(new DOMException(message, name));
  const gone = () => fail("NotFoundError", "The device was disconnected.");

  const usbInterface = (interfaceNumber, interfaceClass, endpointNumber) => {
    const directions = endpointNumber ? ["out", "in"] : [];
    const endpoints = directions.map((direction) => ({ direction, endpointNumber, type: "bulk", packetSize: 64 }));
    return { interfaceNumber, alternates: [{ interfaceClass, endpoints }] };
  };
  // The drive, the serial port, and WebUSB's own interface, which has no endpoints.
  const OTHER_INTERFACES = [usbInterface(0, 0x08, 2), usbInterface(2, 0x0a, 4), usbInterface(4, 0xff)];

  let isClaimed = false;
  // The transfer that is waiting for a reply.
  let waiting = null;

  const device = {
    opened: false,
    configuration: null,
    get serialNumber() {
      return usb.hidesSerialNumber ? "" : daplink.id;
    },
    async open() {
      if (!usb.isPluggedIn) return gone();
      if (usb.isDenied) return fail("SecurityError", "Access denied.");
      this.opened = true;
    },
    async close() {
      this.opened = isClaimed = false;
      waiting?.resolve(fail("AbortError", "The transfer was cancelled."));
      waiting = null;
      if (!usb.isPluggedIn) return gone();
    },
    async selectConfiguration() {
      if (!this.opened) return fail("InvalidStateError", "The device must be opened first.");
      const bulk = usb.hasBulkInterface ? [usbInterface(BULK_INTERFACE, 0xff, ENDPOINT)] : [];
      this.configuration = { interfaces: [...OTHER_INTERFACES, ...bulk] };
    },
    async claimInterface(number) {
      if (usb.isHeld || number !== BULK_INTERFACE) return fail("NetworkError", "Unable to claim interface.");
      isClaimed = true;
    },
    async transferOut(endpoint, data) {
      if (!usb.isPluggedIn) return gone();
      if (!isClaimed || endpoint !== ENDPOINT) return fail("NotFoundError", "The endpoint is not claimed.");
      const packet = Array.from(ArrayBuffer.isView(data) ? data : new Uint8Array(data));
      if (packet.length > 64) throw new Error("A packet has at most 64 bytes.");
      const count = (usb.counts[packet[0]] = (usb.counts[packet[0]] ?? 0) + 1);
      const is = (wanted) => wanted?.[0] === packet[0] && wanted[1] === count;
      if (is(usb.damageAt)) packet[packet.indexOf("0".charCodeAt(0), 12)] += 1;
      if (is(usb.stallAt)) usb.isStalled = true;
      usb.replies.push(daplink.execute(packet));
      return { status: "ok", bytesWritten: packet.length };
    },
    async transferIn(endpoint) {
      if (!isClaimed || endpoint !== ENDPOINT) return fail("NotFoundError", "The endpoint is not claimed.");
      if (usb.isStalled || usb.replies.length === 0) await (waiting = Promise.withResolvers()).promise;
      return { status: "ok", data: new DataView(Uint8Array.from(usb.replies.shift()).buffer) };
    },
  };

  // The page's time-outs run out only when the test says so, however slow the computer is.
  const timeOuts = new Map();
  const { setTimeout: realSet, clearTimeout: realClear } = globalThis;
  globalThis.setTimeout = (callback, ms, ...rest) => {
    if (!(ms >= 5_000)) return realSet(callback, ms, ...rest);
    const id = realSet(() => {});
    timeOuts.set(id, callback);
    return id;
  };
  globalThis.clearTimeout = (id) => timeOuts.delete(id) || realClear(id);

  const usb = (globalThis.usb = {
    device,
    isPluggedIn: true,
    hasBulkInterface: true,
    // How often the browser has shown its list of devices.
    lists: 0,
    // How often each command has been sent. `stallAt` and `damageAt` are a command and such a count.
    counts: {},
    // These outlive a page, as they do in DAPLink's queue.
    replies: [],
    // Other boards that are plugged in, and that the page may use.
    others: [],
    isWaiting: () => waiting !== null,
    resume() {
      usb.isStalled = false;
      waiting.resolve();
      waiting = null;
    },
    timeOut: () => [...timeOuts.values()].forEach((callback) => callback()),
    unplug() {
      Object.assign(usb, { isPluggedIn: false, isStalled: false, replies: [] });
      daplink.losePower();
      waiting?.resolve(fail("NetworkError", "A transfer error has occurred."));
      waiting = null;
    },
  });

  const api = {
    getDevices: async () => [...usb.others, ...(usb.isAllowed && usb.isPluggedIn ? [device] : [])],
    async requestDevice({ filters: [{ vendorId, productId }] }) {
      if (usb.isBlocked) return fail("SecurityError", "Access to the feature is disallowed by permissions policy.");
      usb.lists += 1;
      const isListed = usb.isPluggedIn && vendorId === 0x0d28 && productId === 0x0204;
      if (!isListed) return fail("NotFoundError", "No device selected.");
      if (usb.choosesSlowly) navigator.userActivation.isActive = false;
      usb.isAllowed = true;
      return device;
    },
  };
  Object.defineProperty(navigator, "usb", { value: api });
})();

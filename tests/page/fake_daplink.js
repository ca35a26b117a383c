// A model of DAPLink, the firmware of the micro:bit's USB chip, and of the flash that it writes.
// Each class follows the behaviour of the source file that its comment names.
(() => {
  const [SUCCESS, INTERNAL, DONE, CHECKSUM, INCOMPATIBLE, INCOMPLETE] = [0, 2, 19, 21, 29, 37];
  const [FLASH_BYTES, PAGE_BYTES, WRITE_BYTES, BLOCK_BYTES, VECTOR_BYTES] = [0x80000, 4096, 1024, 512, 48];
  const floor = (address, size) => address - (address % size);
  const littleEndian = (word) => [0, 8, 16, 24].map((shift) => (word >>> shift) & 0xff);

  // One of DAPLink's errors, on its way up to the reply.
  class Refusal {
    constructor(status) {
      this.status = status;
    }
  }
  const statusOf = (work) => {
    try {
      return work() ?? SUCCESS;
    } catch (error) {
      if (error instanceof Refusal) return error.status;
      throw error;
    }
  };

  // The nRF52833, as target_flash.c drives it.
  class Chip {
    flash = new Uint8Array(FLASH_BYTES).fill(0xff);
    // That DAPLink can erase a locked chip comes from users' reports, and not from its source.
    isLocked = false;
    isRunning = true;
    // The status with which a step fails, such as `{ eraseChip: 16 }`.
    faults = {};
    // Each erase so far: "chip", or a page's address.
    erased = [];

    #step(name) {
      if (this.faults[name]) throw new Refusal(this.faults[name]);
    }
    halt() {
      this.#step("halt");
      this.isRunning = false;
    }
    eraseChip() {
      this.#step("eraseChip");
      this.flash.fill(0xff);
      this.isLocked = false;
      this.erased.push("chip");
    }
    erasePage(address) {
      this.#step("erasePage");
      this.flash.fill(0xff, address, address + PAGE_BYTES);
      this.erased.push(address);
    }
    // Writing can only turn ones into zeros.
    program(address, bytes) {
      this.#step("program");
      bytes.forEach((byte, index) => (this.flash[address + index] &= byte));
    }
    release(resets) {
      this.#step("release");
      this.isRunning = resets;
    }
  }

  // flash_decoder.c and flash_manager.c. Nothing is erased until the vector table has come, and
  // the last kilobyte is written only by `close`.
  class Writer {
    #start = [];
    #isStarted = false;
    #hasFailed = false;
    #page = null;
    #pending = null;

    constructor(daplink) {
      this.daplink = daplink;
      this.chip = daplink.chip;
    }
    write(address, byte) {
      try {
        if (this.#isStarted) this.#store(address, byte);
        else if (this.#start.push([address, byte]) === VECTOR_BYTES) this.#begin();
      } catch (error) {
        this.#hasFailed = true;
        throw error;
      }
    }
    close() {
      if (this.#start.length < VECTOR_BYTES) return INCOMPLETE;
      if (!this.#isStarted) return SUCCESS;
      const written = this.#hasFailed ? SUCCESS : statusOf(() => this.#flush());
      return statusOf(() => this.chip.release(this.daplink.resetsByItself)) || written;
    }
    #begin() {
      // A program for the v1's processor has no handlers for these three faults.
      if (this.#start.slice(16, 28).every(([, byte]) => byte === 0)) throw new Refusal(INCOMPATIBLE);
      this.chip.halt();
      if (!this.daplink.erasesPages) this.chip.eraseChip();
      this.#isStarted = true;
      for (const [address, byte] of this.#start) this.#store(address, byte);
    }
    #store(address, byte) {
      if (this.#pending?.address !== floor(address, WRITE_BYTES)) {
        this.#flush();
        this.#pending = { address: floor(address, WRITE_BYTES), bytes: new Uint8Array(WRITE_BYTES).fill(0xff) };
      }
      if (this.#page !== floor(address, PAGE_BYTES)) {
        this.#page = floor(address, PAGE_BYTES);
        if (this.daplink.erasesPages) this.chip.erasePage(this.#page);
      }
      this.#pending.bytes[address % WRITE_BYTES] = byte;
    }
    #flush() {
      if (this.#pending) this.chip.program(this.#pending.address, this.#pending.bytes);
    }
  }

  // file_stream.c and intelhex.c. After its last record or an error, a stream takes no more.
  class HexStream {
    #digits = "";
    #base = 0;
    #takesMore = true;

    constructor(daplink) {
      this.writer = new Writer(daplink);
    }
    write(bytes) {
      if (!this.#takesMore) return INTERNAL;
      const status = statusOf(() => this.#parse(String.fromCharCode(...bytes)));
      this.#takesMore = status === SUCCESS;
      return status;
    }
    #parse(text) {
      for (const character of text.replace(/[\r\n]/g, "")) {
        this.#digits = character === ":" ? "" : this.#digits + character;
        if (this.#digits.length !== 2 * (parseInt(this.#digits.slice(0, 2), 16) + 5)) continue;
        const record = this.#digits.match(/../g).map((pair) => parseInt(pair, 16));
        if (record.reduce((sum, byte) => sum + byte) % 256 !== 0) return CHECKSUM;
        const [, high, low, type, ...data] = record.slice(0, -1);
        const address = this.#base + high * 256 + low;
        if (type === 0) data.forEach((byte, index) => this.writer.write(address + index, byte));
        if (type === 1) return DONE;
        if (type === 4) this.#base = (data[0] * 256 + data[1]) * 0x10000;
      }
    }
  }

  // DAP_Transfer in DAP.c, and behind it the chip's debug port, as far as reading memory needs it.
  class DebugPort {
    isConnected = false;
    #state = "asleep";
    #bits = "";
    #registers = {};

    constructor(chip) {
      this.chip = chip;
    }
    receiveBits(count, bytes) {
      this.#bits += Array.from({ length: count }, (_, at) => (bytes[at >> 3] >> at % 8) & 1).join("");
      if (/1{50}00+$/.test(this.#bits)) this.#state = "reset";
    }
    transfer(count, request) {
      const [OK, FAULT, NO_ANSWER] = [1, 4, 7];
      const data = [];
      for (let done = 0; done < count; done++) {
        const access = request.shift();
        const [register, isRead] = [access & 0xd, access & 2];
        if (this.#state === "reset" && access === 2) this.#state = "ready";
        if (!this.isConnected || this.#state !== "ready") return [done, NO_ANSWER, ...data];
        const isPowered = this.#registers[4] & 0x10000000;
        if (register & 1 && (!isPowered || this.chip.isLocked)) return [done, FAULT, ...data];
        if (isRead) data.push(...this.#read(register));
        else this.#registers[register] = request.splice(0, 4).reduceRight((word, byte) => word * 256 + byte);
      }
      return [count, OK, ...data];
    }
    #read(register) {
      const { 1: accessControl, 4: control, 5: address } = this.#registers;
      if (register === 0) return littleEndian(0x2ba01477);
      // Each request for power is acknowledged in the next bit up.
      if (register === 4) return littleEndian(control | ((control & 0x50000000) << 1));
      if (register !== 0xd || (accessControl & 7) !== 2) throw new Error("Only whole words are modelled.");
      if ((accessControl & 0x30) === 0x10) this.#registers[5] += 4;
      return this.chip.flash.slice(address, address + 4);
    }
  }

  // DAP_vendor.c, and the few commands of DAP.c that a host needs.
  globalThis.DapLink = class {
    chip = new Chip();
    id = "9904360251974e450032900b0000005e000000009796990b";
    // Newer firmware parses the stream in blocks, and the last of them as it closes.
    collectsBlocks = false;
    resetsByItself = true;
    erasesPages = false;
    stream = null;
    #block = [];
    #port = new DebugPort(this.chip);

    execute([command, ...request]) {
      const answer = this.#answer(command, request);
      return answer ? [command, ...answer] : [0xff];
    }
    losePower() {
      Object.assign(this, { stream: null, erasesPages: false });
      this.#port = new DebugPort(this.chip);
    }
    #answer(command, [first, ...rest]) {
      switch (command) {
        case 0x00: // Info
          return [0];
        case 0x02: // Connect
          this.#port.isConnected = first < 2;
          return [Number(this.#port.isConnected)];
        case 0x03: // Disconnect
          this.#port.isConnected = false;
          return [SUCCESS];
        case 0x04: // TransferConfigure
        case 0x11: // SWJ_Clock
          return [SUCCESS];
        case 0x05: // Transfer
          return this.#port.transfer(rest[0], rest.slice(1));
        case 0x12: // SWJ_Sequence
          this.#port.receiveBits(first || 256, rest);
          return [SUCCESS];
        case 0x80: // GetUniqueID
          return [this.id.length, ...new TextEncoder().encode(this.id)];
        case 0x82: // UART_SetConfiguration
        case 0x83: // UART_Read
          throw new Error("This would reset the program, or take bytes from the serial port.");
        case 0x89: // ResetTargetIfNoAutoReset
          if (!this.resetsByItself) this.chip.isRunning = true;
          return [1];
        case 0x8a: // MSD_Open
          return [this.#open(first)];
        case 0x8b: // MSD_Close
          return [this.#close()];
        case 0x8c: // MSD_Write
          return [this.#write(rest.slice(0, first))];
        case 0x8d: // SelectEraseMode
          this.erasesPages = first !== 0;
          return [SUCCESS];
      }
    }
    #open(type) {
      this.#block = [];
      if (this.stream || type !== 1) return INTERNAL;
      this.stream = new HexStream(this);
      return SUCCESS;
    }
    #write(bytes) {
      if (!this.collectsBlocks) return this.stream?.write(bytes) ?? INTERNAL;
      let status;
      // As in the source, bytes that start the next block overwrite the status of this one.
      for (const byte of bytes) status = this.#block.push(byte) === BLOCK_BYTES ? this.#parseBlock() : SUCCESS;
      return status;
    }
    #parseBlock() {
      const block = this.#block.splice(0);
      return this.stream?.write(block) ?? INTERNAL;
    }
    #close() {
      const status = this.#block.length > 0 ? this.#parseBlock() : SUCCESS;
      if (status !== SUCCESS && status !== DONE) return status;
      const stream = this.stream;
      this.stream = null;
      return stream?.writer.close() ?? INTERNAL;
    }
  };
})();

// Runs Perfetto's trace processor under Node, as a pipe: node perfetto_worker.js FOLDER < requests.
// It is built as a web worker, so this supplies the little of a worker that it uses.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

const load = (name) => fs.readFileSync(path.join(process.argv[2], name));

class XMLHttpRequest {
  open(_method, name) {
    this.response = load(name);
  }
  send() {}
}

const worker = vm.createContext({
  WorkerGlobalScope: class {},
  location: { href: "file:///" },
  console: new console.Console(process.stderr),
  Uint8Array,
  XMLHttpRequest,
  TextDecoder,
  crypto,
  performance,
  setTimeout,
});
worker.self = worker;
vm.runInContext(load("engine_bundle.js").toString(), worker);

const port = { postMessage: (reply) => process.stdout.write(reply) };
worker.onmessage({ data: port });
setImmediate(() => port.onmessage({ data: new Uint8Array(fs.readFileSync(0)) }));

// Runs Python in a worker that can reach neither the network nor this page.
//
// The worker belongs to a sandboxed frame. So it has no origin, and with that none of the site's
// storage, and it inherits the frame's policy, which allows no connection. This page downloads the
// runtime and hands it over. The frame can end the worker, whatever that is doing.

const FRAME = `<!doctype html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; worker-src data:;
  script-src data: 'unsafe-inline' 'unsafe-eval' 'wasm-unsafe-eval'">
<script>
  let worker, compiled;
  onmessage = ({ data, ports: [port, errors] }) => {
    worker?.terminate();
    if (!data) return;
    // While this is kept, the browser need not compile Python again for the next worker.
    compiled ??= WebAssembly.compile(data.files["pyodide.asm.wasm"]).catch(() => {});
    const address = "data:text/javascript," + encodeURIComponent(data.source);
    worker = new Worker(address, { type: "module" });
    worker.onerror = (error) => errors.postMessage(error.message ?? "the worker did not start");
    worker.postMessage(data.files, [port]);
  };
</script>`;
const ASSETS = new URL(".", document.currentScript.src);
let frameLoaded = null;

/** The frame has at most one worker. Each message ends that, and any but `null` starts another. */
async function tellFrame(message, ports = []) {
  frameLoaded ??= new Promise((resolve) => {
    const frame = document.createElement("iframe");
    Object.assign(frame, { hidden: true, sandbox: "allow-scripts", srcdoc: FRAME });
    frame.onload = () => resolve(frame);
    document.body.append(frame);
  });
  (await frameLoaded).contentWindow.postMessage(message, "*", ports);
}

/** Downloads each file once, and counts the bytes that have arrived. */
class Downloads {
  #files = new Map();
  received = {};

  get(name) {
    if (!this.#files.has(name)) {
      const download = this.#download(name);
      download.catch(() => this.#files.delete(name)); // The next run tries again.
      this.#files.set(name, download);
    }
    return this.#files.get(name);
  }

  async #download(name) {
    const response = await fetch(new URL(name, ASSETS));
    if (!response.ok) throw new Error(`${name} is not on the server (${response.status})`);
    this.received[name] = 0;
    const counter = new TransformStream({
      transform: (chunk, stream) => {
        this.received[name] += chunk.length;
        stream.enqueue(chunk);
      },
    });
    const bytes = await new Response(response.body.pipeThrough(counter)).arrayBuffer();
    const [first, second] = new Uint8Array(bytes);
    if (first !== 0x1f || second !== 0x8b) return bytes; // Some servers have the browser unzip it.
    const unzipped = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    return new Response(unzipped).arrayBuffer();
  }
}

/** A new interpreter, for one run. `listener` gets the messages of `worker.js`. */
class Sandbox {
  #channel = new MessageChannel();
  #errors = new MessageChannel();
  #hasEnded = false;
  hasFailed = false;
  listener = () => {};

  constructor(downloads, paths) {
    this.paths = paths;
    this.#channel.port1.onmessage = ({ data }) => this.#receive(data ?? {});
    this.#errors.port1.onmessage = ({ data }) => this.#receive({ failure: data });
    this.#start(downloads).catch((error) => this.#receive({ failure: error.message }));
  }

  /** The request waits in the channel until Python is ready. */
  run(request) {
    this.#channel.port1.postMessage(request);
  }

  end() {
    this.#hasEnded = true;
    this.#channel.port1.close();
    this.#errors.port1.close();
    tellFrame(null);
  }

  #receive(message) {
    if (this.#hasEnded) return;
    this.hasFailed ||= Boolean(message.failure);
    this.listener(message);
  }

  async #start(downloads) {
    const fetched = ["worker.js", ...this.paths].map((path) => downloads.get(path));
    const [script, ...contents] = await Promise.all(fetched);
    if (this.#hasEnded) return;
    const names = this.paths.map((path) => path.replace(/^runtime\/|\.gz$/g, ""));
    const files = Object.fromEntries(names.map((name, at) => [name, contents[at]]));
    const source = new TextDecoder().decode(script);
    await tellFrame({ source, files }, [this.#channel.port2, this.#errors.port2]);
  }
}

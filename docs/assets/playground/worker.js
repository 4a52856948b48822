// The worker of `sandbox.js`. It starts Python from the files that it is given, and answers one
// request. Its messages have one of the keys started, progress, printed, result and failure.

const MOST_PRINTED = 20_000; // characters
const PROGRESS_MILLISECONDS = 200;
const NOWHERE = "file:///runtime/";

onmessage = async ({ data: files, ports: [port] }) => {
  const failed = (error) => port.postMessage({ failure: String(error.message ?? error) });
  try {
    const pyodide = await startPython(files);
    const commands = pyodide.pyimport("playground.commands");
    commands.prepare();
    if ("z3.zip" in files) commands.load("check"); // The likeliest request.
    pyodide.setStdout(printer(port));
    pyodide.setStderr(printer(port));
    port.onmessage = ({ data: request }) => {
      try {
        commands.load(request.command);
        port.postMessage({ started: true });
        port.postMessage({ result: commands.answer(JSON.stringify(request), progress(port)) });
      } catch (error) {
        failed(error);
      }
    };
  } catch (error) {
    failed(error);
  }
};

async function startPython(files) {
  const text = (name) => new TextDecoder().decode(files[name]);
  const module = (name) => import(`data:text/javascript,${encodeURIComponent(text(name))}`);
  // Pyodide fetches its own files, and there is no network here.
  globalThis.fetch = async (address) => {
    const content = files[String(address).replace(NOWHERE, "")];
    if (!content) throw new TypeError("the playground has no network");
    return new Response(content, { headers: { "Content-Type": "application/wasm" } });
  };
  const { loadPyodide } = await module("pyodide.mjs");
  const pyodide = await loadPyodide({
    indexURL: NOWHERE,
    packageBaseUrl: NOWHERE,
    lockFileContents: text("pyodide-lock.json"),
    createPyodideModule: (await module("pyodide.asm.mjs")).default,
    env: { PYTHONUNBUFFERED: "1", PYTHONDONTWRITEBYTECODE: "1" },
    stdin: () => null,
  });
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  for (const name of ["cloudpickle.zip", "fairmms.zip", "z3.zip"]) {
    if (name in files) pyodide.unpackArchive(files[name], "zip", { extractDir });
  }
  return pyodide;
}

let printed = 0;

/** A stream that passes on the beginning of the output. A loop can print without end. */
function printer(port) {
  const decoder = new TextDecoder();
  const write = (bytes) => {
    if (printed <= MOST_PRINTED) {
      const text = decoder.decode(bytes.slice(), { stream: true });
      const kept = text.slice(0, MOST_PRINTED - printed);
      printed += text.length;
      port.postMessage({ printed: printed > MOST_PRINTED ? `${kept}\n(The rest is left out.)` : kept });
    }
    return bytes.length;
  };
  return { write };
}

function progress(port) {
  let due = 0;
  return (text) => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_MILLISECONDS;
    port.postMessage({ progress: String(text) });
  };
}

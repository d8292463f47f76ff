// Python runs here, so that the page stays alive and can stop it.
//
// A browser refuses a module or WebAssembly that is served with another type, and many servers
// know neither `.mjs` nor `.wasm`. So the build names the modules `.js`, and the type is set here.

import { tr, useLanguage } from "./language.js";

const { instantiateStreaming } = WebAssembly;
WebAssembly.instantiateStreaming = async (response, imports) => {
  const headers = { "Content-Type": "application/wasm" };
  return instantiateStreaming(new Response((await response).body, { headers }), imports);
};

/** @param {string} path */
const address = (path) => new URL(path, location.href).href;

/** @param {string} path */
async function download(path, method = "GET") {
  const response = await fetch(path, { method });
  const { ok, status } = response;
  if (!ok) throw new Error(tr("the server gave status {status} for {path}", { status, path }));
  return response.arrayBuffer();
}

async function load() {
  const [loader, runtime, archive] = await Promise.all([
    import(address("pyodide/pyodide.js")),
    import(address("pyodide/pyodide.asm.js")),
    download("python.zip"),
    download("pyodide/pyodide.asm.wasm", "HEAD"), // without that file, Pyodide waits for ever
  ]);
  const pyodide = await loader.loadPyodide({
    indexURL: address("pyodide/"),
    createPyodideModule: runtime.default,
  });
  pyodide.unpackArchive(archive, "zip");
  return pyodide.pyimport("bridge").answer;
}

/** @param {unknown} error */
function describe(error) {
  if (error instanceof RangeError && error.message.includes("stack")) {
    return tr("This nests too deeply for a browser's stack. The command cstar can take it.");
  }
  const cause = String(error).trim().split("\n").pop() ?? "";
  return tr("Python has failed: {cause}", { cause });
}

/** @type {ReturnType<typeof load> | undefined} */
let loading;

self.onmessage = async ({ data: [question, state, language] }) => {
  useLanguage(language);
  loading ??= load();
  try {
    postMessage(JSON.parse((await loading)(question, JSON.stringify(state), language)));
  } catch (error) {
    postMessage({ error: describe(error), isFatal: true });
  }
};

// Python runs here, so that the page stays alive and can stop it.

async function load() {
  const archive = fetch("python.zip").then((response) => response.arrayBuffer());
  const { loadPyodide } = await import(new URL("pyodide/pyodide.mjs", location.href).href);
  const pyodide = await loadPyodide();
  pyodide.unpackArchive(await archive, "zip");
  return pyodide.pyimport("bridge").answer;
}

const loading = load();

self.onmessage = async ({ data: [question, state] }) => {
  try {
    postMessage(JSON.parse((await loading)(question, JSON.stringify(state))));
  } catch (error) {
    postMessage({
      error: `Python has failed: ${String(error).trim().split("\n").pop()}`,
      isFatal: true,
    });
  }
};

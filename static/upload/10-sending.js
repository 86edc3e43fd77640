// Sends one file in checksummed chunks, from wherever the server says that it stopped.
// The files in this folder are joined into one module, which only the upload page loads.

const RETRIED = [408, 429, 502, 503, 504]; // as is a lost connection, for as long as it takes
const DAMAGED = 422;
const MOST_REPEATS = 5;
const STALL = 60_000; // milliseconds without a byte, after which a request is made anew

class Refusal extends Error {
  constructor(status, text = "") {
    super(text);
    this.status = status;
  }
}

const hex = (bytes) => [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");

// Browsers offer SHA-256 only over HTTPS and on loopback.
async function sha256(buffer, library) {
  const sum = crypto.subtle ? crypto.subtle.digest("SHA-256", buffer) : (await import(library)).sha256.arrayBuffer(buffer);
  return new Uint8Array(await sum);
}

// Not fetch, which cannot tell how much has been sent. The status is 0 if there was no answer.
function exchange(method, url, { body, headers, signal, onProgress }) {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    const abort = () => request.abort();
    let timer = setTimeout(abort, STALL);
    request.open(method, url);
    request.responseType = "json";
    request.setRequestHeader("X-CSRFToken", document.querySelector("main [name=csrf_token]").value);
    for (const header of Object.entries(headers ?? {})) request.setRequestHeader(...header);
    request.upload.onprogress = ({ loaded }) => {
      clearTimeout(timer);
      timer = setTimeout(abort, STALL);
      onProgress?.(loaded);
    };
    request.onloadend = () => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      resolve({ status: request.status, answer: request.response ?? {} });
    };
    signal?.addEventListener("abort", abort);
    request.send(body);
  });
}

// Until the time is up, the network is back, or the upload is paused.
function rest(seconds, signal) {
  return new Promise((resolve) => {
    const over = new AbortController();
    const wake = () => resolve(over.abort());
    setTimeout(wake, seconds * 1000);
    addEventListener("online", wake, { signal: over.signal });
    signal?.addEventListener("abort", wake, { signal: over.signal });
  });
}

async function ask(method, url, options = {}) {
  for (let failures = 0, repeats = 0; ; ) {
    options.signal?.throwIfAborted();
    const { status, answer } = await exchange(method, url, options);
    options.signal?.throwIfAborted();
    if (status === 200) return answer;
    if (answer.token) document.dispatchEvent(new CustomEvent("renewToken", { detail: answer }));
    if (options.onTrouble && (!status || RETRIED.includes(status))) {
      if (!answer.error) options.onTrouble();
      await rest(Math.min(2 ** failures++ / 2, 15), options.signal);
    } else if (!(answer.token || status === DAMAGED) || ++repeats > MOST_REPEATS) {
      throw new Refusal(status, answer.error);
    }
  }
}

// `report(state, bytes)` follows it, and `onKey` learns the upload's name on the server.
async function send(file, { url, sha256: library }, { signal, report, onKey }) {
  const patient = { signal, onTrouble: () => report("offline") };
  const post = (to, value) => ask("POST", to, { ...patient, body: JSON.stringify(value), headers: { "Content-Type": "application/json" } });
  let state = await post(url, { name: file.name, size: file.size });
  const { chunk, key } = state;
  const checksums = [];
  onKey(key);

  async function read(offset) {
    signal.throwIfAborted();
    const body = await file.slice(offset, offset + chunk).arrayBuffer();
    const sum = await sha256(body, library);
    checksums[offset / chunk] = hex(sum);
    return { body, headers: { "Content-Type": "application/octet-stream", "Content-Digest": `sha-256=:${btoa(String.fromCharCode(...sum))}:` } };
  }

  for (let round = 0; round < MOST_REPEATS; round++) {
    while (state.offset < file.size) {
      const { offset } = state;
      report("sending", offset);
      const onProgress = (loaded) => report("sending", offset + loaded);
      state = await ask("PUT", `${url}/${key}/${offset}`, { ...patient, ...(await read(offset)), onProgress });
    }
    // What was sent before an interruption is summed too: it may have been another file of this name.
    report("checking", file.size);
    for (let offset = 0; offset < file.size; offset += chunk) {
      if (!checksums[offset / chunk]) await read(offset);
    }
    state = await post(`${url}/${key}`, { checksums });
    if (state.sha256) return;
  }
  throw new Refusal(DAMAGED);
}

// Server-sent events, read with fetch because EventSource cannot send the token.

import { call, Refused } from "./api.js";

const RETRY_MS = 1000;
/** The server sends something every three seconds. */
const SILENCE_MS = 10_000;

/**
 * @typedef {object} Listener
 * @property {(name: string, data: unknown) => void} onEvent
 * @property {(state: "live" | "lost" | "locked") => void} onState
 */

/**
 * Follows a stream, and opens it again whenever it is lost, until `signal` aborts or the server
 * asks for a token.
 * @param {string} path
 * @param {Listener} listener
 * @param {AbortSignal} signal
 */
export async function follow(path, listener, signal) {
  while (!signal.aborted) {
    try {
      await read(path, listener, signal);
    } catch (error) {
      if (error instanceof Refused && error.status === 401) return listener.onState("locked");
    }
    if (signal.aborted) return;
    listener.onState("lost");
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

/**
 * @param {string} path
 * @param {Listener} listener
 * @param {AbortSignal} signal
 */
async function read(path, listener, signal) {
  const attempt = new AbortController();
  const end = () => attempt.abort();
  signal.addEventListener("abort", end, { signal: attempt.signal });
  let silence = setTimeout(end, SILENCE_MS);
  try {
    const { body } = await call(path, { signal: attempt.signal });
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = "";
    while (reader) {
      const { done, value } = await reader.read();
      if (done || signal.aborted) return;
      clearTimeout(silence);
      silence = setTimeout(end, SILENCE_MS);
      listener.onState("live");
      const events = (unfinished + value).split("\n\n");
      unfinished = events.pop() ?? "";
      for (const event of events) {
        const [, name, data] = /^event: (\w+)\ndata: (.*)$/s.exec(event) ?? [];
        if (name && data) listener.onEvent(name, JSON.parse(data));
      }
    }
  } finally {
    clearTimeout(silence);
    end();
  }
}

// Calls to the server. The token goes in a header: a cookie would be sent for other sites too.

const TOKEN = "malleable-token";

/** The server said no, in words for the user. */
export class Refused extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export function hasToken() {
  return sessionStorage.getItem(TOKEN) !== null;
}

/** @param {string} token */
export function setToken(token) {
  // No token has other characters, and a header cannot hold them.
  sessionStorage.setItem(TOKEN, token.trim().replace(/[^ -~]/g, "?"));
}

/**
 * @param {string} path
 * @param {RequestInit} options
 */
export async function call(path, options = {}) {
  /** @type {Record<string, string>} */
  const headers = hasToken() ? { authorization: `Bearer ${sessionStorage.getItem(TOKEN)}` } : {};
  const response = await fetch(`ui/${path}`, { ...options, headers });
  if (!response.ok) throw new Refused(response.status, (await response.text()).trim());
  return response;
}

/** @param {unknown} error */
export function explain(error) {
  return error instanceof Refused ? error.message : "The server cannot be reached.";
}

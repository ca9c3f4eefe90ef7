import { setText } from "./dom.js";

/** @import { Summary } from "./types.js" */

/** @type {Record<string, string>} */
const TONES = {
  optimal: "good",
  "on time": "good",
  infeasible: "bad",
  failed: "bad",
  cancelled: "",
};

/** In one locale, to match the numbers that the server writes. @param {number} number */
export function whole(number) {
  return number.toLocaleString("en-US");
}

/** @param {string} text */
export function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {Summary} solve */
export function nameOf(solve) {
  return solve.name.trim() || `Solve ${solve.id.slice(0, 8)}`;
}

/**
 * @param {Element} badge
 * @param {Summary} solve
 */
export function showState(badge, solve) {
  badge.className = `state ${solve.running ? "busy" : (TONES[solve.state] ?? "short")}`;
  setText(badge, capital(solve.state));
}

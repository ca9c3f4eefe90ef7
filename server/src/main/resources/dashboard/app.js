// Chooses the view from the address, and keeps it fed.

import { hasToken, setToken } from "./api.js";
import { byId, setText, typed } from "./dom.js";
import { follow } from "./feed.js";
import { setUpForm } from "./form.js";
import { showList } from "./list.js";
import { SolveView } from "./solve.js";

/** @import { Listed, Solve } from "./types.js" */

const CONNECTION = { live: "Live", lost: "Reconnecting", locked: "Locked" };

/** @type {SolveView | undefined} */
let view;
let feed = new AbortController();

function route() {
  const id = /^#\/solves\/([\w-]+)$/.exec(location.hash)?.[1];
  view?.close();
  view = id ? new SolveView(id) : undefined;
  document.title = "malleable";
  show(view ? "solve" : "home");
  if (!view) byId("solves-title").focus({ preventScroll: true });
  connect();
}

/** @param {string} shown */
function show(shown) {
  for (const id of ["home", "solve", "sign-in"]) byId(id).hidden = id !== shown;
}

/** A browser has only six connections to a host, so a hidden tab gives up its own. */
function connect() {
  feed.abort();
  if (document.hidden) return;
  feed = new AbortController();
  void follow(view ? `events?solve=${view.id}` : "events", { onEvent, onState }, feed.signal);
}

/**
 * @param {string} name
 * @param {unknown} data
 */
function onEvent(name, data) {
  if (name === "list") showList(/** @type {{solves: Listed[]}} */ (data).solves);
  if (name === "solve") view?.show(/** @type {Solve} */ (data));
  if (name === "unknown") view?.showUnknown();
}

/** @param {keyof typeof CONNECTION} state */
function onState(state) {
  byId("connection").className = `connection ${state}`;
  setText(byId("connection"), CONNECTION[state]);
  byId("lost").hidden = state !== "lost";
  if (state === "locked") {
    show("sign-in");
    byId("token-error").hidden = !hasToken();
    byId("token").focus();
  } else if (state === "live") {
    show(view ? "solve" : "home");
  }
}

byId("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  const field = typed("token", HTMLInputElement);
  setToken(field.value);
  field.value = "";
  connect();
});
addEventListener("hashchange", () => {
  route();
  scrollTo(0, 0);
});
document.addEventListener("visibilitychange", connect);
setText(byId("host"), location.host);
setUpForm();
route();

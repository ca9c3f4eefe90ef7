// The live list. Rows are changed in place, so that focus and clicks survive each update.

import { byId, html, setText } from "./dom.js";
import { capital, nameOf, showState, whole } from "./words.js";

/** @import { Listed } from "./types.js" */

class Row {
  /** @param {string} id */
  constructor(id) {
    this.link = html("a", { href: `#/solves/${id}` });
    this.goal = html("td", { class: "goal" });
    this.tasks = html("td", { class: "number", "data-label": "tasks" });
    this.state = html("span");
    this.elapsed = html("td", { class: "number", "data-label": "" });
    this.gap = html("td", { class: "number", "data-label": "gap" });
    const [name, state] = [html("td", {}, this.link), html("td", {}, this.state)];
    this.node = html("tr", {}, name, this.goal, this.tasks, state, this.elapsed, this.gap);
  }

  /** @param {Listed} solve */
  show(solve) {
    setText(this.link, nameOf(solve));
    this.link.title = nameOf(solve);
    setText(this.goal, capital(solve.goal));
    setText(this.tasks, whole(solve.tasks));
    showState(this.state, solve);
    setText(this.elapsed, solve.elapsed);
    setText(this.gap, solve.gap);
  }
}

/** @type {Map<string, Row>} */
const rows = new Map();

/** @param {Listed[]} solves */
export function showList(solves) {
  const focused = document.activeElement;
  const kept = new Set(solves.map((solve) => solve.id));
  for (const [id, row] of rows) {
    if (!kept.has(id)) {
      row.node.remove();
      rows.delete(id);
    }
  }
  const running = solves.filter((solve) => solve.running);
  const ended = solves.filter((solve) => !solve.running);
  fill("running", running);
  fill(
    "finished",
    ended.filter((solve) => !solve.brief),
  );
  fill(
    "brief",
    ended.filter((solve) => solve.brief),
  );
  if (focused instanceof HTMLElement && focused !== document.activeElement) {
    focused.focus({ preventScroll: true });
  }
  byId("solves").hidden = solves.length === 0;
  byId("no-solves").hidden = solves.length > 0;
  const counts = `${whole(running.length)} running · ${whole(ended.length)} recent`;
  setText(byId("solve-counts"), solves.length > 0 ? counts : "");
  document.title = running.length > 0 ? `${running.length} running · malleable` : "malleable";
}

/**
 * @param {string} groupId
 * @param {Listed[]} solves
 */
function fill(groupId, solves) {
  const group = byId(groupId);
  group.hidden = solves.length === 0;
  let previous = group.firstElementChild;
  for (const solve of solves) {
    const row = rows.get(solve.id) ?? new Row(solve.id);
    rows.set(solve.id, row);
    row.show(solve);
    if (previous?.nextElementSibling !== row.node) previous?.after(row.node);
    previous = row.node;
  }
}

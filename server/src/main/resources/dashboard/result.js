// A finished solve: the answer, and the chart that the server draws of it.

import { call, explain, Refused } from "./api.js";
import { byId, html, say, setText } from "./dom.js";
import { showTasks } from "./tasks.js";

/** @import { Result } from "./types.js" */

const RETRY_MS = 2000;
const RESIZE_MS = 200;

export class ResultView {
  #path;
  #signal;
  #drawnWidth = 0;

  /**
   * @param {string} id
   * @param {AbortSignal} signal Aborts when the user leaves the solve.
   */
  constructor(id, signal) {
    this.#path = `solves/${id}`;
    this.#signal = signal;
    byId("save").addEventListener("click", () => this.#save(`${id}.svg`), { signal });
    void this.#load();
  }

  async #load() {
    this.#showAnswer(["Drawing the result…"], []);
    try {
      /** @type {Result} */
      const result = await (await call(`${this.#path}/result`, { signal: this.#signal })).json();
      await this.#draw();
      this.#showAnswer(result.answer, result.notes);
      showTasks(result, this.#signal);
      this.#redrawOnResize();
    } catch (error) {
      if (this.#signal.aborted) return;
      this.#showAnswer(["No result to show", explain(error)], []);
      if (!(error instanceof Refused) || error.status === 503) {
        setTimeout(() => this.#signal.aborted || this.#load(), RETRY_MS);
      }
    }
  }

  /**
   * @param {string[]} sentences
   * @param {string[]} notes
   */
  #showAnswer([first = "", ...others], notes) {
    byId("outcome").hidden = false;
    setText(byId("answer"), first);
    setText(byId("answer-detail"), others.join(" "));
    byId("notes").replaceChildren(...notes.map((note) => html("li", {}, note)));
    if (this.#drawnWidth === 0) byId("schedule").replaceChildren();
    byId("save").hidden = byId("chart-hint").hidden = !byId("schedule").querySelector(".mark");
  }

  async #draw() {
    const width = byId("schedule").clientWidth;
    if (width === this.#drawnWidth) return;
    const response = await call(`${this.#path}/chart?width=${width}`, { signal: this.#signal });
    const chart = new DOMParser().parseFromString(
      await response.text(),
      "image/svg+xml",
    ).documentElement;
    makeOneTabStop(chart);
    byId("schedule").replaceChildren(chart);
    this.#drawnWidth = width;
  }

  #redrawOnResize() {
    let waiting = 0;
    const resized = new ResizeObserver(() => {
      clearTimeout(waiting);
      // If the result has gone meanwhile, the chart that is there just scales.
      waiting = setTimeout(() => this.#draw().catch(() => {}), RESIZE_MS);
    });
    resized.observe(byId("schedule"));
    this.#signal.addEventListener("abort", () => resized.disconnect());
  }

  /** @param {string} name */
  async #save(name) {
    try {
      const file = URL.createObjectURL(await (await call(`${this.#path}/chart`)).blob());
      html("a", { href: file, download: name }).click();
      URL.revokeObjectURL(file);
    } catch (error) {
      say("solve-error", `The chart was not saved. ${explain(error)}`);
    }
  }
}

/** Tab enters and leaves the chart, and the arrow keys move between its tasks. @param {HTMLElement} chart */
function makeOneTabStop(chart) {
  const marks = [...chart.querySelectorAll("g")].filter((group) => group.matches(".mark"));
  /** @param {number} current */
  const makeCurrent = (current) =>
    marks.forEach((mark, i) => (mark.tabIndex = i === current ? 0 : -1));
  makeCurrent(0);
  chart.addEventListener("keydown", (event) => {
    const at = marks.findIndex((mark) => mark === event.target);
    /** @type {Record<string, number>} */
    const moves = {
      ArrowRight: at + 1,
      ArrowDown: at + 1,
      ArrowLeft: at - 1,
      ArrowUp: at - 1,
      Home: 0,
      End: marks.length - 1,
    };
    const next = moves[event.key];
    if (event.key === "Escape") marks[at]?.blur();
    if (next === undefined || event.altKey) return;
    event.preventDefault();
    if (marks[next]) makeCurrent(next);
    marks[next]?.focus();
  });
}

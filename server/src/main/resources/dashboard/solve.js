// One solve: its live figures and curve, the Stop button, and then its result.

import { call, explain } from "./api.js";
import { drawCurve } from "./curve.js";
import { byId, html, say, setText, typed } from "./dom.js";
import { ResultView } from "./result.js";
import { capital, nameOf, showState, whole } from "./words.js";

/** @import { Solve } from "./types.js" */

const SHORTEST_CURVE_SECONDS = 0.5;

export class SolveView {
  #open = new AbortController();
  #resized = new ResizeObserver(() => this.#showCurve());
  /** @type {Solve | undefined} */
  #solve;
  /** @type {ResultView | undefined} */
  #result;

  /** @param {string} id */
  constructor(id) {
    this.id = id;
    for (const part of ["known", "unknown", "outcome", "tasks"]) byId(part).hidden = true;
    say("solve-error", "");
    const stop = typed("stop", HTMLButtonElement);
    stop.disabled = false;
    stop.addEventListener("click", () => this.#stop(stop), { signal: this.#open.signal });
    this.#resized.observe(byId("solve"));
  }

  close() {
    this.#open.abort();
    this.#resized.disconnect();
  }

  /** @param {Solve} solve */
  show(solve) {
    const first = !this.#solve;
    this.#solve = solve;
    byId("unknown").hidden = true;
    byId("known").hidden = false;
    byId("stop").hidden = !solve.running;
    document.title = `${nameOf(solve)} · ${solve.state} · malleable`;
    setText(byId("solve-name"), nameOf(solve));
    showState(byId("solve-state"), solve);
    const started = new Date(solve.started).toLocaleString([], {
      dateStyle: "medium",
      timeStyle: "medium",
    });
    setText(byId("solve-facts"), `${capital(solve.goal)} · started ${started} · ${solve.id}`);
    showFigures(solve);
    this.#showCurve();
    if (solve.settled) this.#result ??= new ResultView(solve.id, this.#open.signal);
    if (first) byId("solve-name").focus({ preventScroll: true });
  }

  /** A result that is already on the page stays there. */
  showUnknown() {
    if (this.#result) return;
    byId("known").hidden = true;
    byId("unknown").hidden = false;
  }

  #showCurve() {
    const points =
      this.#solve?.curve.filter((point) => (point.objective ?? point.bound) !== undefined) ?? [];
    const worthDrawing =
      points.length > 1 && (points.at(-1)?.seconds ?? 0) >= SHORTEST_CURVE_SECONDS;
    byId("search").hidden = !worthDrawing;
    if (worthDrawing) drawCurve(byId("curve"), points);
  }

  /** @param {HTMLButtonElement} button */
  async #stop(button) {
    button.disabled = true;
    byId("solve-name").focus({ preventScroll: true });
    try {
      await call(`solves/${this.id}/stop`, { method: "POST" });
      say("solve-error", "");
    } catch (error) {
      button.disabled = false;
      say("solve-error", `The solve was not stopped. ${explain(error)}`);
    }
  }
}

/** @param {Solve} solve */
function showFigures(solve) {
  const unknown = solve.running ? "–" : "";
  const figures = Object.entries({
    [solve.goal === "most value" ? "Best value" : "Best"]: solve.objective || unknown,
    Bound: solve.bound || unknown,
    Gap: solve.gap || unknown,
    ...(solve.running
      ? {
          "Tasks done": `${whole(solve.tasksDone)} / ${whole(solve.tasks)}`,
          "DP states": whole(solve.states),
        }
      : { Tasks: whole(solve.tasks) }),
    Elapsed: solve.elapsed,
  });
  byId("figures").replaceChildren(
    ...figures
      .filter(([, value]) => value !== "")
      .map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))),
  );
}

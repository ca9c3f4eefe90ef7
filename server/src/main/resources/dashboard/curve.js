// The best objective and the bound closing in on each other, above the DP states held.

import { svg } from "./dom.js";
import { whole } from "./words.js";

/** @import { Point } from "./types.js" */

const PLOT = { top: 8, bottom: 250 };
const STATES = { top: 290, bottom: 330 };
const AXIS_ROOM = 24;

/**
 * @param {HTMLElement} host
 * @param {Point[]} points In order of time, each with an objective or a bound.
 */
export function drawCurve(host, points) {
  const width = host.clientWidth;
  const seconds = points.at(-1)?.seconds ?? 1;
  const { low, high } = range(
    points.flatMap((point) => [point.objective ?? [], point.bound ?? []].flat()),
  );
  const levels = ticks(low, high, 7);
  const left = 12 + 7.3 * Math.max(...levels.map((level) => level.label.length));
  const right = width - 6;
  /** @param {number} time */
  const x = (time) => left + ((right - left) * time) / seconds;
  /** @param {number} value */
  const y = (value) => PLOT.bottom - ((PLOT.bottom - PLOT.top) * (value - low)) / (high - low);

  const mostStates = Math.max(...points.map((point) => point.states));
  const floor = mostStates > 0 ? STATES.bottom : PLOT.bottom;
  const chart = svg("svg", {
    class: "chart curve",
    viewBox: `0 0 ${width} ${floor + AXIS_ROOM}`,
    role: "img",
    "aria-label": "The best answer and the bound over time",
  });
  for (const { at, label } of levels) {
    chart.append(
      svg("line", { class: "grid", x1: left, x2: right, y1: y(at), y2: y(at) }),
      svg("text", { class: "tick end", x: left - 8, y: y(at) + 4 }, label),
    );
  }
  chart.append(svg("line", { class: "axis", x1: left, x2: right, y1: floor, y2: floor }));
  for (const { at, label } of ticks(0, seconds, Math.max(2, width / 130))) {
    const anchor = x(at) > right - 20 ? "end" : "middle";
    chart.append(svg("text", { class: `tick ${anchor}`, x: x(at), y: floor + 18 }, `${label} s`));
  }

  const best = steps(points, (point) => point.objective, x, y);
  const bound = steps(points, (point) => point.bound, x, y);
  const both = points.filter((point) => point.objective !== undefined && point.bound !== undefined);
  const between = [
    ...steps(both, (point) => point.objective, x, y),
    ...steps(both, (point) => point.bound, x, y).reverse(),
  ];
  chart.append(
    svg("polygon", { class: "between", points: between.join(" ") }),
    svg("polyline", { class: "bound", points: bound.join(" ") }),
    svg("polyline", { class: "best", points: best.join(" ") }),
  );
  const now = best.at(-1);
  if (now) chart.append(svg("circle", { class: "now", cx: now[0], cy: now[1], r: 5 }));

  if (mostStates > 0) {
    /** @param {number} states */
    const height = (states) => STATES.bottom - ((STATES.bottom - STATES.top) * states) / mostStates;
    const outline = steps(points, (point) => point.states, x, height);
    chart.append(
      svg(
        "text",
        { class: "axis-title", x: left, y: STATES.top - 10 },
        `DP states, up to ${whole(mostStates)}`,
      ),
      svg("polygon", {
        class: "states",
        points: [[outline[0]?.[0], floor], ...outline, [right, floor]].join(" "),
      }),
    );
  }
  host.replaceChildren(chart);
}

/**
 * The corners of a line that holds each value until the next.
 * @param {Point[]} points
 * @param {(point: Point) => number | undefined} valueOf
 * @param {(time: number) => number} x
 * @param {(value: number) => number} y
 */
function steps(points, valueOf, x, y) {
  /** @type {[number, number][]} */
  const corners = [];
  for (const point of points) {
    const value = valueOf(point);
    if (value === undefined) continue;
    const before = corners.at(-1);
    if (before) corners.push([x(point.seconds), before[1]]);
    corners.push([x(point.seconds), y(value)]);
  }
  return corners;
}

/** The values' range with a margin, which has a height even if they are all equal. @param {number[]} values */
function range(values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = Math.max(0.08 * (most - least), 1e-12 * Math.abs(most)) || 1;
  return { low: least >= 0 ? Math.max(0, least - margin) : least - margin, high: most + margin };
}

/**
 * About `count` round values from `low` to `high`.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 */
function ticks(low, high, count) {
  const least = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const format = new Intl.NumberFormat("en-US", {
    maximumSignificantDigits: 14,
    notation: Math.abs(high) >= 1e15 || step < 1e-9 ? "scientific" : "standard",
  });
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => {
    const at = (first + i) * step;
    return { at, label: format.format(at) };
  });
}

// Two kinds of chart. Bars are tables, and a trend can be read point by point with the arrow keys.
import { el, fill } from "./dom.js";

/** rows: {label, href, parts: {class: amount}, spoken, figure}. A full track stands for `whole`. */
export function bars(rows, whole, { isShare = false } = {}) {
  const piece = ([kind, amount]) => {
    const node = el(`i.${kind}`);
    node.style.width = `${(100 * amount) / whole}%`;
    return amount > 0 && node;
  };
  const line = ({ label, href, parts, spoken, figure }) => {
    const track = el(
      `div.track${isShare ? ".is-share" : ""}`,
      { role: "img", title: spoken },
      Object.entries(parts).map(piece),
    );
    return el("tr", el("th", { scope: "row" }, el("a", { href }, label)), el("td", track), el("td", figure));
  };
  return el("table.bars", el("tbody", rows.map(line)));
}

const HEIGHT = 190;
const [LEFT, RIGHT, TOP, FOOT] = [30, 8, 8, 24];
const MOST_DOTS = 80;

/** points: {value, when, spoken}, in order. */
export function trend(holder, label, points) {
  const width = holder.clientWidth;
  const step = roundStep(points.reduce((most, point) => Math.max(most, point.value), 0) / 4);
  const x = (place) => LEFT + 8 + (width - LEFT - RIGHT - 8) * (points.length > 1 ? place / (points.length - 1) : 0.5);
  const y = (value) => TOP + (HEIGHT - TOP - FOOT) * (1 - value / (4 * step));
  const grid = [0, 1, 2, 3, 4]
    .map((line) => line * step)
    .map((value) => [
      el("line", { x1: LEFT, x2: width, y1: y(value), y2: y(value) }),
      el("text", { x: LEFT - 8, y: y(value) + 4, "text-anchor": "end" }, String(Number(value.toPrecision(3)))),
    ]);
  const path = points.map((point, place) => `${x(place)},${y(point.value)}`).join(" ");
  const dots =
    points.length <= MOST_DOTS &&
    points.map((point, place) => el("circle", { cx: x(place), cy: y(point.value), r: 3 }));
  const cursor = el("circle.is-read", { r: 3 });
  const reading = el("p.reading", { "aria-live": "polite" });

  let at;
  const read = (place) => {
    at = Math.min(Math.max(place, 0), points.length - 1);
    cursor.setAttribute("cx", x(at));
    cursor.setAttribute("cy", y(points[at].value));
    fill(reading, points[at].spoken);
  };
  const chart = el(
    "svg.trend",
    {
      height: HEIGHT,
      tabindex: 0,
      role: "application",
      "aria-label": `${label}. The left and right arrows read each job.`,
      onpointermove: ({ offsetX }) => read(Math.round((offsetX - x(0)) / (x(1) - x(0) || Infinity))),
      onkeydown: (event) => read(at + ({ ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? 0)),
    },
    grid,
    el("polygon", { points: `${x(0)},${y(0)} ${path} ${x(points.length - 1)},${y(0)}` }),
    el("polyline", { points: path }),
    dots,
    cursor,
    el("text", { x: LEFT, y: HEIGHT - 4 }, points[0].when),
    el("text", { x: width, y: HEIGHT - 4, "text-anchor": "end" }, points.at(-1).when),
  );
  read(points.length - 1);
  fill(holder, chart, reading);
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least || 1));
  return power * [1, 1.5, 2, 2.5, 3, 4, 5, 10].find((factor) => factor * power >= least);
}

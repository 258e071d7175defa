// Building the page. Strings only ever become text nodes, so nothing in a job can pass for markup.

export const $ = (selector, within = document) => within.querySelector(selector);

const SHAPES = new Set(["svg", "path", "circle", "line", "text", "polyline", "polygon"]);

/** el("p.muted", {title: "…", onclick}, "text", node, [more]). What is false, null or "" is left out. */
export function el(name, ...parts) {
  const [tag, ...classes] = name.split(".");
  const node = SHAPES.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  if (classes.length) node.classList.add(...classes);
  for (const [key, value] of Object.entries(parts[0]?.constructor === Object ? parts.shift() : {})) {
    if (key.startsWith("on")) node.addEventListener(key.slice(2), value);
    else if (value !== undefined && value !== null) node.setAttribute(key, value);
  }
  return fill(node, parts);
}

export function fill(node, ...parts) {
  node.replaceChildren(...parts.flat(Infinity).filter((part) => part || part === 0));
  return node;
}

export const key = (name) => el("kbd", { "aria-hidden": true }, name);

export const empty = (title, advice) => [el("strong", title), advice && el("p", advice)];

/** An excerpt with its spans marked. Spans count code points. With `margin`, the text is cut that far from them. */
export function marked({ text, spans }, side, margin = Infinity) {
  const letters = [...text];
  const ordered = spans.toSorted((one, other) => one[0] - other[0]);
  const [first, last] = ordered.length ? [ordered[0][0], ordered.at(-1)[1]] : [0, margin];
  let at = Math.max(0, first - margin);
  let stop = Math.min(letters.length, last + margin);
  while (at > 0 && at < first && letters[at - 1] !== " ") at++;
  while (stop < letters.length && stop > last && letters[stop] !== " ") stop--;
  const parts = [at > 0 && "…\u00a0"];
  for (const [start, end] of ordered) {
    parts.push(letters.slice(at, start).join(""), el(`mark.${side}`, letters.slice(Math.max(at, start), end).join("")));
    at = Math.max(at, end);
  }
  return [...parts, letters.slice(at, stop).join(""), stop < letters.length && "\u00a0…"];
}

/** columns: [heading, cell(item), class]. */
export function plainTable(label, columns, items) {
  const head = columns.map(([heading, , kind]) => el("th", { scope: "col", class: kind }, heading));
  const rows = items.map((item) =>
    el(
      "tr",
      columns.map(([, cell, kind]) => el("td", { class: kind }, cell(item))),
    ),
  );
  const table = el("table.plain", el("thead", el("tr", head)), el("tbody", rows));
  return el("div.scrolls", { tabindex: 0, role: "group", "aria-label": label }, table);
}

/** Whether a key press belongs to a field or to the browser, and is no shortcut. */
export function isTyping(event) {
  const isCommand = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
  return isCommand || event.target.matches("select, textarea, input:not([type=checkbox])");
}

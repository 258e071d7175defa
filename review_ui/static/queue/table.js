// The rows on the page. They keep their places until the coder asks for another view.
import { api } from "../api.js";
import { $, el, empty, fill } from "../dom.js";
import { complain } from "../toasts.js";
import { chance, counted, number } from "../wording.js";
import * as filters from "./filters.js";
import { showStanding } from "./standing.js";

const ROWS_AHEAD = 25;
const body = $("#rows");
const SIGNS = {
  accepted: "m3.5 8.5 3 3 6-7",
  rejected: "m4.5 4.5 7 7m0-7-7 7",
  withdrawn: "M4.5 8h7",
  recommended: "M8 6.5a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3z",
};
const RELATIONS = {
  rival: "rival of the row above",
  part: "part of the row above",
  whole: "holds the row above",
  kin: "related to the row above",
};

/** A row has the API's fields, its `node`, and `seen`: the version that the coder is known to have been shown. */
export const table = {
  rows: [],
  byId: new Map(),
  current: null,
  ticked: new Set(),
  isAllTicked: false,
  total: 0,
  onMove: null,
};
let view = null;

export async function load(wanted = filters.rowInAddress()) {
  const asked = (view = { query: filters.query(), offset: 0 });
  $("#table").ariaBusy = true;
  try {
    const page = await api("GET", `/suggestions?${asked.query}`);
    if (asked !== view) return;
    const hadFocus = body.contains(document.activeElement) || document.activeElement === document.body;
    Object.assign(table, { rows: [], byId: new Map(), current: null });
    fill(body);
    $("#scroller").scrollTop = 0;
    append(page);
    untick();
    const advice = filters.isFiltered()
      ? ["Nothing matches", "Try fewer filters."]
      : ["Nothing is pending", "Add a job under Files, and its suggestions appear here."];
    fill($("#empty"), empty(...advice)).hidden = page.total > 0;
    $("#clear").hidden = !filters.isFiltered();
    moveTo(table.byId.get(wanted) ?? table.rows[0] ?? null, hadFocus);
  } catch (error) {
    complain(error);
  } finally {
    if (asked === view) $("#table").ariaBusy = false;
  }
}

async function loadMore() {
  const asked = view;
  if (!asked?.name || asked.isLoading || asked.offset >= table.total) return;
  asked.isLoading = true;
  try {
    const page = await api("GET", `/suggestions?${asked.query}&view=${asked.name}&offset=${asked.offset}`);
    if (asked !== view) return;
    // The server has forgotten the view. Going through its new one from the top misses no row.
    if (page.view !== asked.name) Object.assign(asked, { name: page.view, offset: 0, added: 0 });
    else append(page);
  } catch (error) {
    return complain(error);
  } finally {
    asked.isLoading = false;
  }
  if (!asked.added) loadMore();
}

function append(page) {
  const fresh = page.rows.filter((row) => !table.byId.has(row.id));
  Object.assign(view, {
    name: page.view,
    offset: page.rows.length ? view.offset + page.rows.length : Infinity,
    added: fresh.length,
  });
  table.total = page.total;
  $("#table").ariaRowCount = page.total + 1;
  for (const row of fresh) {
    // Under a column's order, a nested phrase is beside its parent only by chance.
    if (filters.isSorted() && row.relation !== "rival") row.relation = null;
    Object.assign(row, { seen: row.version, statusAtFirst: row.status });
    row.node = el("tr", { tabindex: -1, "data-id": row.id, "aria-rowindex": table.rows.push(row) + 1 });
    table.byId.set(row.id, row);
    if (table.isAllTicked) table.ticked.add(row);
    body.append(draw(row));
  }
}

/** Shows what the server says of a row. Gives the row, if it is on the page. */
export function update({ relation, job, segment, ...fields }) {
  const row = table.byId.get(fields.id);
  if (row && fields.version >= row.version) draw(Object.assign(row, fields));
  return row;
}

export function draw(row) {
  const [from, to] = row.pair.split("-");
  const status = row.saving ?? row.status;
  const state = status === "pending" && row.recommended ? "recommended" : status;
  const sign =
    SIGNS[state] &&
    el(
      "svg",
      { viewBox: "0 0 16 16", "aria-hidden": true },
      el(state === "recommended" ? "path.solid" : "path", { d: SIGNS[state] }),
    );
  const words = (text, lang, kind = "") => el(`span.words${kind}`, { lang, dir: "auto", title: text }, text);
  const isTicked = table.ticked.has(row);
  row.node.className = [status, row.saving && "is-saving", row.relation && `related ${row.relation}`]
    .filter(Boolean)
    .join(" ");
  row.node.ariaSelected = isTicked;
  return fill(
    row.node,
    el(
      "td.tick",
      el("input", { type: "checkbox", tabindex: -1, "aria-label": "Select", checked: isTicked ? "" : null }),
    ),
    el("td.state", { title: state }, sign, el("span.unseen", state)),
    el("td.source", words(row.source, from), row.relation && el("span.unseen", RELATIONS[row.relation])),
    el("td.mt", words(row.mt, to)),
    el(
      "td.target",
      row.subject && el("span.subject", { title: `Holds only in ${row.subject}`, "data-name": row.subject }),
      words(row.target, to, row.target_is_segment ? ".whole" : ""),
    ),
    el("td.entry_type", row.entry_type),
    el("td.corpus_frequency", number(row.corpus_frequency)),
    el("td.document_frequency", number(row.document_frequency)),
    el("td.confidence", row.target_is_segment ? el("span.muted", "–") : chance(row.confidence)),
    el("td.trial", trialFigures(row)),
    el(
      "td.segment",
      row.job &&
        el(
          "span.place",
          { title: `${row.job}, segment ${row.segment}` },
          el("span", row.job.replace(/\.\w+$/, "")),
          el("span", row.segment),
        ),
    ),
  );
}

function trialFigures({ trial_better: better, trial_worse: worse }) {
  if (better === null) return el("span.muted", { title: "Not tried" }, "–");
  const figures = [
    el(better ? "span.good" : "span.muted", better ? `+${better}` : "0"),
    worse > 0 && el("span.fault", ` −${worse}`),
  ];
  return el("span", { title: `${better} better, ${worse} worse` }, figures);
}

export function moveTo(row, takesFocus = true) {
  if (table.current) Object.assign(table.current.node, { ariaCurrent: null, tabIndex: -1 });
  table.current = row;
  if (row) {
    Object.assign(row.node, { ariaCurrent: "true", tabIndex: 0 });
    if (takesFocus) row.node.focus({ preventScroll: true });
    row.node.scrollIntoView({ block: "nearest" });
    if (table.rows.length - table.rows.indexOf(row) < ROWS_AHEAD) loadMore();
  }
  table.onMove(row);
}

export function moveBy(steps) {
  const place = table.rows.indexOf(table.current) + steps;
  if (table.current) moveTo(table.rows[Math.min(Math.max(place, 0), table.rows.length - 1)]);
}

/** To the next row that still needs deciding, or else to the next of any status. */
export function moveOn() {
  const rest = table.rows.slice(table.rows.indexOf(table.current) + 1);
  moveTo(rest.find((row) => (row.saving ?? row.status) === "pending") ?? rest[0] ?? table.current);
}

export function tick(rows, isTicked) {
  table.isAllTicked = false;
  for (const row of rows) {
    table.ticked[isTicked ? "add" : "delete"](row);
    draw(row);
  }
  summarise();
}

export const untick = () => tick([...table.ticked], false);

export function tickAll() {
  tick(table.rows, true);
  table.isAllTicked = table.total > 0;
  summarise();
}

export function summarise() {
  const { ticked, isAllTicked, total } = table;
  const selected = isAllTicked ? `All ${number(total)} selected` : `${number(ticked.size)} selected`;
  const decided = table.rows.filter((row) => row.status !== row.statusAtFirst).length;
  const count = ticked.size ? selected : counted(total, "suggestion") + (filters.isShortList() ? " on the short list" : "");
  showStanding();
  // A screen reader speaks it whenever it is set.
  if ($("#count").textContent !== count) fill($("#count"), el("strong", count));
  fill($("#decided"), !ticked.size && decided > 0 && `${number(decided)} decided`);
  fill($("#select-all"), `Select all ${number(total)}`).hidden = isAllTicked;
  $("#bulk").hidden = !ticked.size;
  Object.assign($("#tick-all"), { checked: isAllTicked, indeterminate: ticked.size > 0 && !isAllTicked });
}

new IntersectionObserver(([end]) => end.isIntersecting && loadMore(), {
  root: $("#scroller"),
  rootMargin: "800px",
}).observe($("#end"));

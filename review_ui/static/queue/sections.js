// The parts of the pane that only show things.
import { el, key, marked } from "../dom.js";
import { counted, moment, number } from "../wording.js";
import { differences } from "./differences.js";

const MARGIN = 60;
const SENTENCES = 40;
const FILES = {
  source: "Source dictionary",
  target: "Target dictionary",
  bilingual: "Bilingual dictionary",
  selection: "Selection rule",
};
const DONE = {
  accept: "accepted it",
  reject: "rejected it",
  reopen: "reopened it",
  add: "entered it",
  edit: "edited it",
  choose: "chose a paradigm",
  hold: "said where it holds",
  undo: "undid a change",
};

export const heading = (title, note, end) => el("div.heading", el("h3", title), note, end && el("span.end", end));

export const side = (label, lang, content) => el("div", el("dt", label), el("dd", { lang, dir: "auto" }, content));

export function segment({ source, mt, final, comment }, { pair }) {
  const [from, to] = pair.split("-");
  return el(
    "dl.panel.sides",
    side("Source", from, marked(source, "source")),
    side("MT", to, marked(mt, "mt")),
    side("Final", to, marked(final, "final")),
    comment && side("Note", null, comment),
  );
}

function line({ file, segment, source, final }, { pair }) {
  const [from, to] = pair.split("-");
  return el(
    "li",
    el("p", { lang: from, dir: "auto" }, marked(source, "source", MARGIN)),
    el("p.muted", { lang: to, dir: "auto" }, marked(final, "final", final.spans.length ? MARGIN : Infinity)),
    el("p.where", `${file}, segment ${segment}`),
  );
}

/** The first `shown` items, and the rest behind a disclosure. */
export function folded(list, items, shown, label = (rest) => `${number(rest)} more`) {
  const rest = items.slice(shown);
  return [
    shown > 0 && el(list, items.slice(0, shown)),
    rest.length > 0 && el("details", el("summary", label(rest.length)), el(list, rest)),
  ];
}

export function allOccurrences(seen, row) {
  const label = (listed) =>
    `${listed < row.occurrence_count ? `${listed} of the` : "List the"} ${number(row.occurrence_count)} occurrences`;
  return (
    seen.length > 1 &&
    folded(
      "ul.panel.lines",
      seen.map((each) => line(each, row)),
      0,
      label,
    )
  );
}

export function concordance({ total, lines }, row) {
  if (total < (row.occurrence_count ? 2 : 1)) return [];
  return [
    heading("Concordance", `${counted(total, "segment")} in the corpus and the jobs`),
    folded(
      "ul.panel.lines",
      lines.map((each) => line(each, row)),
      4,
    ),
  ];
}

export function relatives(all, row, goTo) {
  const item = (other) => {
    const target = other.target_is_segment ? el("i", "no target yet") : other.target;
    const words = other.relation === "rival" ? target : [other.source, el("span.muted", " → "), target];
    const status = other.status !== "pending" && el(`span.chip.${other.status}`, other.status);
    return el(
      "li",
      el(
        "button",
        { onclick: () => goTo(other) },
        el("span", words),
        status,
        el("span.muted", `seen ${number(other.occurrence_count)}×`),
      ),
    );
  };
  const rivals = all.filter((other) => other.relation === "rival");
  const nested = all.filter((other) => other.relation !== "rival");
  const settles =
    row.status === "pending" && !row.target_is_segment && rivals.some((other) => other.status === "pending");
  const settle = settles && el("button.link", { "data-do": "acceptOver" }, "Accept this, reject these ", key("⇧A"));
  return [
    rivals.length > 0 &&
      el("section", heading("Rival targets", null, settle), folded("ul.panel.lines.relatives", rivals.map(item), 3)),
    nested.length > 0 &&
      el("section", heading("Longer and shorter phrases"), folded("ul.panel.lines.relatives", nested.map(item), 3)),
  ];
}

export function trial(tried, { pair }) {
  if (!tried) return null;
  const to = pair.split("-")[1];
  const item = ({ file, segment, before, after, change }) => {
    const [old, fresh] = differences(before, after);
    const verdict = { 1: el("span.good", "closer to the final"), 0: "no closer", "-1": el("span.fault", "worse") }[
      change
    ];
    const sides = el(
      "dl.sides",
      side("Before", to, marked(old, "mt", MARGIN)),
      side("After", to, marked(fresh, "final", MARGIN)),
    );
    return el("li", sides, el("p.where", `${file}, segment ${segment} · `, verdict));
  };
  // One that got better and one that got worse say more than the first two would.
  const leading = [1, -1].map((change) => tried.sentences.find((each) => each.change === change)).filter(Boolean);
  const sentences = [...new Set([...leading, ...tried.sentences])].slice(0, SENTENCES);
  return el(
    "section",
    heading(
      "In the engine",
      tried.tried > 0 &&
        `${number(tried.better)} better, ${number(tried.worse)} worse, of ${counted(tried.tried, "segment")}`,
    ),
    tried.new_marks.length > 0 &&
      el("p.notice", `It brings in words that the engine cannot write: ${tried.new_marks.join(", ")}`),
    sentences.length > 0 && folded("ul.panel.lines", sentences.map(item), leading.length || 1),
    tried.reason && el("p.muted", `Not recommended: ${tried.reason}`),
  );
}

export function proof({ reason }, tried) {
  return reason && reason !== tried?.reason ? [el("p.notice", reason)] : [];
}

export function entries({ entries, reason }) {
  const block = ([file, xml]) => {
    // A verb's paradigm runs to hundreds of lines.
    const lines = xml.split("\n").map((text) => `${text}\n`);
    const shown = folded("pre", lines, lines.length > 4 ? 1 : 4, (rest) => counted(rest, "more line"));
    return el("li", el("p.where", FILES[file] ?? file), shown);
  };
  return [
    heading("Entries to be written"),
    reason ? el("p.muted", reason) : el("ul.panel.lines", Object.entries(entries).map(block)),
  ];
}

export function history(events) {
  const item = ({ action, who, at, before, after }) => {
    const changes = Object.keys(after)
      .filter((name) => name !== "status" || action === "undo")
      .map((name) => el("p.muted", `${name.replace("_", " ")}: ${before[name] || "none"} → ${after[name] || "none"}`));
    return el(
      "li",
      el("div", el("p", el("strong", who), ` ${DONE[action] ?? action}`), changes),
      el("time", { datetime: at }, moment(at)),
    );
  };
  return events.length > 0 && el("section", heading("History"), el("ol.history", events.map(item)));
}

// The overview's report: what the entries spared, what was corrected again, and what translators overturn.
import { api } from "./api.js";
import { $, el, empty, fill, plainTable } from "./dom.js";
import { complain, tell } from "./toasts.js";
import { counted, number } from "./wording.js";

const nothing = (...words) => el("div.empty", empty(...words));
const inQueue = (row, status) => `/?${new URLSearchParams({ status, text: row.source })}`;
const arrow = (row) => `${row.source} → ${row.target}`;

/** `query` chooses the pair. `changed` is called after a decision that was taken here. */
export async function showReport(query, changed) {
  const { entries, months, repeated } = await api("GET", `/report${query}`);
  const month = (row) => new Date(`${row.month}-15`).toLocaleDateString("en-GB", { month: "long", year: "numeric" });
  const count = (heading, name) => [heading, (row) => number(row[name]), "number"];
  const byMonth = [
    ["Month", month],
    ...(months.some((row) => row.subject) ? [["Subject", (row) => row.subject ?? "–"]] : []),
    count("Edits spared", "spared"),
    count("Overturned", "overturned"),
    count("Again, row waiting", "repeated_while_waiting"),
    count("Again, not in their engine", "repeated_after_acceptance"),
  ];
  fill(
    $("#spared"),
    months.length
      ? plainTable("By month and subject", byMonth, months.toReversed())
      : nothing("Nothing to count yet", "Jobs that come in after a decision show what it spared."),
  );
  const again = [
    ["Correction", (row) => el("a", { href: inQueue(row, row.status) }, arrow(row))],
    ["Row", (row) => el(`span.chip.${row.status === "accepted" ? "accepted" : "warn"}`, row.status)],
    count("Made again", "times"),
  ];
  $("#repeated").parentNode.hidden = !repeated.length;
  fill($("#repeated"), plainTable("Corrections made again", again, repeated.slice(0, 10)));
  const doubted = entries.filter((entry) => entry.mostly_overturned);
  $("#overturned").hidden = !doubted.length;
  fill(
    $("#overturned ul"),
    doubted.map((entry) => overturned(entry, changed)),
  );
}

function overturned(entry, changed) {
  const { id, version } = entry;
  const button = (label, done, send) => {
    const undo = (batch) => api("POST", "/undo", { batch }).then(changed).catch(complain);
    const tellOf = ({ batch }) => tell(`${done} “${entry.source}”.`, "Undo", () => undo(batch));
    return el("button", { onclick: () => send().then(tellOf).then(changed).catch(complain) }, label);
  };
  const sentence = (each) =>
    el(
      "blockquote",
      el("p.muted", { dir: "auto" }, each.source),
      el("p", { dir: "auto" }, each.final, el("small.muted", ` ${each.file}, segment ${each.segment}`)),
    );
  return el(
    "li",
    el(
      "div",
      el("a", { href: inQueue(entry, "accepted") }, el("strong", arrow(entry))),
      el("span.muted", ` Overturned in ${counted(entry.overturned, "segment")}, kept in ${number(entry.kept)}`),
      entry.sentences.map(sentence),
    ),
    button("Keep", "Kept", () => api("POST", `/suggestions/${id}/keep`, { version })),
    button("Reopen", "Reopened", () => api("POST", "/decisions", { rows: [{ id, version, action: "reopen" }] })),
  );
}

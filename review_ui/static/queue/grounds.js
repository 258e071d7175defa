// The parts of the pane that say where a row holds, why it waits, and what speaks against it.
import { el, key, marked, plainTable } from "../dom.js";
import { counted, number } from "../wording.js";
import { folded, heading } from "./sections.js";

const MARGIN = 60;
export const subjects = [...document.querySelectorAll("#filters [name=subject] option[value]:not([value=''])")].map(
  ({ value }) => value,
);

export const whereItHolds = ({ subject }) => (subject ? `only in ${subject}` : "everywhere");

/** Everywhere, then each subject in which it was seen, the commonest first. One seen in none may go to any. */
export function nextSubject({ subject, seen_in: seenIn }) {
  const seen = Object.keys(seenIn ?? {}).sort((one, other) => seenIn[other] - seenIn[one]);
  const round = [null, ...(seen.length ? seen : subjects)];
  return round[(round.indexOf(subject) + 1) % round.length];
}

/** The lines under the row's title. */
export function verdict(row, { trial, has_engine: hasEngine }) {
  const isPending = row.status === "pending";
  const instead = whereItHolds({ subject: nextSubject(row) });
  const mayTry = hasEngine && !trial && !row.target_is_segment;
  return [
    subjects.length > 0 &&
      el(
        "p.holds",
        `${row.is_subject_chosen || !isPending ? "Holds" : "Proposed to hold"} `,
        el("strong", whereItHolds(row)),
        ". ",
        el("button.link", { "data-do": "hold" }, `Make it hold ${instead} `, key("H")),
      ),
    isPending &&
      !row.target_is_segment &&
      (row.objection || mayTry) &&
      el(
        "p.muted",
        row.objection && `Not on the short list: ${row.objection} `,
        mayTry && el("button.link", { "data-do": "tryRow" }, "Try it in the engine ", key("Y")),
      ),
  ];
}

export const grounds = (goTo) => (found, row) => {
  const link = (other) => {
    const target = other.target_is_segment ? el("i", "no target yet") : other.target;
    const words = el("span", other.source, el("span.muted", " → "), target);
    return el("li", el("button", { onclick: () => goTo(other) }, words));
  };
  const above = row.status === "pending" && found.folded_under ? [found.folded_under] : [];
  const list = (title, note, rows) =>
    rows.length > 0 && el("section", heading(title, note), folded("ul.panel.lines.folds", rows.map(link), 2));
  return [
    kept(found, row),
    found.usage.length > 0 && el("section", heading("By subject"), usage(found.usage)),
    list("Folded under", "which makes this one needless", above),
    list("Folded under this", "they need no decision", found.folded),
  ];
};

function usage(rows) {
  return plainTable(
    "By subject",
    [
      ["Texts", (each) => each.subject ?? el("span.muted", "with no subject")],
      ["Source", (each) => number(each.frequency), "number"],
      ["This target", (each) => number(each.with_target), "number"],
      ["MT kept", (each) => number(each.with_mt), "number"],
    ],
    rows,
  );
}

function kept({ kept: { total, lines }, exceptions }, row) {
  const [from, to] = row.pair.split("-");
  const line = ({ file, segment, source, final }) =>
    el(
      "li",
      el("p", { lang: from, dir: "auto" }, marked(source, "source", MARGIN)),
      el("p.muted", { lang: to, dir: "auto" }, marked(final, "mt", final.spans.length ? MARGIN : Infinity)),
      el("p.where", `${file}, segment ${segment}`),
    );
  // `side` is where the other word stands.
  const company = ({ word, side }) => `${side === "before" ? "after" : "before"} “${word}”`;
  return (
    total > 0 &&
    el(
      "section.kept",
      heading("Where translators kept the MT’s word", counted(total, "segment")),
      exceptions.length > 0 && el("p.notice", `The entry leaves “${row.mt}” ${exceptions.map(company).join(", ")}.`),
      folded("ul.panel.lines", lines.map(line), 2),
    )
  );
}

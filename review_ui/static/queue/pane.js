// The pane beside the table, with all the evidence for the current row.
import { api } from "../api.js";
import { $, el, empty, fill, key } from "../dom.js";
import { ENTRY_TYPES, chance, counted, number } from "../wording.js";
import { grounds, verdict } from "./grounds.js";
import { replay } from "./replay.js";
import * as sections from "./sections.js";
import { sentenceBox } from "./sentence.js";
import { table, update } from "./table.js";
import { newWords } from "./words.js";

// The slow parts are not asked for while the coder is only passing through.
const LINGER = 120;
// A proof builds an engine, so it waits for a coder who stays on the row.
const LINGER_TO_PROVE = 1000;
// One request of each sort at a time, or they would take every connection while a dictionary loads, and hold up decisions.
const inFlight = {};
const holder = $("#detail");

/** `ready` gives the current row's details, or null if the coder has moved on. */
export const pane = { ready: Promise.resolve(null), isAwaited: false, isEditing: false, turn: () => {}, goTo: null };

export function show(row) {
  pane.isEditing = false;
  $("#actions").hidden = !row;
  if (!row) {
    pane.ready = Promise.resolve(null);
    return fill(holder, el("div.empty", "A suggestion’s sentences and evidence appear here."));
  }
  for (const [action, status] of Object.entries({ accept: "accepted", reject: "rejected", reopen: "pending" })) {
    $(`#actions [data-do=${action}]`).hidden = row.status === status;
  }
  const ready = (pane.ready = api("GET", `/suggestions/${row.id}`).then(
    (details) => (ready === pane.ready ? draw(update(details.row) ?? row, details, () => ready === pane.ready) : null),
    (error) =>
      void (ready === pane.ready && fill(holder, el("div.empty", empty("This cannot be shown", error.message)))),
  ));
}

function draw(row, details, isCurrent) {
  const later = (path, render, linger = LINGER) => {
    const section = el("section", { "data-part": path });
    const failed = (error) => fill(section, el("p.notice", error.message));
    const ask = () =>
      api("GET", `/suggestions/${row.id}/${path}`).then((found) => fill(section, render(found, row)), failed);
    setTimeout(() => (inFlight[path] = Promise.resolve(inFlight[path]).then(() => isCurrent() && ask())), linger);
    return section;
  };
  const words = details.new_words.length > 0 && later("words", newWords);
  // Room is kept for each table, so that what is below does not jump when it comes.
  if (words)
    fill(
      words,
      sections.heading("New words"),
      details.new_words.map((form) =>
        el("div.panel.awaited", el("p.word-head", el("strong", form), el("span.muted", "loading…"))),
      ),
    );
  if (holder.dataset.id !== String(row.id)) holder.scrollTop = 0;
  holder.dataset.id = row.id;
  fill(
    holder,
    header(row, details),
    contexts(row, details),
    !row.target_is_segment && (details.trial?.is_replay ? replay : sections.trial)(details.trial, row),
    !row.target_is_segment && details.has_engine && sentenceBox(row),
    later("grounds", grounds(pane.goTo)),
    sections.relatives(details.relatives, row, pane.goTo),
    words,
    !row.target_is_segment && later("proof", (found) => sections.proof(found, details.trial), LINGER_TO_PROVE),
    !row.target_is_segment && later("entries", sections.entries),
    later("concordance", sections.concordance),
    sections.history(details.history),
  );
  return details;
}

const isOwn = (history) => history.at(-1)?.action === "add";

function header(row, details) {
  const { history, last_change } = details;
  const [from, to] = row.pair.split("-");
  const target = row.target_is_segment ? el("span.open", "no target yet") : el("span", { lang: to }, row.target);
  const facts = [
    row.mt && ["The MT said ", el("span", { lang: to }, `“${row.mt}”`)],
    row.occurrence_count === 1 && "seen once",
    row.occurrence_count > 1 && `seen ${counted(row.occurrence_count, "time")}`,
    !row.target_is_segment && !row.is_edited && `${chance(row.confidence)} sure`,
  ].filter(Boolean);
  return el(
    "header",
    el(
      "p.chips",
      row.status !== "pending" && el(`span.chip.${row.status}`, row.status),
      el("span.chip", row.kind),
      [row.entry_type, ...row.other_types].map((type) => el("span.chip", { title: ENTRY_TYPES[type] }, type)),
      el("span.chip", row.pair),
      row.is_edited && el("span.chip", isOwn(history) ? "own entry" : "edited"),
      row.recommended && row.status === "pending" && el("span.chip.warn", "recommended"),
    ),
    el("h2.entry-title", el("span", { lang: from }, row.source), el("span.arrow", " → "), target),
    el(
      "p.muted",
      facts.map((fact, place) => [place > 0 && " · ", fact]),
    ),
    verdict(row, details),
    row.version > row.seen &&
      !row.saving &&
      el("p.notice", `${last_change} this since you opened the queue.`),
    row.target_is_segment &&
      el(
        "p.notice",
        "No words could be pinned down. ",
        el("button.link", { "data-do": "edit" }, "Pick them ", key("E")),
      ),
  );
}

function contexts(row, { occurrences, history }) {
  const section = el("section");
  let at = 0;
  const step = (label, sign, steps) =>
    el("button.quiet.icon", { "aria-label": label, onclick: () => pane.turn(steps) }, sign);
  const [place, position, sides] = [el("span"), el("span", { "aria-live": "polite" }), el("div")];
  pane.turn = (steps) => {
    if (!occurrences.length) return;
    at = (at + steps + occurrences.length) % occurrences.length;
    fill(place, `${occurrences[at].file}, segment ${occurrences[at].segment}`);
    fill(position, `${at + 1} of ${number(occurrences.length)}`);
    fill(sides, sections.segment(occurrences[at], row));
  };
  pane.turn(
    row.is_edited
      ? 0
      : Math.max(
          occurrences.findIndex(({ file, segment }) => file === row.job && segment === row.segment),
          0,
        ),
  );
  const why = isOwn(history) ? "No job has shown it as a correction." : "The job in which it was seen has been replaced.";
  if (!occurrences.length) return fill(section, el("p.muted", why));
  const pager = occurrences.length > 1 && [
    step("Previous occurrence", "‹", -1),
    position,
    step("Next occurrence", "›", 1),
    key("N"),
  ];
  return fill(section, sections.heading("In context", place, pager), sides, sections.allOccurrences(occurrences, row));
}

/** Single keys are ignored meanwhile, or what is typed for an editor that is about to open would decide rows. */
export async function currentDetails() {
  const row = table.current;
  pane.isAwaited = true;
  const details = await pane.ready.finally(() => (pane.isAwaited = false));
  return details && row === table.current ? details : null;
}

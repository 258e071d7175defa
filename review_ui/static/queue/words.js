// New words: their inflection tables, and what speakers said of them.
import { el, key } from "../dom.js";
import { chance, compareTags, counted, spelledOut } from "../wording.js";
import { heading } from "./sections.js";

const ROWS_IN_THE_PANE = 3;

export function formsTable({ stem, table: { columns, rows } }, language, most = Infinity) {
  const hasLabels = rows.some(([tags]) => tags.length);
  const form = (text, place, all) => {
    const parts = text.startsWith(stem) ? [stem, el("b", text.slice(stem.length))] : text;
    return el("span", parts, place < all.length - 1 && ",");
  };
  const head = columns.map((column) => el("th", { scope: "col" }, spelledOut([column])));
  const line = ([tags, cells]) => [
    hasLabels && el("th", { scope: "row" }, spelledOut(tags) || "plain"),
    cells.map((cell) => el("td", { lang: language }, cell.map(form))),
  ];
  const shown = rows.toSorted(([one], [other]) => compareTags(one, other)).slice(0, most);
  return el(
    "table.forms",
    columns[0] && el("thead", el("tr", hasLabels && el("td"), head)),
    el(
      "tbody",
      shown.map((row) => el("tr", line(row))),
    ),
  );
}

export function offerHead({ lemma, tags, paradigm, probability }, language, verdict = chance(probability)) {
  return el(
    "p.word-head",
    el("strong", { lang: language }, lemma),
    el("span.muted", spelledOut(tags)),
    el("code.muted", paradigm),
    el("span.muted", verdict),
  );
}

export const isDisputed = ({ yes, no }) => yes.length > 0 && no.length > 0;

export function newWords(words) {
  const buttons = [
    el("button.link", { "data-do": "paradigms" }, "Alternatives ", key("P")),
    el("button.link", { "data-do": "questions" }, "Questions ", key("Q")),
  ];
  return [heading(words.length > 1 ? "New words" : "New word", null, buttons), words.map(summary)];
}

function summary({ form, language, offers, answers, is_chosen }) {
  const used = offers.find((offer) => offer.is_used) ?? offers[0];
  if (!used) return el("p.notice", `No paradigm of the dictionary fits “${form}”.`);
  const speakers = new Set(answers.flatMap(({ yes, no, unsure }) => [...yes, ...no, ...unsure]));
  const disputed = answers.filter(isDisputed).map(({ about }) => `“${about}”`);
  const best = offers[0];
  return [
    el(
      "div.panel",
      offerHead(used, language, is_chosen ? "chosen" : undefined),
      formsTable(used, language, ROWS_IN_THE_PANE),
    ),
    disputed.length > 0 && el("p.notice", `Speakers disagree about ${disputed.join(", ")}.`),
    speakers.size > 0 &&
      best !== used &&
      el(
        "p.notice",
        `The answers point to ${best.paradigm}: ${best.samples.join(", ")}. It is used only if you choose it.`,
      ),
    speakers.size > 0 &&
      best === used &&
      !disputed.length &&
      el("p.muted", `${counted(speakers.size, "speaker")} answered, and this is still the likeliest.`),
  ];
}

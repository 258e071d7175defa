// The box in the pane that translates a typed sentence without and with the current row.
import { api } from "../api.js";
import { el, fill, key, marked } from "../dom.js";
import { differences } from "./differences.js";
import { heading, side } from "./sections.js";

// It stays from row to row, so that rivals can be tried on one sentence.
let typed = "";

export function sentenceBox(row) {
  const [from, to] = row.pair.split("-");
  const field = el("input", {
    id: "sentence",
    lang: from,
    dir: "auto",
    value: typed,
    maxlength: 2000,
    required: "",
    placeholder: `A sentence with “${row.source}”`,
    "aria-label": "A sentence to translate",
    oninput: () => (typed = field.value),
  });
  const result = el("div", { "aria-live": "polite" });
  let latest;

  function show({ before, after, reason }) {
    const [old, fresh] = differences(before, after ?? before);
    return [
      el(
        "dl.panel.sides",
        side("Without", to, marked(old, "mt")),
        after !== null && side("With", to, marked(fresh, "final")),
      ),
      (reason || after === before) && el("p.muted", reason ?? "The entry makes no difference here."),
    ];
  }

  async function translate(event) {
    event.preventDefault();
    fill(result, el("p.muted", "Translating…"));
    const asked = (latest = api("POST", `/suggestions/${row.id}/translations`, { text: field.value }));
    const shown = await asked.then(show, (error) => el("p.notice", error.message));
    if (asked === latest) fill(result, shown).scrollIntoView({ block: "nearest" });
  }

  return el(
    "section.sentence",
    heading("Try a sentence", null, key("B")),
    el("form", { autocomplete: "off", onsubmit: translate }, field, el("button", "Translate")),
    result,
  );
}

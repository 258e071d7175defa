// The dialog in which a coder enters an entry: typed, or picked from the words of a stored segment.
import { api } from "./api.js";
import { $, el, fill } from "./dom.js";
import { picker } from "./queue/picker.js";
import { heading, side } from "./queue/sections.js";
import { counted } from "./wording.js";

const FOUND = 5;
const dialog = $("#own-entry");
const form = $("form", dialog);
const fields = form.elements;
const [fault, saveButton] = [$(".fault", dialog), $(".primary", dialog)];
let picked, save, typing, searching;

/** `onSave` gets the function that sends the entry, and rejects if it is refused. `segment` is one of the API's. */
export function openOwnEntry(onSave, { pair = fields.pair.value, segment = null } = {}) {
  form.reset();
  [save, fields.pair.value] = [onSave, pair];
  fill(fault);
  choose(segment);
  dialog.showModal();
  if (segment) $(".picker [tabindex='0']", dialog)?.focus();
}

export function describeAdded({ batch, rows: [row], rivals }) {
  const words = `“${row.source} → ${row.target}”`;
  const clash = rivals.length ? ` “${rivals.join("”, “")}” is accepted too, and only one can hold.` : "";
  return (batch ? `Added ${words}.` : `${words} is accepted already.`) + clash;
}

function choose(segment) {
  searching = null;
  fill($("#own-found"));
  picked = segment && { document: segment.document, segment: segment.segment, source: [], final: [] };
  if (segment) fields.pair.value = segment.pair;
  const [from, to] = fields.pair.value.split("-");
  [fields.source.lang, fields.target.lang] = [from, to];
  api("POST", `/parsers/${fields.pair.value}`).catch(() => {});
  const words = (name, field) => {
    const onPick = (text, spans) => ([field.value, picked[name]] = [text, spans]);
    return picker({ text: segment[name], spans: [] }, 0, onPick, `The words of the ${field.name}`);
  };
  fill(
    $("#own-segment"),
    segment && [
      heading("Pick the words", `${segment.file}, segment ${segment.segment}`),
      el(
        "dl.panel.sides",
        side("Source", from, words("source", fields.source)),
        side("Final", to, words("final", fields.target)),
        segment.comment && side("Note", null, segment.comment),
      ),
    ],
  );
}

async function search() {
  const text = fields.text.value.trim();
  const query = new URLSearchParams({ text, pair: fields.pair.value, limit: FOUND });
  const asked = (searching = text && api("GET", `/segments?${query}`));
  const found = await asked;
  if (asked !== searching) return;
  if (!found) return fill($("#own-found"));
  const [from, to] = fields.pair.value.split("-");
  const take = (segment) => {
    choose(segment);
    $(".picker [tabindex='0']", dialog)?.focus();
  };
  const item = (segment) =>
    el(
      "li",
      el(
        "button",
        { type: "button", onclick: () => take(segment) },
        el("span", { lang: from }, segment.source),
        el("span.muted", { lang: to }, segment.final),
      ),
    );
  fill(
    $("#own-found"),
    found.total > 0 && el("ul.panel.lines.relatives", found.segments.map(item)),
    !found.total && el("p.muted", "No stored segment has that."),
    found.total > FOUND && el("p.hint", `The newest ${FOUND} of ${counted(found.total, "segment")}.`),
  );
}

fields.text.addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(() => search().catch((error) => fill(fault, error.message)), 200);
});
fields.source.addEventListener("input", () => picked && (picked.source = []));
fields.target.addEventListener("input", () => picked && (picked.final = []));
fields.pair.addEventListener("change", () => choose(null));
fields.cancel.addEventListener("click", () => dialog.close());

form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  if (event.target === fields.text) $("#own-found button")?.focus();
  else if (event.target.matches(".picker button, select")) form.requestSubmit();
  else return;
  event.preventDefault();
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (saveButton.disabled) return;
  const given = ["source", "target", "pair", "pos", "subject"].filter((name) => fields[name].value.trim());
  const asked = { ...Object.fromEntries(given.map((name) => [name, fields[name].value])), picked };
  const label = [...saveButton.childNodes];
  fill(fault);
  fill(saveButton, "Adding…").disabled = true;
  try {
    await save(() => api("POST", "/suggestions", asked).then((added) => (dialog.close(), added)));
  } catch (error) {
    fill(fault, error.message);
  } finally {
    fill(saveButton, label).disabled = false;
  }
});

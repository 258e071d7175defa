// Editing the current row, in the pane.
import { api } from "../api.js";
import { $, el, fill, key, marked } from "../dom.js";
import { ENTRY_TYPES } from "../wording.js";
import { change, decideChosen } from "./deciding.js";
import { currentDetails, pane } from "./pane.js";
import { picker } from "./picker.js";
import { heading, side } from "./sections.js";
import { moveTo, table, untick } from "./table.js";

const warmed = new Set();

export async function edit() {
  const details = await currentDetails();
  if (!details || pane.isEditing) return;
  const row = table.current;
  const [from, to] = row.pair.split("-");
  const [seen] = details.occurrences;
  if (!warmed.has(row.pair))
    api("POST", `/parsers/${row.pair}`).then(
      () => warmed.add(row.pair),
      () => {},
    );
  row.seen = row.version;
  untick();

  const text = (lang, value) => el("input", { lang, value, dir: "auto", maxlength: 300, autocapitalize: "none" });
  const began = { source: row.source, target: row.target_is_segment ? "" : row.target, entry_type: row.entry_type };
  const fields = {
    source: text(from, began.source),
    target: text(to, began.target),
    entry_type: el(
      "select",
      Object.entries(ENTRY_TYPES).map(([value, meaning]) => el("option", { value }, `${value}: ${meaning}`)),
    ),
  };
  fields.entry_type.value = began.entry_type;
  let picked = null;
  fields.target.addEventListener("input", () => (picked = null));
  const onPick = (words, spans) => ([fields.target.value, picked] = [words, spans.length ? spans : null]);
  const likeliest = seen && (seen.source.spans[0]?.[0] ?? 0) / seen.source.text.length;
  const words = seen && picker(seen.final, likeliest, onPick);
  const fault = el("p.fault", { role: "alert" });
  const saveButton = el("button.primary", "Save ", key("Enter"));

  async function save(thenAccept) {
    if (saveButton.disabled) return;
    const changed = Object.entries(fields).filter(([name, field]) => field.value !== began[name]);
    const asked = { ...Object.fromEntries(changed.map(([name, field]) => [name, field.value])), picked };
    fill(saveButton, "Saving…").disabled = true;
    try {
      const send = () => api("PATCH", `/suggestions/${row.id}`, { version: row.seen, ...asked });
      if (changed.length) await change([row], send, ({ rows }) => `Edited “${rows[0].source}”.`);
      if (table.current !== row) return;
      moveTo(row);
      if (thenAccept) decideChosen("accept");
    } catch (error) {
      const now = `It is now ${row.status}, as “${row.source} → ${row.target}”. Save again to change it all the same.`;
      fill(fault, error.message, error.status === 409 && ` ${now}`);
      fill(saveButton, "Save ", key("Enter")).disabled = false;
    }
  }

  const keys = (event) => {
    const isOnButton = event.target.matches(".buttons button");
    if (event.key === "Escape") moveTo(row);
    else if (event.key === "Enter" && !isOnButton && !event.isComposing) save(event.ctrlKey || event.metaKey);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const form = el(
    "form.editor.stack",
    {
      "aria-label": "Edit the suggestion",
      onkeydown: keys,
      onsubmit: (event) => (event.preventDefault(), save(false)),
    },
    el("h2", row.target_is_segment ? "Pick the target’s words" : "Edit the suggestion"),
    el(
      "div.fields",
      el("label.field", "Source", fields.source),
      el("label.field", "Target", fields.target),
      el("label.field", "Type", fields.entry_type),
    ),
    seen &&
      el(
        "section",
        heading("In context", `${seen.file}, segment ${seen.segment}`),
        el("dl.panel.sides", side("Source", from, marked(seen.source, "source")), side("Final", to, words)),
        el(
          "p.hint",
          "Click or drag over the final’s words, or use ",
          key("←"),
          " ",
          key("→"),
          " and ",
          key("Space"),
          ".",
        ),
      ),
    fault,
    el(
      "div.buttons",
      saveButton,
      el("button", { type: "button", onclick: () => save(true) }, "Save and accept ", key("Ctrl Enter")),
      el("button.quiet", { type: "button", onclick: () => moveTo(row) }, "Cancel ", key("Esc")),
    ),
  );
  pane.isEditing = $("#actions").hidden = true;
  $(".queue-layout").classList.add("shows-pane");
  fill($("#detail"), form).scrollTop = 0;
  if (row.target_is_segment && words) $("[tabindex='0']", words)?.focus();
  else (fields.target.select(), fields.target.focus());
}

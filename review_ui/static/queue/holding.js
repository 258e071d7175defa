// Saying where rows hold, and trying a row that the trial passed over.
import { api } from "../api.js";
import { complain, tell } from "../toasts.js";
import { counted } from "../wording.js";
import { change } from "./deciding.js";
import { nextSubject, subjects, whereItHolds } from "./grounds.js";
import { pane, show } from "./pane.js";
import { table, update } from "./table.js";

let isTrying = false;
const showAgain = (rows) => rows.includes(table.current) && !pane.isEditing && show(table.current);

/** The ticked rows, or else the current one, go to the subject that is next for the first of them. */
export function hold() {
  if (!subjects.length) return tell("No job has a subject yet, so every entry holds everywhere.");
  if (table.isAllTicked && table.ticked.size < table.total) return tell("Select the rows one by one for this.");
  const rows = table.ticked.size ? [...table.ticked] : [table.current].filter(Boolean);
  if (!rows.length) return;
  let subject;
  const send = () => {
    subject = nextSubject(rows[0]);
    return api("POST", "/holdings", { rows: rows.map(({ id, seen }) => ({ id, version: seen })), subject });
  };
  const what = rows.length > 1 ? counted(rows.length, "suggestion") : `“${rows[0].source}”`;
  change(rows, send, () => `Made ${what} hold ${whereItHolds({ subject })}.`)
    .catch(complain)
    .finally(() => showAgain(rows));
}

export async function tryRow() {
  const row = table.current;
  if (!row || isTrying) return;
  isTrying = true;
  tell(`Trying “${row.source}”…`);
  try {
    update(await api("POST", `/suggestions/${row.id}/trial`));
    tell(`Tried “${row.source}”.`);
    showAgain([row]);
  } catch (error) {
    complain(error);
  }
  isTrying = false;
}

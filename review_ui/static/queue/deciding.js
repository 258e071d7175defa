// Changes go to the server one at a time and in order, while the coder moves on.
// A row is faint until the server has confirmed it, and only then does the page say that it is done.
import { api } from "../api.js";
import { $, fill } from "../dom.js";
import { complain, tell } from "../toasts.js";
import { counted, number } from "../wording.js";
import * as filters from "./filters.js";
import { pane, show } from "./pane.js";
import { draw, load, moveOn, moveTo, summarise, table, untick, update } from "./table.js";

const STATUS_AFTER = { accept: "accepted", reject: "rejected", reopen: "pending" };
const DONE = { accept: "Accepted", reject: "Rejected", reopen: "Reopened" };
const UNDOS_KEPT = 200;
const undoable = JSON.parse(sessionStorage.undoable ?? "[]");
let line = Promise.resolve();
let unsaved = 0;

addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

function inTurn(work) {
  unsaved++;
  const done = line.then(work).finally(() => {
    unsaved--;
    summarise();
  });
  line = done.catch(() => {});
  return done;
}

/** `send` gives the API's result, and `describe` puts it in words. After a conflict, `rows` are shown as they now stand. */
export function change(rows, send, describe, { reloads = false } = {}) {
  return inTurn(async () => {
    try {
      const result = await send();
      result.rows.forEach(acknowledge);
      if (result.batch) keep([...undoable, { batch: result.batch, said: describe(result), reloads }]);
      if (reloads) await load();
      tell(
        result.batch || result.rows.length ? describe(result) + leftAlone(result) : `Nothing changed.${leftAlone(result)}`,
        result.batch && "Undo",
        undo,
      );
    } catch (error) {
      if (error.status === 409)
        await Promise.all(rows.map(({ id }) => api("GET", `/suggestions/${id}`).then(({ row }) => acknowledge(row))));
      throw error;
    }
  });
}

/** wanted: [row, action] pairs, which are undone as one. */
export function decide(wanted, said) {
  const rows = wanted.map(([row]) => row);
  for (const [row, action] of wanted) {
    if (row.node) draw(Object.assign(row, { saving: STATUS_AFTER[action] }));
  }
  const send = () =>
    api("POST", "/decisions", { rows: wanted.map(([row, action]) => ({ id: row.id, version: row.seen, action })) });
  change(rows, send, said)
    .catch((error) => complain(error.status ? error : new Error(`“${rows[0].source}” was not saved. ${error.message}`)))
    .finally(() => {
      for (const row of rows.filter(({ node }) => node)) draw(Object.assign(row, { saving: null }));
      if (rows.includes(table.current) && !pane.isEditing) show(table.current);
    });
}

/** The ticked rows, or else the current one. */
export function decideChosen(action) {
  if (table.isAllTicked) return decideAll(action).catch(complain);
  if (table.ticked.size) {
    decide(
      [...table.ticked].map((row) => [row, action]),
      ({ changed }) => `${DONE[action]} ${counted(changed, "suggestion")}.`,
    );
    untick();
    return table.current.node.focus();
  }
  const row = table.current;
  if (!row) return;
  decide([[row, action]], () => `${DONE[action]} “${row.source}”.`);
  if (action !== "reopen") moveOn();
}

export function acceptOver(row, rivals) {
  const others = rivals.map((rival) => [table.byId.get(rival.id) ?? { ...rival, seen: rival.version }, "reject"]);
  decide(
    [[row, "accept"], ...others],
    () => `Accepted “${row.source}” and rejected ${counted(rivals.length, "rival")}.`,
  );
  moveOn();
}

/** The view is opened anew, so that the coder agrees to the very rows that are counted. */
async function decideAll(action) {
  const { view, total } = await inTurn(() => api("GET", `/suggestions?${filters.query()}&limit=0`));
  const [dialog, verb] = [$("#confirm"), action[0].toUpperCase() + action.slice(1)];
  fill($("h2", dialog), `${verb} ${counted(total, "suggestion")}?`);
  fill($(".primary", dialog), `${verb} all`);
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((closed) => dialog.addEventListener("close", closed, { once: true }));
  if (dialog.returnValue !== "yes") return;
  tell("Saving…");
  const said = ({ changed }) => `${DONE[action]} ${counted(changed, "suggestion")}.`;
  await change([], () => api("POST", `/views/${view}/decisions`, { action }), said, { reloads: true });
}

export function undo() {
  inTurn(async () => {
    const last = undoable.at(-1);
    if (!last) return tell("There is nothing to undo.");
    const result = await api("POST", "/undo", { batch: last.batch }).catch((error) => {
      if (error.status < 500) keep(undoable.slice(0, -1));
      throw error;
    });
    keep(undoable.slice(0, -1));
    const [first] = result.rows.map(acknowledge);
    if (last.reloads || !first) await load(result.rows[0].id);
    else moveTo(first);
    tell(`Undone: ${last.said[0].toLowerCase()}${last.said.slice(1)}${leftAlone(result)}`);
  }).catch(complain);
}

function acknowledge(fields) {
  const row = update(fields);
  return row && Object.assign(row, { seen: row.version });
}

function keep(changes) {
  undoable.splice(0, Infinity, ...changes.slice(-UNDOS_KEPT));
  sessionStorage.undoable = JSON.stringify(undoable);
}

const leftAlone = ({ skipped }) =>
  skipped ? ` Left alone, since someone changed them meanwhile: ${number(skipped)}.` : "";

// The queue page: every command, whether a key or a button gives it.
import { $ } from "../dom.js";
import { describeAdded, openOwnEntry } from "../own-entry.js";
import { dismiss } from "../toasts.js";
import { acceptOver, change, decideChosen, undo } from "./deciding.js";
import { edit } from "./editor.js";
import * as filters from "./filters.js";
import { hold, tryRow } from "./holding.js";
import { listen } from "./keys.js";
import { currentDetails, pane, show } from "./pane.js";
import { openParadigms } from "./paradigms.js";
import { load, moveBy, moveOn, moveTo, table, tick, tickAll, untick } from "./table.js";

const PAGE = 15;
const showPane = (isShown) => $(".queue-layout").classList.toggle("shows-pane", isShown);
const toRows = () => (table.current ? table.current.node.focus() : document.activeElement.blur());

function tickAlong(steps) {
  if (!table.current) return;
  const from = table.current;
  moveBy(steps);
  tick([from, table.current], true);
}

async function addEntry(send) {
  let added;
  await change([], async () => (added = await send()), describeAdded);
  await pane.goTo(added.rows[0]);
}

const commands = {
  // A whole segment is no entry, so accepting one begins with picking its words.
  accept: () => (table.current?.target_is_segment && !table.ticked.size ? edit() : decideChosen("accept")),
  reject: () => decideChosen("reject"),
  reopen: () => decideChosen("reopen"),
  async acceptOver() {
    const details = await currentDetails();
    // Another subject's target is no rival to settle.
    const rivals = details?.relatives
      .filter(({ relation, status }) => relation === "rival" && status === "pending")
      .filter(({ subject, folded_under }) => subject === details.row.subject || folded_under === details.row.id);
    if (rivals?.length && !table.current.target_is_segment && !table.ticked.size) acceptOver(table.current, rivals);
    else if (details) commands.accept();
  },
  hold,
  tryRow,
  skip: moveOn,
  undo,
  edit,
  add: () => openOwnEntry(addEntry, { pair: table.current?.pair }),
  async sentence() {
    if (!(await currentDetails())) return;
    showPane(true);
    $("#sentence")?.select();
  },
  paradigms: () => openParadigms(false),
  questions: () => openParadigms(true),
  nextOccurrence: () => pane.turn(1),
  previousOccurrence: () => pane.turn(-1),
  read() {
    showPane(true);
    $("#detail").focus();
  },
  down: () => moveBy(1),
  up: () => moveBy(-1),
  pageDown: () => moveBy(PAGE),
  pageUp: () => moveBy(-PAGE),
  first: () => moveBy(-Infinity),
  last: () => moveBy(Infinity),
  tick: () => table.current && tick([table.current], !table.ticked.has(table.current)),
  tickDown: () => tickAlong(1),
  tickUp: () => tickAlong(-1),
  selectAll() {
    tickAll();
    toRows();
  },
  escape() {
    if (document.activeElement.matches("body, #rows *, #bulk *")) untick();
    if (pane.isEditing) show(table.current);
    showPane(false);
    dismiss();
    toRows();
  },
  search: () => filters.focus("text"),
  filter: () => filters.focus("status"),
  sort: () => filters.focus("sort"),
  reverse: filters.reverse,
  clear: () => filters.set({}).then(toRows),
  switchList: () => filters.switchList().then(toRows),
  reload: () => load(0),
  help: () => $("#help").showModal(),
};

let remembering;
table.onMove = (row) => {
  show(row);
  if (!row) showPane(false);
  // Browsers refuse to rewrite the address as often as a held key would have them.
  clearTimeout(remembering);
  remembering = setTimeout(() => filters.rememberRow(table.current === table.rows[0] ? null : table.current?.id), 300);
};

pane.goTo = async ({ id, source }) => {
  if (!table.byId.has(id)) await filters.set({ text: source, status: "any" });
  if (table.byId.has(id)) moveTo(table.byId.get(id));
};

$("#rows").addEventListener("click", (event) => {
  const row = table.byId.get(Number(event.target.closest("tr")?.dataset.id));
  if (!row) return;
  if (event.shiftKey) {
    const [from, to] = [table.current, row].map((each) => table.rows.indexOf(each)).sort((a, b) => a - b);
    tick(table.rows.slice(from, to + 1), true);
    getSelection().removeAllRanges();
  } else if (event.target.closest(".tick")) tick([row], !table.ticked.has(row));
  else showPane(true);
  moveTo(row);
});
$("#tick-all").addEventListener("change", ({ target }) => (target.checked ? tickAll() : untick()));

document.addEventListener("click", (event) => commands[event.target.closest("[data-do]")?.dataset.do]?.());
listen(
  (command) => commands[command](),
  () => pane.isEditing || pane.isAwaited,
);
filters.watch(load, toRows);

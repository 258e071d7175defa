// The line that says how many rows wait behind the short list, and how much of the saving is decided.
import { api } from "../api.js";
import { $, el, fill } from "../dom.js";
import { counted, number, percent } from "../wording.js";
import * as filters from "./filters.js";

let asking;
let looks = 0;

export function showStanding() {
  clearTimeout(asking);
  asking = setTimeout(async () => {
    const look = ++looks;
    // The rows themselves say so if the server has gone.
    const found = await api("GET", `/short-list?${filters.query()}`).catch(() => null);
    if (found && look === looks) draw(found);
  }, 150);
}

function draw({ short, behind, folded, decided_share: share }) {
  const isShort = filters.isShortList();
  const other = isShort ? behind : short;
  const title = isShort && folded ? `${number(folded)} of them are folded under another row` : null;
  const waiting = `${number(behind)} more ${behind === 1 ? "waits" : "wait"} behind`;
  const words = isShort ? waiting : `${number(short)} on the short list`;
  fill($("#behind"), other > 0 && el("button.link", { "data-do": "switchList", title }, words));
  fill(
    $("#saving"),
    share !== null && [
      el("progress", { max: 1, value: share, "aria-hidden": true }),
      `Decided rows hold ${percent(share)} of the expected saving`,
    ],
  );
  if (isShort && !short && behind && !$("#empty").hidden)
    fill(
      $("#empty"),
      el("strong", filters.isFiltered() ? "Nothing on the short list matches" : "The short list is empty"),
      el("p", el("button.link", { "data-do": "switchList" }, `Show the ${counted(behind, "other suggestion")}`)),
    );
}

// The translators' comments, each a step from an entry.
import { api } from "./api.js";
import { $, el, empty, fill } from "./dom.js";
import { describeAdded, openOwnEntry } from "./own-entry.js";
import { side } from "./queue/sections.js";
import { complain, tell } from "./toasts.js";
import { counted } from "./wording.js";

const [form, list] = [$("#comment-filters"), $("#comments")];
let latest, typing;

async function load(offset = 0) {
  const filters = [...new FormData(form)].filter(([, value]) => value.trim());
  const query = new URLSearchParams([...filters, ["commented", true], ["offset", offset]]);
  const asked = (latest = api("GET", `/segments?${query}`));
  const { total, segments } = await asked;
  if (asked !== latest) return;
  if (!offset) fill(list);
  list.append(...segments.map(item));
  fill($("#count"), total > 0 && `${counted(total, "comment")}, the newest job first`);
  const advice = filters.length
    ? ["Nothing matches"]
    : ["There are no comments", "They come from a job’s column of comments or feedback, or from an XLIFF file’s notes."];
  fill($("#empty"), empty(...advice)).hidden = total > 0;
  $("#more").hidden = list.children.length >= total;
}

function item(segment) {
  const [from, to] = segment.pair.split("-");
  const added = el("p.chips");
  const save = async (send) => {
    const result = await send();
    const [row] = result.rows;
    const address = `/?${new URLSearchParams({ text: row.source, status: "any", row: row.id })}`;
    const link = el("a.chip.accepted", { href: address }, `${row.source} → ${row.target}`);
    const undo = async () => {
      await api("POST", "/undo", { batch: result.batch });
      link.remove();
      tell(`Undone: added “${row.source} → ${row.target}”.`);
    };
    added.append(link);
    tell(describeAdded(result), result.batch && "Undo", () => undo().catch(complain));
  };
  const where = [`${segment.file}, segment ${segment.segment}`, segment.subject].filter(Boolean).join(" · ");
  return el(
    "li.panel.comment",
    el(
      "header",
      el("div", el("p", el("strong", { dir: "auto" }, segment.comment)), el("p.where", where), added),
      el("button", { onclick: () => openOwnEntry(save, { segment }) }, "New entry"),
    ),
    el(
      "dl.sides",
      side("Source", from, segment.source),
      segment.mt && side("MT", to, segment.mt),
      side("Final", to, segment.final),
    ),
  );
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(() => load().catch(complain), 200);
});
$("#more").addEventListener("click", () => load(list.children.length).catch(complain));
load().catch(complain);

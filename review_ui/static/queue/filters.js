// The filters and the order, which live in the URL under the API's own names.
import { $ } from "../dom.js";

const form = $("#filters");
const fields = [...form.elements];
const narrowing = fields.filter(({ name }) => !["sort", "reverse", "part"].includes(name));
const { part } = form.elements;
const HIGHEST_FIRST = new Set(["corpus_frequency", "document_frequency", "confidence", "trial"]);
let changed;

export const query = () =>
  new URLSearchParams(fields.filter(({ value }) => value.trim()).map(({ name, value }) => [name, value]));
export const isFiltered = () => narrowing.some(({ value }) => value);
export const isShortList = () => part.value === "short";
/** The page opens on the short list, while a link with filters means all the rows that match. */
const usualPart = () => (isFiltered() ? "all" : "short");
export const isSorted = () => Boolean(form.elements.sort.value);
export const focus = (name) => form.elements[name].focus();
export const rowInAddress = () => Number(new URLSearchParams(location.search).get("row"));

/** Replaces the filters, and keeps the order. */
export function set(values) {
  for (const field of narrowing) field.value = values[field.name] ?? "";
  part.value = usualPart();
  return apply();
}

export function switchList() {
  part.value = isShortList() ? "behind" : "short";
  if (isShortList()) form.elements.status.value = "";
  return apply();
}

function inAddress() {
  const address = query();
  if (part.value === usualPart()) address.delete("part");
  return address;
}

export function rememberRow(id) {
  const address = inAddress();
  if (id) address.set("row", id);
  history.replaceState(null, "", `/?${address}`.replace(/\?$/, ""));
}

export function watch(onChange, onEnter) {
  changed = onChange;
  let typing;
  for (const field of fields) {
    // A menu that kept the focus after a click would take the next "a" for "Accepted".
    let isClicked = false;
    field.addEventListener("pointerdown", () => (isClicked = field.matches("select")));
    field.addEventListener("blur", () => (isClicked = false));
    field.addEventListener("input", () => {
      if (isClicked) field.blur();
      if (field.name === "sort") form.elements.reverse.value = "";
      // Someone who looks for a word, or for decided rows, wants them wherever they are.
      if (["text", "status"].includes(field.name) && field.value && isShortList()) part.value = "all";
      clearTimeout(typing);
      typing = setTimeout(() => apply(field.name === "text"), field.matches("input") ? 150 : 0);
    });
    field.addEventListener("keydown", async (event) => {
      if (event.key !== "Enter" || !field.matches("input")) return;
      event.preventDefault();
      clearTimeout(typing);
      await apply(true);
      onEnter();
    });
  }
  for (const button of document.querySelectorAll("[data-sort]"))
    button.addEventListener("click", () => sortBy(button.dataset.sort));
  addEventListener("popstate", readAddress);
  readAddress();
}

export function reverse() {
  if (!isSorted()) return;
  form.elements.reverse.value = form.elements.reverse.value ? "" : "true";
  apply();
}

/** Once, then reversed, then the queue's own order again. */
function sortBy(name) {
  const { sort, reverse } = form.elements;
  if (sort.value !== name) [sort.value, reverse.value] = [name, ""];
  else [sort.value, reverse.value] = reverse.value ? ["", ""] : [name, "true"];
  apply();
}

function readAddress() {
  const address = new URLSearchParams(location.search);
  for (const field of fields) {
    field.value = address.get(field.name) ?? "";
    if (field.selectedIndex < 0) field.selectedIndex = 0;
  }
  if (!address.has("part")) part.value = usualPart();
  decorate();
  changed();
}

/** Typing makes one step in the browser's history, not one for each letter. */
function apply(isTyped = false) {
  const goesOn = isTyped && new URLSearchParams(location.search).has("text");
  history[goesOn ? "replaceState" : "pushState"](null, "", `/?${inAddress()}`);
  decorate();
  return changed();
}

function decorate() {
  const { sort, reverse } = form.elements;
  for (const field of narrowing) field.classList.toggle("is-set", Boolean(field.value));
  for (const button of document.querySelectorAll("[data-sort]")) {
    const isDescending = HIGHEST_FIRST.has(sort.value) !== Boolean(reverse.value);
    button.parentNode.ariaSort = button.dataset.sort !== sort.value ? null : isDescending ? "descending" : "ascending";
  }
}

// Brief messages, which a screen reader also speaks.
import { $, el, fill } from "./dom.js";

let fading;

export function tell(message, label, action) {
  const button = label && el("button.link", { onclick: action }, label);
  fill($("#status"), el("div.toast", el("span", message), button));
  clearTimeout(fading);
  fading = setTimeout(() => fill($("#status")), 5000);
}

/** It stays until it is dismissed, since the coder may be several rows on by the time that it comes. */
export function complain(error, label = "Dismiss") {
  fill($("#status"));
  fill($("#alert"), el("div.toast", el("span", error.message), el("button.link", { onclick: dismiss }, label)));
}

export function dismiss() {
  fill($("#alert"));
}

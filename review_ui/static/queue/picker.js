// Picking words of a sentence, adjacent or not, with the mouse or the keys.
import { el } from "../dom.js";

const WORD = /[\p{L}\p{N}\p{M}]+(?:[-'’][\p{L}\p{N}\p{M}]+)*/gu;

/** `likeliest` is how far along to start, from 0 to 1. `onPick` gets the picked text and its spans in code points. */
export function picker({ text, spans }, likeliest, onPick, label = "The words of the target") {
  const words = [...text.matchAll(WORD)].map((found) => {
    const start = [...text.slice(0, found.index)].length;
    const end = start + [...found[0]].length;
    const isPicked = spans.some(([from, to]) => from < end && start < to);
    return { start, end, node: el("button", { type: "button", tabindex: -1, "aria-pressed": isPicked }, found[0]) };
  });
  const letters = [...text];
  const isPicked = (word) => word.node.ariaPressed === "true";
  const first = words.findIndex(isPicked);
  let at = first < 0 ? Math.min(Math.floor(likeliest * words.length), words.length - 1) : first;
  let painting = null;

  function moveTo(place) {
    words[at].node.tabIndex = -1;
    at = Math.min(Math.max(place, 0), words.length - 1);
    words[at].node.tabIndex = 0;
    words[at].node.focus();
  }

  function set(from, to, state) {
    for (const word of words.slice(Math.min(from, to), Math.max(from, to) + 1)) word.node.ariaPressed = state;
    const runs = [];
    words.forEach((word, place) => {
      if (isPicked(word)) runs.push([place > 0 && isPicked(words[place - 1]) ? runs.pop()[0] : word.start, word.end]);
    });
    onPick(runs.map((run) => letters.slice(...run).join("")).join(" "), runs);
  }

  words.forEach((word, place) => {
    word.node.addEventListener("mousedown", () => {
      painting = !isPicked(word);
      set(place, place, painting);
      moveTo(place);
    });
    word.node.addEventListener("mouseenter", ({ buttons }) => {
      if (!buttons) painting = null;
      if (painting === null) return;
      set(at, place, painting);
      moveTo(place);
    });
    // A click with no mouse comes from the space bar or a screen reader.
    word.node.addEventListener("click", ({ detail }) => detail === 0 && set(place, place, !isPicked(word)));
  });

  function keys(event) {
    const from = at;
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: words.length }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    moveTo(to);
    if (event.shiftKey) set(from, at, true);
  }

  if (words.length) words[at].node.tabIndex = 0;
  const pieces = words.map((word, place) => [
    letters.slice(words[place - 1]?.end ?? 0, word.start).join(""),
    word.node,
  ]);
  const group = { role: "toolbar", "aria-label": label, onkeydown: keys };
  return el("div.picker", group, pieces, letters.slice(words.at(-1)?.end ?? 0).join(""));
}

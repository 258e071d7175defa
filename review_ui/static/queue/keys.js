// The keys, and the overlay that lists them.
import { $, el, fill, isTyping } from "../dom.js";

// [command, what it does, its keys as the browser names them]
const KEYS = {
  Decide: [
    ["accept", "Accept", "a"],
    ["reject", "Reject", "r"],
    ["acceptOver", "Accept, and reject its rivals", "A"],
    ["hold", "Hold everywhere, or in one subject", "h"],
    ["skip", "Skip", "s"],
    ["reopen", "Reopen", "o"],
    ["add", "Enter an entry of your own", "i"],
    ["undo", "Undo", "u"],
  ],
  "Look closer": [
    ["edit", "Edit, or pick the target’s words", "e"],
    ["paradigms", "Other paradigms for a new word", "p"],
    ["questions", "Questions about a new word", "q"],
    ["sentence", "Try a sentence in the engine", "b"],
    ["tryRow", "Try it in the engine", "y"],
    ["nextOccurrence", "Next occurrence", "n"],
    ["previousOccurrence", "Previous occurrence", "N"],
    ["read", "Go to the evidence", "Enter"],
  ],
  "Move and select": [
    ["down", "Next row", "j", "ArrowDown"],
    ["up", "Previous row", "k", "ArrowUp"],
    ["tick", "Select the row", "x", " "],
    ["tickDown", "Select downwards", "J", "Shift ArrowDown"],
    ["tickUp", "Select upwards", "K", "Shift ArrowUp"],
    ["selectAll", "Select all that match", "*"],
    ["escape", "Back to the rows, or select none", "Escape"],
  ],
  "Change the view": [
    ["search", "Search", "/"],
    ["filter", "Go to the filters", "f"],
    ["switchList", "The short list, or the rows behind it", "l"],
    ["clear", "Clear the filters", "c"],
    ["sort", "Sort by…", "t"],
    ["reverse", "Reverse the order", "T"],
    ["reload", "Fetch the newest order", "g"],
    ["help", "These keys", "?"],
  ],
};
const UNLISTED = { PageDown: "pageDown", PageUp: "pageUp", Home: "first", End: "last" };
const REPEATING = new Set(["down", "up", "skip", "tickDown", "tickUp", "pageDown", "pageUp"]);
const NAMES = { ArrowDown: "↓", ArrowUp: "↑", " ": "Space", Escape: "Esc" };

const bound = Object.values(KEYS)
  .flat()
  .flatMap(([command, , ...keys]) => keys.map((key) => [key, command]));
const commandOf = { ...Object.fromEntries(bound), ...UNLISTED };

/** Caps Lock must not turn "accept" into "accept, and reject its rivals", so under it a letter goes by Shift alone. */
function nameOf(event) {
  const { key, shiftKey } = event;
  if (event.getModifierState("CapsLock") && /^[a-z]$/i.test(key))
    return shiftKey ? key.toUpperCase() : key.toLowerCase();
  return shiftKey && key.startsWith("Arrow") ? `Shift ${key}` : key;
}

export function listen(run, isPaused) {
  document.addEventListener("keydown", (event) => {
    const name = nameOf(event);
    const command = commandOf[name];
    if (!command || $("dialog[open]") || (isTyping(event) && name !== "Escape")) return;
    const isLetter = name.length === 1 && name !== " ";
    if (isLetter && (localStorage.noSingleKeys || isPaused())) return;
    // Elsewhere these keys press the button that has the focus, or scroll the pane.
    const ours = name === "Enter" || name === " " ? "body, #rows *" : ":not(#detail, #detail *)";
    if (!isLetter && name !== "Escape" && !event.target.matches(ours)) return;
    event.preventDefault();
    if (!event.repeat || REPEATING.has(command)) run(command);
  });
}

function shown(name) {
  if (/^[A-Z]$/.test(name)) return `⇧${name}`;
  const [, shift, rest] = name.match(/^(Shift )?(.+)$/);
  return (shift ? "⇧" : "") + (NAMES[rest] ?? (rest.length === 1 ? rest.toUpperCase() : rest));
}

const line = ([, purpose, ...keys]) =>
  el(
    "div",
    el("dt", purpose),
    el(
      "dd",
      keys.map((name) => el("kbd", shown(name))),
    ),
  );
fill(
  $("#key-list"),
  Object.entries(KEYS).map(([title, keys]) => el("section", el("h3", title), el("dl", keys.map(line)))),
);

$("#single-keys").checked = !localStorage.noSingleKeys;
$("#single-keys").addEventListener("change", ({ target }) => {
  if (target.checked) localStorage.removeItem("noSingleKeys");
  else localStorage.noSingleKeys = "yes";
});

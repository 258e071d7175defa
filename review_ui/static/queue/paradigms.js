// The dialog in which a coder compares a new word's paradigms, answers questions, and chooses.
import { api } from "../api.js";
import { ANSWER_KEYS, question, reply } from "../asking.js";
import { $, el, fill, isTyping, key } from "../dom.js";
import { complain, tell } from "../toasts.js";
import { chance, spelledOut } from "../wording.js";
import { change } from "./deciding.js";
import { currentDetails } from "./pane.js";
import { heading } from "./sections.js";
import { moveTo, table } from "./table.js";
import { formsTable, isDisputed, offerHead } from "./words.js";

const dialog = $("#paradigms");
const asked = el("p", { "aria-live": "polite" });
let state;

export async function openParadigms(isAsking) {
  const details = await currentDetails();
  if (!details) return;
  if (!details.new_words.length) return tell("This suggestion has no new word.");
  state = { row: table.current, word: 0, offer: null, prompt: null, isBusy: false };
  await refresh(isAsking ? begin : () => null);
  if (!state.words || state.row !== table.current) return;
  dialog.showModal();
  focusOffer();
}

const address = () => `/suggestions/${state.row.id}/words`;
const begin = () => api("POST", `${address()}/${state.word}/interview`);
const focusOffer = () => $(".offers [aria-current=true]", dialog)?.focus();

async function refresh(nextPrompt) {
  if (state.isBusy) return;
  state.isBusy = true;
  try {
    state.prompt = await nextPrompt();
    state.words = await api("GET", address());
    state.offer = state.prompt
      ? 0
      : Math.max(
          state.words[state.word].offers.findIndex((offer) => offer.is_used),
          0,
        );
    draw();
  } catch (error) {
    dialog.close();
    complain(error);
  } finally {
    state.isBusy = false;
  }
}

function look(place) {
  if (!state.words[state.word].offers[place]) return;
  state.offer = place;
  draw();
}

function nextWord() {
  if (state.isBusy) return;
  state.word = (state.word + 1) % state.words.length;
  refresh(state.prompt ? begin : () => null);
}

function say(said) {
  if (said === "back" ? state.prompt?.answered : state.prompt?.question) refresh(() => reply(state.prompt, said));
}

function choose() {
  const { row, word, words, offer } = state;
  const { stem, paradigm } = words[word].offers[offer];
  const send = () => api("PUT", `/suggestions/${row.id}/words/${word}/paradigm`, { version: row.seen, stem, paradigm });
  dialog.close();
  change([row], send, () => `Chose ${paradigm} for “${words[word].form}”.`)
    .catch(complain)
    .finally(() => table.current === row && moveTo(row));
}

function draw() {
  const { form, language, offers, answers, is_chosen } = state.words[state.word];
  const offer = offers[state.offer];
  const item = ({ lemma, tags, paradigm, probability, samples, is_used }, place) => {
    const button = el(
      "button",
      { "aria-current": place === state.offer, onclick: () => look(place) },
      key(place + 1),
      el(
        "span",
        el("strong", { lang: language }, lemma),
        ` ${spelledOut(tags)} `,
        el("code", paradigm),
        is_used && el("span.chip.accepted", is_chosen ? "chosen" : "first guess"),
      ),
      el("span.muted", chance(probability)),
      el("span.samples", { lang: language }, samples.join(", ")),
    );
    return el("li", button);
  };
  const other = state.words.length > 1 && el("button.quiet", { onclick: nextWord }, "Next word ", key("W"));
  const close = el("button.quiet", { onclick: () => dialog.close() }, "Close ", key("Esc"));
  fill(
    dialog,
    el(
      "div.dialog-head",
      el("h2", { id: "paradigms-title" }, "How does ", el("span", { lang: language }, `“${form}”`), " inflect?"),
      el("div", other, close),
    ),
    offer
      ? el(
          "div.choosing",
          el("div", asking(), el("ul.panel.lines.offers", offers.map(item)), tallies(answers, language)),
          el(
            "div",
            el(
              "div.panel.full",
              { tabindex: 0, role: "group", "aria-label": "Its forms" },
              offerHead(offer, language),
              formsTable(offer, language),
            ),
            el("button.primary", { onclick: choose }, "Use this paradigm ", key("Enter")),
          ),
        )
      : el("p.notice", "No paradigm of the dictionary fits this word."),
  );
  focusOffer();
}

function asking() {
  const { prompt } = state;
  if (!prompt) return el("button", { onclick: () => refresh(begin) }, "Answer questions about it ", key("Q"));
  const button = (said, label, letter) => el("button", { onclick: () => say(said) }, `${label} `, key(letter));
  const answers = prompt.question && [
    button("yes", "Yes", "Y"),
    button("no", "No", "N"),
    button("unsure", "Don’t know", "D"),
  ];
  fill(asked, prompt.question ? question(prompt) : "It is clear enough: there is nothing more to ask.");
  return el("div.panel.asking", asked, el("div.buttons", answers, prompt.answered > 0 && button("back", "Back", "B")));
}

function tallies(answers, language) {
  const item = (tally) => {
    const said = [
      ["yes", tally.yes],
      ["no", tally.no],
      ["don’t know", tally.unsure],
    ].filter(([, who]) => who.length);
    const words = said.map(([answer, who]) => `${answer}: ${who.join(", ")}`).join(" · ");
    return el(
      "li",
      el("strong", { lang: language }, tally.about),
      " ",
      el("span.muted", words),
      " ",
      isDisputed(tally) && el("span.chip.warn", "they disagree"),
    );
  };
  return answers.length > 0 && [heading("What speakers said"), el("ul.panel.lines", answers.map(item))];
}

dialog.addEventListener("keydown", (event) => {
  if (isTyping(event)) return;
  const letter = event.key.toLowerCase();
  const steps = { j: 1, arrowdown: 1, k: -1, arrowup: -1 }[letter];
  if (letter.length === 1 && localStorage.noSingleKeys) return;
  if (/^[1-9]$/.test(letter)) look(letter - 1);
  else if (steps && !event.target.matches(".full")) look(state.offer + steps);
  else if (letter in ANSWER_KEYS) say(ANSWER_KEYS[letter]);
  else if (letter === "q") refresh(begin);
  else if (letter === "w") nextWord();
  else if (letter === "enter" && event.target.matches(".offers [aria-current=true]")) choose();
  else return;
  event.preventDefault();
  event.stopPropagation();
});

dialog.addEventListener("close", () => state.prompt && table.current && moveTo(table.current));

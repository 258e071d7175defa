// The speaker's page: one word, one question at a time.
import { api } from "./api.js";
import { ANSWER_KEYS, question, reply } from "./asking.js";
import { $, empty, fill, isTyping, marked } from "./dom.js";
import { complain, dismiss, tell } from "./toasts.js";
import { counted, languageName } from "./wording.js";

const language = $("#language");
let prompt = null;
let isBusy = false;

const nextWord = () => (language.value ? api("POST", "/interviews", { language: language.value }) : null);

async function step(work) {
  if (isBusy) return;
  $("#asking").ariaBusy = isBusy = true;
  try {
    // Another tab may have answered first. Its answer stands, and this one catches up.
    prompt = await Promise.resolve(work()).catch((error) =>
      error.status === 409 ? nextWord() : Promise.reject(error),
    );
    dismiss();
    if (prompt && !prompt.question) {
      tell(`Thank you. That was all for “${prompt.word}”.`);
      prompt = await nextWord();
    }
    show();
  } catch (error) {
    complain(error);
  } finally {
    $("#asking").ariaBusy = isBusy = false;
  }
}

function show() {
  $("#asking").hidden = !prompt;
  $("#rest").hidden = Boolean(prompt);
  if (!prompt) {
    fill(
      $("#rest"),
      empty("No words are waiting", "Thank you for your help. There may be more after the next translations come in."),
    );
    return;
  }
  $("#word").lang = $("#sentence").lang = prompt.language;
  fill($("#word"), prompt.word);
  fill($("#sentence"), marked(prompt.sentence, "source", 110));
  fill($("#question"), question(prompt));
  fill($("#progress"), prompt.words_done > 0 && `${counted(prompt.words_done, "word")} done`);
  $("[data-do=back]").disabled = !prompt.answered && !prompt.words_done;
}

function act(said) {
  if (!prompt || $(`[data-do=${said}]`).disabled) return;
  step(() => (said === "skip" ? api("POST", `/interviews/${prompt.id}/skip`).then(nextWord) : reply(prompt, said)));
}

for (const button of document.querySelectorAll("[data-do]"))
  button.addEventListener("click", () => act(button.dataset.do));

document.addEventListener("keydown", (event) => {
  const said = ANSWER_KEYS[event.key.toLowerCase()];
  if (said && !event.repeat && !isTyping(event) && !$("dialog[open]") && !localStorage.noSingleKeys) act(said);
});

for (const option of language.options) {
  option.text = languageName(option.value);
  if (option.value === localStorage.language) option.selected = true;
}
language.addEventListener("change", () => {
  localStorage.language = language.value;
  step(nextWord);
});

fill($("#rest"), "Looking for a word…");
step(nextWord);

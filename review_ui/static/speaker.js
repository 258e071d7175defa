// The speaker's page: one word, one question at a time.
import { api } from "./api.js";
import { ANSWER_KEYS, question, reply } from "./asking.js";
import { $, empty, fill, isTyping, marked } from "./dom.js";
import { complain, dismiss, tell } from "./toasts.js";

const language = $("#language");
const say = JSON.parse($("#main").dataset.say);
const ownKeys = say.keys.split(" ").map((key, place) => [key, ["yes", "no", "unsure", "back"][place]]);
const keys = { ...ANSWER_KEYS, ...Object.fromEntries(ownKeys) };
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
      tell(say.word_done.replace("{word}", () => prompt.word));
      prompt = await nextWord();
    }
    show();
  } catch (error) {
    complain(say.language === "en" ? error : new Error(`${say.failure} (${error.message})`), say.dismiss);
  } finally {
    $("#asking").ariaBusy = isBusy = false;
  }
}

function show() {
  $("#asking").hidden = !prompt;
  $("#rest").hidden = Boolean(prompt);
  if (!prompt) {
    fill($("#rest"), empty(say.none_waiting, say.thanks));
    return;
  }
  $("#word").lang = $("#sentence").lang = prompt.language;
  fill($("#word"), prompt.word);
  fill($("#sentence"), marked(prompt.sentence, "source", 110));
  fill($("#question"), question(prompt));
  fill($("#progress"), prompt.words_done > 0 && say.words_done.replace("{count}", prompt.words_done));
  $("[data-do=back]").disabled = !prompt.answered && !prompt.words_done;
}

function act(said) {
  if (!prompt || $(`[data-do=${said}]`).disabled) return;
  step(() => (said === "skip" ? api("POST", `/interviews/${prompt.id}/skip`).then(nextWord) : reply(prompt, said)));
}

for (const button of document.querySelectorAll("[data-do]"))
  button.addEventListener("click", () => act(button.dataset.do));

document.addEventListener("keydown", (event) => {
  const said = keys[event.key.toLowerCase()];
  if (said && !event.repeat && !isTyping(event) && !$("dialog[open]") && !localStorage.noSingleKeys) act(said);
});

for (const option of language.options)
  option.text = new Intl.DisplayNames(option.value, { type: "language" }).of(option.value);
language.addEventListener("change", () => {
  document.cookie = `lexglean-language=${language.value}; path=/; max-age=31536000; samesite=strict`;
  location.assign(`/speaker?language=${language.value}`);
});

fill($("#rest"), say.looking);
step(nextWord);

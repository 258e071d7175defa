// What the speaker's page and the coder's questions share.
import { api } from "./api.js";
import { el } from "./dom.js";

export const ANSWER_KEYS = { y: "yes", n: "no", d: "unsure", b: "back" };

/** Sends "yes", "no", "unsure" or "back", and gives the next prompt. */
export function reply(prompt, said) {
  if (said === "back") return api("POST", `/interviews/${prompt.id}/back`);
  const answer = { yes: true, no: false, unsure: null }[said];
  return api("POST", `/interviews/${prompt.id}/answers`, { answered: prompt.answered, answer });
}

/** The question, with what it asks about in bold and in its own language for a screen reader. */
export function question({ question: { text, form, phrase }, language }) {
  return text.split(/“(.*?)”/).map((part, place) => {
    if (place % 2 === 0) return part;
    return el(part === (form ?? phrase) ? "strong" : "span", { lang: language }, `“${part}”`);
  });
}

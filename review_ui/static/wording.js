// How numbers, times and the field's codes are put to people.

export const number = (value) => value.toLocaleString("en");
export const counted = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
export const percent = (share) => `${Math.round(share * 100)}%`;
/** An estimate is never shown as a certainty. */
export const chance = (probability) => (probability < 0.005 ? "<1%" : percent(Math.min(probability, 0.99)));
export const day = (time) => new Date(time).toLocaleDateString("en-GB", { dateStyle: "medium" });
export const moment = (time) => new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
export const languageName = (code) => new Intl.DisplayNames("en", { type: "language" }).of(code);

export const ENTRY_TYPES = {
  word: "a single word",
  SU: "a fixed string",
  AU: "adjacent words, each translated",
  NN1: "noun chain, reversed",
  NN2: "noun chain with its preposition",
  TU: "a choice that depends on context",
};

// Apertium's commonest tags, in the order of a grammar's tables. Any other is shown as it is.
// prettier-ignore
const TAGS = {
  n: "noun", np: "name", adj: "adjective", adv: "adverb", vblex: "verb", acr: "acronym", sint: "synthetic",
  m: "masculine", f: "feminine", mf: "either gender", nt: "neuter", unc: "uncountable",
  sg: "singular", pl: "plural", sp: "either number", du: "dual",
  inf: "infinitive", pres: "present", pri: "present", past: "past", ifi: "preterite",
  pp: "past participle", ger: "gerund", pprs: "present participle", subs: "verbal noun",
  pii: "imperfect", fti: "future", cni: "conditional",
  prs: "present subjunctive", pis: "imperfect subjunctive", fts: "future subjunctive", imp: "imperative",
  comp: "comparative", sup: "superlative", top: "place", loc: "place", ant: "first name", cog: "surname", al: "other",
};

const ORDER = Object.keys(TAGS);
const place = (tag) => (tag === undefined ? 0 : ORDER.indexOf(tag) + 1 || ORDER.length + 1);

export const compareTags = (one, other) => place(one[0]) - place(other[0]) || place(one[1]) - place(other[1]);
export const spelledOut = (tags) => tags.map((tag) => TAGS[tag] ?? tag).join(", ");

// What a row would have done in the stored jobs, as a glossary's term.
import { el, marked } from "../dom.js";
import { counted, number } from "../wording.js";
import { folded, heading, side } from "./sections.js";

const MARGIN = 60;

export function replay({ tried, better, worse, sentences, reason }, { pair }) {
  const [from, to] = pair.split("-");
  const item = ({ file, segment, source, before, final, spans, change }) => {
    const sides = el(
      "dl.sides",
      side("Source", from, marked({ text: source, spans: spans.source }, "source", MARGIN)),
      side("MT", to, marked({ text: before, spans: spans.mt }, "mt")),
      side("Final", to, marked({ text: final, spans: spans.final }, "final")),
    );
    const verdict = change > 0 ? el("span.good", "spares an edit") : el("span.fault", "forces a word");
    return el("li", sides, el("p.where", `${file}, segment ${segment} · `, verdict));
  };
  const leading = [1, -1].map((change) => sentences.find((each) => each.change === change)).filter(Boolean);
  const items = [...new Set([...leading, ...sentences])].map(item);
  const counts = `${number(better)} spared, ${number(worse)} forced, of ${counted(tried, "other sentence")}`;
  return el(
    "section",
    heading("As a glossary term", tried > 0 && counts),
    items.length > 0 && folded("ul.panel.lines", items, leading.length),
    reason && el("p.muted", `Not recommended: ${reason}`),
  );
}

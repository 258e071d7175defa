import { api } from "./api.js";
import { bars, trend } from "./charts.js";
import { $, el, empty, fill, plainTable } from "./dom.js";
import { showReport } from "./report.js";
import { complain } from "./toasts.js";
import { day, moment, number, percent } from "./wording.js";

const pair = $("#pair");
const nothing = (...words) => el("div.empty", empty(...words));
const inQueue = (filter) => `/?${new URLSearchParams(pair.value ? { pair: pair.value, ...filter } : filter)}`;
let shown;

async function load() {
  const query = pair.value && `?pair=${pair.value}`;
  history.replaceState(null, "", location.pathname + query);
  shown = await api("GET", `/overview${query}`);
  showKinds(shown);
  showTrends(shown);
  showRuns(shown);
  await showReport(query, load);
}

function showKinds({ kinds, jobs }) {
  const sum = (status) => kinds.reduce((total, kind) => total + kind[status], 0);
  const totals = { Pending: sum("pending"), Accepted: sum("accepted"), Rejected: sum("rejected"), Jobs: jobs.length };
  fill(
    $("#totals"),
    Object.entries(totals).map(([name, total]) => el("div", el("dt", name), el("dd", number(total)))),
  );

  const sizes = kinds.map(({ kind, accepted, rejected, pending }) => ({
    label: kind,
    href: inQueue({ kind }),
    parts: { accepted, rejected, pending },
    spoken: `${number(accepted)} accepted, ${number(rejected)} rejected, ${number(pending)} pending`,
    figure: number(accepted + rejected + pending),
  }));
  const largest = Math.max(...kinds.map((kind) => kind.accepted + kind.rejected + kind.pending));
  fill($("#by-kind"), kinds.length ? bars(sizes, largest) : nothing("The queue is empty", "Add a job under Files."));

  const shares = kinds.map(({ kind, accepted, rejected }) => {
    const decided = accepted + rejected;
    return {
      label: kind,
      href: inQueue({ kind, status: "accepted" }),
      parts: { accepted: decided && accepted / decided },
      spoken: `${number(accepted)} of ${number(decided)} accepted`,
      figure: decided
        ? [percent(accepted / decided), el("span.muted", ` of ${number(decided)}`)]
        : el("span.muted", "–"),
    };
  });
  fill(
    $("#share"),
    totals.Accepted + totals.Rejected ? bars(shares, 1, { isShare: true }) : nothing("Nothing has been decided yet"),
  );
}

function showTrends({ jobs }) {
  const measured = jobs.filter((job) => job.edit_rate !== null);
  const date = measured.length && day(measured[0].added_at) === day(measured.at(-1).added_at) ? moment : day;
  for (const [holder, label, unit, share] of [
    [$("#edit-rate"), "Edit rate by job", "edits", (job) => job.edit_rate],
    [$("#unknown"), "Unknown words by job", "unknown", (job) => job.unknown_words / (job.words || 1)],
  ]) {
    const points = measured.map((job) => {
      const value = 100 * share(job);
      return {
        value,
        when: date(job.added_at),
        spoken: `${job.name}, ${day(job.added_at)}: ${value.toFixed(1)} ${unit}`,
      };
    });
    if (points.length) trend(holder, label, points);
    else fill(holder, nothing("There are no jobs yet"));
  }
}

function showRuns({ runs }) {
  const outcome = ({ finished_at, failures }) => {
    if (!finished_at) return el("span.chip.warn", "running, or stopped");
    if (!failures.length) return el("span.chip.accepted", "done");
    return [el("span.chip.rejected", "had failures"), failures.map((failure) => el("p.fault", failure))];
  };
  const seconds = (run) =>
    run.finished_at && `${number(Math.round((new Date(run.finished_at) - new Date(run.started_at)) / 1000))} s`;
  const columns = [
    ["Started", (run) => moment(run.started_at)],
    ["Command", (run) => run.command],
    ["Files", (run) => number(run.files), "number"],
    ["New suggestions", (run) => number(run.new_suggestions), "number"],
    ["Took", seconds, "number"],
    ["Outcome", outcome],
  ];
  fill($("#runs"), runs.length ? plainTable("Latest runs", columns, runs) : nothing("Nothing has run yet"));
}

pair.value = new URLSearchParams(location.search).get("pair") ?? "";
pair.addEventListener("change", () => load().catch(complain));
addEventListener("resize", () => shown && showTrends(shown));
load().catch(complain);

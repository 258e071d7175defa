// Uploading jobs, watching them run, and downloading exports.
import { api, request } from "./api.js";
import { $, el, empty, fill, plainTable } from "./dom.js";
import { complain, dismiss, tell } from "./toasts.js";
import { counted, day, number, percent } from "./wording.js";

const [pair, input, drop] = [$("#pair"), $("#file"), $("#drop")];
const isUnderWay = (upload) => upload.state === "waiting" || upload.state === "running";
let watching;
let looks = 0;
let wereUnderWay = 0;

async function send(files) {
  dismiss();
  for (const file of files) {
    try {
      if (file.size > input.dataset.megabytes * 2 ** 20) {
        throw new Error(
          `${file.name} is over the limit of ${input.dataset.megabytes} MB. Split it, or use “lexglean extract”.`,
        );
      }
      tell(`Sending ${file.name}…`);
      const query = new URLSearchParams({ name: file.name, pair: pair.value, subject: $("#subject").value });
      await api("POST", `/uploads?${query}`, file);
      wereUnderWay++;
      await watch();
    } catch (error) {
      complain(error);
    }
  }
  input.value = "";
}

async function watch() {
  const look = ++looks;
  const uploads = await api("GET", "/uploads");
  // An answer that a later look has overtaken would end the watch too early.
  if (look !== looks) return;
  const underWay = uploads.filter(isUnderWay).length;
  const hasOneEnded = underWay < wereUnderWay;
  wereUnderWay = underWay;
  clearTimeout(watching);
  if (underWay) watching = setTimeout(() => watch().catch(complain), 700);
  fill($("#uploads"), uploads.map(uploadLine));
  if (hasOneEnded) {
    const ended = uploads.find((upload) => !isUnderWay(upload));
    if (ended) tell(`${ended.file}: ${ended.state}.`);
    await showJobs();
  }
}

function uploadLine(upload) {
  const { file, state, stage, done, total, notes, error } = upload;
  const said =
    {
      waiting: "Waiting for its turn",
      running: `${stage}…`,
      unchanged: "This job is in the workspace already.",
      failed: "",
    }[state] ?? `${counted(upload.segments, "segment")}, ${counted(upload.new_suggestions, "new suggestion")}`;
  return el(
    "li",
    el(
      "div",
      el("strong", file),
      el("p.muted", said),
      state === "running" && el("progress", { "aria-label": stage, max: total, value: total && done ? done : null }),
      el("p.fault", error),
      notes.slice(0, 5).map((note) => el("p.muted", note)),
    ),
    el(`span.chip${{ failed: ".rejected", added: ".accepted", replaced: ".accepted" }[state] ?? ""}`, state),
  );
}

async function showJobs() {
  const { jobs } = await api("GET", `/overview?pair=${pair.value}`);
  const columns = [
    ["File", (job) => el("a", { href: `/?job=${job.id}` }, job.name)],
    ...(jobs.some((job) => job.subject) ? [["Subject", (job) => job.subject]] : []),
    ["Added", (job) => day(job.added_at)],
    ["Segments", (job) => number(job.segments), "number"],
    ["Words", (job) => number(job.words), "number"],
    ["Edit rate", (job) => job.edit_rate !== null && percent(job.edit_rate), "number"],
    ["Unknown words", (job) => job.unknown_words !== null && number(job.unknown_words), "number"],
  ];
  fill(
    $("#jobs"),
    jobs.length ? plainTable("Jobs", columns, jobs.reverse()) : el("div.empty", empty("There are no jobs yet")),
  );
}

// Fetched, not linked, so that a refusal is shown here and is not saved as a file.
async function download(button) {
  dismiss();
  fill(button, "Writing…");
  try {
    const path = `/exports/${pair.value}/${button.dataset.format}`;
    const query = new URLSearchParams({ subject: $("#export-subject")?.value ?? "" });
    $("#export-notes").hidden = true;
    const response = await request("GET", `${path}?${query}`);
    const [, name] = response.headers.get("Content-Disposition").match(/filename="(.+)"/);
    const href = URL.createObjectURL(await response.blob());
    el("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    const [written, leftOut, warnings] = ["Entries", "Left-Out", "Warnings"].map((header) =>
      Number(response.headers.get(`Lexglean-${header}`)),
    );
    tell(`${name} holds ${counted(written, "suggestion")}.${leftOut ? ` It leaves out ${number(leftOut)}.` : ""}`);
    if (leftOut || warnings) showNotes(name, await api("GET", `${path}/notes?${query}`));
  } catch (error) {
    complain(error);
  }
  fill(button, "Download");
}

function showNotes(name, { left_out: leftOut, warnings }) {
  const columns = [
    ["Left out", (row) => row.source],
    ["Target", (row) => row.target],
    ["Why", (row) => row.reason],
  ];
  const notes = $("#export-notes");
  fill(
    notes,
    el("h2", `About ${name}`),
    warnings.map((warning) => el("p.muted", warning)),
    leftOut.length > 0 && plainTable("Left out", columns, leftOut),
  );
  notes.hidden = false;
  notes.scrollIntoView({ block: "nearest" });
}

input.addEventListener("change", () => send([...input.files]));
for (const name of ["dragover", "dragleave", "drop"]) {
  drop.addEventListener(name, (event) => {
    event.preventDefault();
    drop.classList.toggle("is-over", name === "dragover");
    if (name === "drop") send([...event.dataTransfer.files]);
  });
}
for (const button of document.querySelectorAll("[data-format]")) {
  button.addEventListener("click", () => download(button));
  button.disabled = false;
}
pair.addEventListener("change", () => showJobs().catch(complain));
Promise.all([showJobs(), watch()]).catch(complain);
// Files may have been chosen while this script was on its way.
if (input.files.length) send([...input.files]);

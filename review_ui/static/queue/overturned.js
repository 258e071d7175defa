// The link in the bar to the accepted entries that translators mostly overturn.
import { api } from "../api.js";
import { $, fill } from "../dom.js";
import { number } from "../wording.js";

// The queue works without it, so a failure is left for the overview to show.
const ids = await api("GET", "/report/overturned").catch(() => []);
fill($("#overturned-link"), `${number(ids.length)} overturned`).hidden = !ids.length;

// The bar at the top of every page.
import { api } from "./api.js";
import { $ } from "./dom.js";
import { complain } from "./toasts.js";

$("#theme").addEventListener("click", () => {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const root = document.documentElement;
  root.dataset.theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
  if (root.dataset.theme === system) localStorage.removeItem("theme");
  else localStorage.theme = root.dataset.theme;
});

$("#person")?.addEventListener("click", () => $("#who").showModal());

$("#who form")?.addEventListener("submit", ({ submitter, target }) => {
  if (submitter.value !== "rename") return;
  const name = encodeURIComponent(target.elements.name.value.trim());
  document.cookie = `lexglean-name=${name}; path=/; max-age=31536000; samesite=strict`;
  startAfresh();
});

$("#sign-out")?.addEventListener("click", () => api("DELETE", "/session").then(startAfresh, complain));

function startAfresh() {
  sessionStorage.clear();
  location.reload();
}

import { api } from "./api.js";
import { $ } from "./dom.js";

$("#sign-in").addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    await api("POST", "/session", Object.fromEntries(new FormData(event.target)));
    location.reload();
  } catch (error) {
    $("#refusal").textContent = (error.status === 401 && $("#refusal").dataset.wrong) || error.message;
    event.target.elements.password.select();
  }
});
$("#sign-in button").disabled = false;

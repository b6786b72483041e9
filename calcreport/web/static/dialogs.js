// The one dialog.

import { $, button, made, paragraph } from "./dom.js";

let answerDialog = () => {};

// Resolves to the button pressed, or to null.
export function dialog(title, content, buttons = ["Close"], isWide = false) {
  answerDialog(null);
  const row = buttons.map((text, at) => button(text, () => closeDialog(text), at || !buttons[1] ? "" : "main"));
  $("dialog").className = isWide ? "wide" : "";
  $("dialog").replaceChildren(made("h2", { id: "dialog-title" }, title), ...content, element("div", "buttons", ...row));
  if ($("dialog").open) $("dialog").querySelector("input, select, button").focus();
  else $("dialog").showModal();
  return new Promise((resolve) => (answerDialog = resolve));
}

export function closeDialog(answer = null) {
  $("dialog").close();
  answerDialog(answer);
}

export function onEnter(input, answer) {
  input.addEventListener("keydown", (event) => event.key === "Enter" && (event.preventDefault(), closeDialog(answer)));
  return input;
}

export const reporting = (action) => async (...parts) => {
  try {
    return await action(...parts);
  } catch (error) {
    await dialog("Not done", [paragraph(error.message)]);
  }
};

$("dialog").oncancel = () => closeDialog();

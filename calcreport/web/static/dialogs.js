"use strict";
// Talking to the server, and to the user.

const $ = (id) => document.getElementById(id);
const made = (tag, properties, ...children) => Object.assign(element(tag, "", ...children), properties);
const button = (text, onclick, className = "") => made("button", { type: "button", onclick, className }, text);
const tell = (news) => ($("news").textContent = news);

async function send(path, options) {
  const response = await fetch(`/api/${path}`, options).catch(() => {
    throw new Error("calcreport is not running. Start it again with calcreport serve; your work is kept in this browser.");
  });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({ error: response.statusText }));
  throw Object.assign(new Error(refusal.error), refusal);
}

const posting = (body) => ({ method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
const ask = async (path, body) => (await send(path, body && posting(body))).json();

let answerDialog = () => {};

// Resolves to the button pressed, or to null.
function dialog(title, content, buttons = ["Close"]) {
  answerDialog(null);
  const row = buttons.map((text, at) => button(text, () => closeDialog(text), at || !buttons[1] ? "" : "main"));
  $("dialog").replaceChildren(element("h2", "", title), ...content, element("div", "buttons", ...row));
  if (!$("dialog").open) $("dialog").showModal();
  return new Promise((resolve) => (answerDialog = resolve));
}

function closeDialog(answer = null) {
  $("dialog").close();
  answerDialog(answer);
}

$("dialog").oncancel = () => closeDialog();

const paragraph = (text) => element("p", "", text);
const reporting = (action) => (...parts) => action(...parts).catch((error) => dialog("Not done", [paragraph(error.message)]));

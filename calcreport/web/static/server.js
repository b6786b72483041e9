// Talking to the server.

import { closeDialog, dialog } from "./dialogs.js";
import { $, made, paragraph, pause, tell } from "./dom.js";

const LARGEST_UPLOAD = 50e6;
const PROGRESS_PAUSE = 200;

async function send(path, options) {
  const response = await fetch(`/api/${path}`, options).catch(() => {
    throw new Error("calcreport is not running. Start it again; your work is kept in this browser.");
  });
  const answer = await response.json().catch(() => ({ error: response.statusText }));
  if (response.ok) return answer;
  throw Object.assign(new Error(answer.error), answer);
}

export const ask = (path, body) => send(path, body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });

export async function upload(file) {
  if (file.size > LARGEST_UPLOAD) throw new Error(`${file.name} is larger than the limit of 50 MB here.`);
  return (await send(`upload?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file })).upload;
}

// Resolves to the file, or to null.
export function pick(accept) {
  const input = Object.assign($("picker"), { accept, value: "" });
  input.click();
  return new Promise((resolve) => Object.assign(input, { onchange: () => resolve(input.files[0]), oncancel: () => resolve(null) }));
}

// Shows its progress. Resolves to what it gave, or to null once it is cancelled.
export async function longWork(title, path, body) {
  const [news, bar] = [Object.assign(paragraph("Starting"), { role: "status" }), made("progress", { ariaLabel: title })];
  const cancelled = dialog(title, [news, bar], ["Cancel"]).then(() => null);
  const started = ask(path, body);
  let state = await Promise.race([cancelled, started.then(({ id }) => ({ id, running: true }))]);
  while (state?.running) {
    const { id } = state;
    state = await Promise.race([cancelled, pause(PROGRESS_PAUSE).then(async () => ({ id, ...(await ask(`work/${id}`)) }))]);
    const [, done, all] = state?.news?.match(/(\d+) of (\d+)/) ?? [];
    news.textContent = state?.news ?? "";
    if (all) Object.assign(bar, { max: all, value: done });
    else bar.removeAttribute("value");
  }
  if (!state) {
    tell("Cancelled. Nothing was changed.");
    started.then(({ id }) => send(`work/${id}`, { method: "DELETE" })).catch(() => {});
    return null;
  }
  closeDialog();
  if (state.error) throw new Error(state.error);
  return state;
}

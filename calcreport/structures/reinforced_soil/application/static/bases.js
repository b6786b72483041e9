// One wall under every design basis.

import { dialog } from "./dialogs.js";
import { paragraph, table } from "./dom.js";
import { longWork } from "./server.js";

export async function compareBases(project, section) {
  const compared = await longWork("Working each basis", "bases", { ...project.toJSON(), section });
  if (!compared) return;
  const { wall, rows, bases } = compared;
  const cell = (check) => (check?.status === "fail" ? element("b", "fail", `${check.printed} ✕`) : (check?.printed ?? "–"));
  const lines = rows.map((title) => [title, ...bases.map(({ checks }) => cell(checks[title]))]);
  const verdicts = ["Verdict", ...bases.map(({ status }) => element("b", status, VERDICTS[status] ?? status))];
  const heads = ["Worst of each kind", ...bases.map(({ code, is_own }) => code + (is_own ? " (this project)" : ""))];
  const notes = bases.filter(({ reason }) => reason).map(({ code, reason }) => paragraph(`${code} is not allowed. ${reason}`, "quiet"));
  await dialog(`${wall}, under every basis`, [table(heads, [...lines, verdicts], "Utilisations, which pass at 1 or less"), ...notes]);
}

// Designing, and downloading what is made of the project.

import { closeDialog, dialog } from "./dialogs.js";
import { button, labelled, made, paragraph, tell } from "./dom.js";
import { examplesIn } from "./examples.js";
import { longWork, upload } from "./server.js";

const FORMATS = {
  pdf: ["PDF", "The report, to sign and submit"],
  drawings: ["Drawings", "The set of sheets, as PDF"],
  dxf: ["DXF", "The same sheets, for CAD"],
  xlsx: ["Excel", "Every step with live formulas, and any schedules and bill"],
  docx: ["Word", "A copy of the report for editing"],
  html: ["HTML", "The report with every number traceable, for the checker"],
  json: ["Record", "Every value and check, for programs"],
};

export async function download(project) {
  const offer = (name, words, formats, kind) => element("p", "offer", button(name, () => closeDialog(formats), kind), words);
  const offers = Object.entries(FORMATS).map(([format, [name, words]]) => offer(name, words, [format]));
  const examples = examplesIn(project.data).length;
  const warning = examples ? [paragraph(`Values that are still an example's: ${examples}. The report will say so, and the drawings will be NOT FOR CONSTRUCTION.`, "warning")] : [];
  const earlier = made("input", { type: "file", accept: ".pdf,.json,.toml", id: "earlier-revision" });
  const changes = [paragraph("For a page of changes in the report, first choose the PDF or the project file of the earlier revision.", "quiet"), labelled("Earlier revision", earlier)];
  const formats = await dialog("Download", [...warning, offer("Everything", "One zip of all these, with the project file", Object.keys(FORMATS), "main"), ...offers, ...changes]);
  if (!Array.isArray(formats)) return;
  const done = await longWork("Making the files", "outputs", { ...project.toJSON(), formats, earlier: earlier.files[0] && (await upload(earlier.files[0])) });
  if (!done) return;
  made("a", { href: `/api/work/${done.id}/result`, download: done.name }).click();
  tell(`Made ${done.name}. Its verdict is ${VERDICTS[done.status]}`);
  if (done.warnings.length) await dialog("Notes on the files", done.warnings.map((note) => paragraph(note)));
}

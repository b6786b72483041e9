// What becomes of a file that is dropped or picked.

import { dialog } from "./dialogs.js";
import { $, paragraph, tell } from "./dom.js";
import { ask, upload } from "./server.js";
import { setAt } from "./values.js";

export const IMPORTED = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.xml,.landxml,.png,.jpg,.jpeg,.toml";

export async function bringIn(file, parts) {
  const { project, form, files, checker } = parts;
  const ends = (...endings) => endings.some((ending) => file.name.toLowerCase().endsWith(ending));
  const isChecking = !$("check").hidden;
  if (ends(".pdf", ".json") || (isChecking && ends(".toml"))) return checker.take(file);
  if (isChecking && checker.hasReport) return checker.compareFigures(file);
  if (ends(".toml")) return files.replaceWith(await ask("project", { upload: await upload(file) }));
  if (!project.name) throw new Error(`Start or open a project first, and then bring in ${file.name}.`);
  const id = await upload(file);
  if (file.type.startsWith("image/")) {
    const { logo } = await ask("logo", { upload: id });
    project.edit((data) => setAt(data, ["office", "logo"], logo));
    return tell(`${file.name} is now the logo, and is kept beside the project as ${logo}.`);
  }
  const importers = new Map(form.present.flatMap((family) => family.importers(parts)));
  if (!importers.size) throw new Error(`${file.name} cannot be imported into this project. To bring in rows from Excel, copy them with their headings and paste them into a table of the form.`);
  const { sheets, is_landxml } = await ask("sheets", { upload: id });
  // It holds only levels, and has no sheets. The first importer is that of levels.
  if (is_landxml) return [...importers.values()][0](file, id, sheets);
  if (!sheets.length) throw new Error(`${file.name} has no sheet of cells.`);
  const held = await dialog(file.name, [paragraph("What does it hold?")], [...importers.keys(), "Cancel"]);
  await importers.get(held)?.(file, id, sheets);
}

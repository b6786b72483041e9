// Bringing products into the project: from the office's library, or from a list.

import { closeDialog, dialog } from "./dialogs.js";
import { button, choice, labelled, paragraph, scrolling, table, tell, tick, ticked } from "./dom.js";
import { examplesIn, moving } from "./examples.js";
import { Rows } from "./rows.js";
import { ask } from "./server.js";
import { isTable, rowsOf } from "./values.js";

const PATH = ["reinforcement", "products"];
const productsOf = (data) => (isTable(data.reinforcement?.products) ? data.reinforcement.products : {});
const hasExamples = (data) => examplesIn(data).some(([, key]) => key === "products");
const aloneBox = (data) => tick("Remove the products that the project has now", hasExamples(data), "alone");

// A layout that names a product which has gone must be designed again.
function dropOrphans(data) {
  for (const section of [...rowsOf(data.walls), ...rowsOf(data.slopes)]) {
    if ([...rowsOf(section.layers), ...rowsOf(section.secondary_layers)].some(({ product }) => !Object.hasOwn(productsOf(data), product))) {
      for (const key of ["layers", "secondary_layers", "reinforcement_length"]) delete section[key];
    }
  }
}

export async function openLibrary(project) {
  let [library, news] = [await ask("library", { action: "list" }), ""];
  for (;;) {
    const size = (one) => one.ultimate_strength ?? one.design_strength ?? one.thickness ?? one.bar_diameter ?? "";
    const rows = Object.entries(library.products).map(([name, one]) => [tick(name, false), ...[one.type, size(one), one.source].map((text) => String(text ?? ""))]);
    const shelf = rows.length ? scrolling("The library", table(["Product", "Type", "Strength or size", "Certificate"], rows)) : paragraph("It is empty. Keep a project's products in it, below.", "quiet");
    const own = element("div", "ticks", ...Object.keys(productsOf(project.data)).map((name) => tick(name, false)));
    const alone = aloneBox(project.data);
    const act = (words, action, box, kind) => button(words, () => closeDialog({ action, names: ticked(box) }), kind);
    const taking = rows.length ? [element("p", "row", act("Copy into the project", "take", shelf, "main"), alone, act("Remove from the library", "remove", shelf))] : [];
    const keeping = [element("h3", "", "This project's products"), own, element("p", "row", act("Keep in the library", "keep", own), "One of the same name is replaced.")];
    const asked = await dialog("The office's products", [paragraph(library.file, "quiet"), shelf, ...taking, ...keeping, Object.assign(paragraph(news, "warning"), { role: "alert", hidden: !news })]);
    if (!asked?.action) return;
    try {
      if (!asked.names.length) throw new Error("Tick a product first.");
      if (asked.action === "remove" && (await dialog("Remove from the library?", [paragraph(`${asked.names.join(", ")}. No project is changed.`)], ["Keep them", "Remove"])) !== "Remove") continue;
      const answer = await ask("library", { ...asked, alone: ticked(alone).length > 0, data: project.data });
      if (answer.data) {
        project.edit(() => dropOrphans((project.data = answer.data)));
        return tell(`Copied into the project: ${asked.names.join(", ")}.`);
      }
      [library, news] = [answer, ""];
    } catch (error) {
      news = error.message;
    }
  }
}

export async function importProducts(form, file, sheets) {
  const { project } = form;
  const [select, alone] = [choice(sheets.map(({ name }, at) => [name, at]), 0), aloneBox(project.data)];
  const about = paragraph("Head its columns as the form does, such as Name, Type, Ultimate strength (kN/m), Creep factor and Source. What it lacks comes from the Reinforcement tab.");
  if ((await dialog(`Products of ${file.name}`, [about, ...(sheets.length > 1 ? [labelled("Sheet", select)] : []), alone], ["Import", "Cancel"])) !== "Import") return;
  const { rows, is_cut } = sheets[select.value];
  if (is_cut) throw new Error(`${file.name} has more than the limit of 200 rows. Keep only the products.`);
  const text = rows.map((row) => row.map((cell) => cell.replace(/["\s]+/g, " ")).join("\t")).join("\n");
  const list = new Rows(form, form.schema.fields.reinforcement.fields.products, PATH);
  // The list may hold products of another type than the project has.
  const others = Object.values(list.node.item.variants).flatMap(Object.entries).filter(([key]) => !list.pasteable.some(([known]) => known === key));
  list.pasteable.push(...new Map(others));
  const isAlone = ticked(alone).length > 0;
  await list.paste(text, list.keys.length, 0, (data) => isAlone && moving(data, () => delete data.reinforcement?.products), dropOrphans);
  form.reveal(PATH);
}

// Leading the user to the place where a borehole is entered.

import { button, showView, tell } from "./dom.js";
import { setAt } from "./values.js";

// `before` is called first, when the button is pressed.
export function boreholeButton(form, names, before = () => {}) {
  return button(`Enter ${names.length > 3 ? `the ${names.length} boreholes` : names.join(" and ")}`, () => {
    before();
    // The empty stratum is a fault until it is filled in, so a borehole with only a name is never calculated.
    form.project.edit((data) => names.forEach((name) => setAt(data, ["profiles", name], { strata_from: "ground", strata: [{}] })));
    showView("edit");
    form.reveal(["profiles", names[0], "strata", 0, "thickness"]);
    tell(`Added ${names.join(" and ")}. Type the strata from the ground down, or paste the bore log from Excel with its headings.`);
  });
}

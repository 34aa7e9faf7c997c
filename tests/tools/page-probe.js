// Appended to tapecheck's page by scripts/check-page.sh. It uses the page as a reader would, and
// writes down what is shown after each step.
"use strict";
{
  const part = selector => document.querySelector("article " + selector);
  const text = selector => part(selector).textContent;
  const lines = [];
  const note = (what, seen) => lines.push(`${what}: ${seen}`);
  const set = (selector, value) => {
    part(selector).value = value;
    part(selector).dispatchEvent(new Event("change"));
  };

  // Where the canvas has a colour of the style sheet, as [x, y].
  const painted = (selector, name) => {
    const canvas = part(selector), wanted = getComputedStyle(canvas).getPropertyValue("--" + name).trim();
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const [red, green, blue] = wanted.match(/\w\w/g).map(pair => parseInt(pair, 16));
    const places = [];
    for (let i = 0; i < data.length; i += 4) {
      if (data[i] === red && data[i + 1] === green && data[i + 2] === blue && data[i + 3] === 255) {
        places.push([i / 4 % canvas.width, Math.floor(i / 4 / canvas.width)]);
      }
    }
    return places;
  };

  note("title", text("h1"));
  note("verdict", text(".verdict"));
  note("colours", ["sound", "mendable", "lost", "order"].filter(name => painted(".map", name).length));
  note("first", text(".record h2"));
  note("wrong bits drawn", painted(".rows canvas", "lost").length > 0);
  note("table", `${part(".faults tbody").rows.length} lines, ${text(".page")}`);
  note("few elements", document.querySelectorAll("*").length < 1000);

  const [x, y] = painted(".map", "lost")[0], box = part(".map").getBoundingClientRect();
  part(".map").dispatchEvent(new MouseEvent("click", {clientX: box.left + x + 5, clientY: box.top + y + 5}));
  note("clicked", `${text(".record h2")}; ${text(".scale").split(". ").at(-1)}`);
  part(".next").click();
  note("next", text(".record h2"));
  set(".go", 99999);
  note("typed", `${text(".record h2")}; ${text(".facts")}`);
  set(".filter", "not mendable");
  note("filtered", [...part(".faults tbody").rows].map(row => row.cells[0].textContent).join(" "));
  set(".files", 2);
  note("file", text(".scale").split(";")[0]);

  document.body.appendChild(document.createElement("pre")).textContent =
    ["", ...lines.map(line => "probe " + line), ""].join("\n");
}

// Appended to mediascan's page by scripts/check-catalog-page.sh. It uses the page as a reader would,
// and writes down what is shown after each step.
"use strict";
{
  const one = selector => document.querySelector(selector);
  const all = selector => [...document.querySelectorAll(selector)];
  const text = selector => one(selector).textContent;
  const lines = [];
  const note = (what, seen) => lines.push(`probe ${what}: ${seen}`);
  const set = (selector, value, event) => {
    one(selector).value = value;
    one(selector).dispatchEvent(new Event(event));
  };

  note("verdict", text(".verdict"));
  note("kinds", all(".kinds button").map(button => `${button.firstChild.textContent} ${button.dataset.kind}`).join(", "));
  note("first", text("summary"));
  note("few elements", all("*").length < 2000);
  one(".next").click();
  note("next", text(".page"));
  set(".search", "mill.orders", "input");
  note("file name", `${text("summary")}; ${text(".volume")}`);
  one("details").dispatchEvent(new Event("toggle"));
  note("opened", all(".details tr.bad td").map(cell => cell.textContent).join("|"));
  set(".search", "", "input");
  one("[data-kind=tape]").click();
  note("kind", text(".page"));
  set(".status", "problem", "change");
  note("status", all("summary").map(summary => summary.textContent).join(" "));
  set(".search", "absent", "input");
  note("nothing", text(".page"));

  document.body.append(Object.assign(document.createElement("pre"), {textContent: "\n" + lines.join("\n") + "\n"}));
}

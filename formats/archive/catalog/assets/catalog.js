// Draws the catalogue that catalog_html.c writes. Only one page of it is ever in the document, and
// whatever comes from the dump goes in as text.
"use strict";

const PAGE_ROWS = 100, NAMES_SHOWN = 8;
const BAD = new Set(["problem", "changed", "new", "missing"]);

const part = selector => document.querySelector(selector);
const number = value => value.toLocaleString("en");
const counted = (count, unit) => `${number(count)} ${unit}${count === 1 ? "" : "s"}`;

function bytes(size) {
  const step = Math.min(Math.floor(Math.log10(size || 1) / 3), 4);
  return step === 0 ? size + " B" : `${(size / 1000 ** step).toFixed(1)} ${" kMGT"[step]}B`;
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function readMember([path, kind, format, size, count, unit, status, sha256, remark, contents]) {
  const [volume, convention, total, marks, files] = contents ?? [null, "", 0, 0, []];
  return {path, kind, format, size, count, unit, status, sha256, remark, volume, convention, total, marks, files};
}

function searchText(member) {
  return member.text ??= [member.path, member.kind, member.format, member.sha256, member.remark, member.volume,
    member.convention, ...member.files.map(file => file[1])].join("\n").toLowerCase();
}

// The files that a search has found come first.
function volumeLine({volume, convention, total, files}, words) {
  const named = files.map(file => file[1]).filter(Boolean);
  const found = named.filter(name => words.some(word => name.toLowerCase().includes(word)));
  const names = (found.length ? found : named).slice(0, NAMES_SHOWN);
  const what = convention ? `${convention}${volume ? " " + volume : ""}, ${counted(total, "file")}` : counted(total, "name");
  return what + (names.length ? ": " + names.join(", ") + (names.length < named.length ? ", …" : "") : "");
}

function fileTable({files, total, convention}) {
  const columns = convention ? ["File", "Name", "Blocks", "Format", "Created", "Faults"] : ["", "Name"];
  const cell = (tag, value, i) => element(tag, [0, 2, 5].includes(i) ? "number" : "",
    typeof value === "number" ? number(value) : value);
  const table = element("table", "", element("tr", "", ...columns.map((name, i) => cell("th", name, i))),
    ...files.map(file => element("tr", file[5] ? "bad" : "", ...columns.map((_, i) => cell("td", file[i], i)))));
  return total > files.length ? [table, element("p", "", `and ${number(total - files.length)} more`)] : [table];
}

function details(member) {
  return element("div", "details",
    ...member.remark && !BAD.has(member.status) ? [element("p", "", member.remark)] : [],
    ...member.files.length ? fileTable(member) : [],
    element("code", "", `${number(member.size)} bytes${member.sha256 ? ", SHA-256 " + member.sha256 : ""}`));
}

function memberRow(member, words) {
  const opener = element("details", "", element("summary", "", member.path));
  const first = element("td", "", opener);
  opener.addEventListener("toggle", () => first.append(details(member)), {once: true});
  if (member.convention || member.files.length) {
    first.append(element("p", "volume", volumeLine(member, words)));
  }
  if (member.remark && BAD.has(member.status)) {
    first.append(element("p", "bad", member.remark));
  }
  return element("tr", "", first, element("td", "", `${member.kind} ${member.format}`),
    element("td", "number", bytes(member.size)),
    element("td", "", member.unit ? counted(member.count, member.unit.slice(0, -1)) : ""),
    element("td", BAD.has(member.status) ? "bad" : member.status, member.status));
}

// Each value of a field with its members and their bytes, the commonest first.
function tally(members, field) {
  const totals = new Map();
  for (const member of members) {
    const total = totals.get(member[field]) ?? totals.set(member[field], {count: 0, size: 0}).get(member[field]);
    total.count++;
    total.size += member.size;
  }
  return [...totals].sort((a, b) => b[1].count - a[1].count);
}

class Catalog {
  constructor({made, by, note, sources}) {
    this.members = sources.flatMap(source => source.slice(1).map(readMember));
    this.kind = "";
    const title = sources.slice(0, 3).map(source => source[0]).join(", ");
    document.title = part("h1").textContent = title + (sources.length > 3 ? ` and ${number(sources.length - 3)} more` : "");
    part(".note").textContent = note;
    part(".about").textContent = `Made on ${made.slice(0, 10)} at ${made.slice(11, 16)} UTC by ${by}`;
    this.describe();
    for (const [status, {count}] of tally(this.members, "status")) {
      part(".status").append(new Option(`${status} (${number(count)})`, status));
    }
    part(".kinds").append(...tally(this.members, "kind").map(([kind, total]) => this.kindButton(kind, total)));
    part(".search").addEventListener("input", () => this.filter());
    part(".status").addEventListener("change", () => this.filter());
    part(".previous").addEventListener("click", () => this.show(this.first - PAGE_ROWS));
    part(".next").addEventListener("click", () => this.show(this.first + PAGE_ROWS));
    this.filter();
  }

  describe() {
    const bad = tally(this.members, "status").filter(([status]) => BAD.has(status))
      .map(([status, {count}]) => status === "problem" ? `${number(count)} with a problem` : `${number(count)} ${status}`);
    const unverified = this.members.filter(member => member.kind === "tape" && ["read", "guess"].includes(member.status));
    part(".verdict").textContent = `${counted(this.members.length, "member")}: ${bad.join(", ") || "no problem found"}` +
      (unverified.length ? `; ${counted(unverified.length, "tape")} not verified` : "");
    part(".verdict").classList.toggle("bad", bad.length > 0);
  }

  kindButton(kind, {count, size}) {
    const button = element("button", "", element("b", "", number(count)), kind, element("small", "", bytes(size)));
    button.dataset.kind = kind;
    button.addEventListener("click", () => {
      this.kind = this.kind === kind ? "" : kind;
      this.filter();
    });
    return button;
  }

  filter() {
    const status = part(".status").value;
    this.words = part(".search").value.toLowerCase().split(/\s+/).filter(Boolean);
    this.shown = this.members.filter(member => (!this.kind || member.kind === this.kind) &&
      (!status || member.status === status) && this.words.every(word => searchText(member).includes(word)));
    for (const button of part(".kinds").children) {
      button.setAttribute("aria-pressed", button.dataset.kind === this.kind);
    }
    this.show(0);
  }

  show(first) {
    const page = this.shown.slice(this.first = first, first + PAGE_ROWS);
    part(".members > tbody").replaceChildren(...page.map(member => memberRow(member, this.words)));
    part(".page").textContent = page.length === 0 ? "Nothing found"
      : `${number(first + 1)} to ${number(first + page.length)} of ${number(this.shown.length)}`;
    part(".previous").disabled = first === 0;
    part(".next").disabled = first + PAGE_ROWS >= this.shown.length;
  }
}

new Catalog(JSON.parse(part("#catalog").textContent));

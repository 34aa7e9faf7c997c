// Draws the findings that report_html.c wrote. The page's size does not grow with the tape: the map
// is a canvas whose cells stand for as many records as need be, and the table shows a page at a time.
// Text from the tape is only ever assigned to textContent.
"use strict";

const PAGE_LINES = 50, MAX_FILE_CHOICES = 2000;
const CELL = 12, MAP_LINES = 24, MAP_MARGIN = 64, NAME_MARGIN = 84;
const CHANNELS = 9, POSITIONS = 12, BAD_PARITY = 1 << CHANNELS, DOUBT = 2 << CHANNELS;
const MAX_ROWS_DRAWN = 4096;

// A cell of the map shows the worst of its records: the last in this list.
const CLASSES = ["sound", "sound-other", "structure", "marked", "suspect", "order", "mendable", "lost"];

const style = getComputedStyle(document.documentElement);
const colour = name => style.getPropertyValue("--" + name).trim();
const number = value => value.toLocaleString("en");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), {textContent: text, className}));
}

function classOf({fault, kind, file}) {
  if (fault?.status === "ok" || fault?.status === "suspect") {
    return fault.suspect ? "suspect" : "marked";
  }
  if (fault) {
    return !("mendable" in fault) ? "order" : fault.mendable ? "mendable" : "lost";
  }
  return kind !== "data" ? "structure" : file % 2 ? "sound" : "sound-other";
}

function paper(canvas, width, height) {
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  canvas.style.height = height + "px";
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "11px system-ui, sans-serif";
  pen.textBaseline = "middle";
  return pen;
}

function fill(pen, name, x, y, width, height) {
  pen.fillStyle = colour(name);
  pen.fillRect(x, y, width, height);
}

function write(pen, text, x, y, align) {
  pen.fillStyle = colour("structure");
  pen.textAlign = align;
  pen.fillText(text, x, y);
}

class TapeView {
  constructor(tape) {
    this.runs = tape.records.map(([count, index, offset, stride, rows, kind, file, name, fault]) =>
      ({count, index, offset, stride, rows, kind, file, name, fault}));
    this.faults = this.shown = this.runs.filter(run => run.fault);
    this.total = tape.summary.records + tape.summary.marks;
    this.range = [1, this.total];
    this.page = 0;
    this.files = new Map();
    for (const run of this.runs.filter(each => each.file)) {
      const file = this.files.get(run.file) ?? {name: run.name, first: run.index};
      this.files.set(run.file, Object.assign(file, {last: run.index + run.count - 1}));
    }
    this.root = document.getElementById("tape").content.firstElementChild.cloneNode(true);
    document.body.append(this.root);
    this.describe(tape);
    this.offerChoices();
    this.listen();
    this.choose(this.faults[0]?.index ?? 1);
    this.follow(location.hash);
  }

  // An address that ends in #57 opens at record 57.
  follow(fragment) {
    this.choose(Math.floor(Number(fragment.slice(1))));
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  fileName(file) {
    return file ? `${file} ${this.files.get(file).name ?? ""}`.trim() : "";
  }

  describe({image, container, notices, notices_left_out: more, summary}) {
    const nature = summary.description[0].toUpperCase() + summary.description.slice(1);
    this.part("h1").textContent = image;
    this.part(".verdict").textContent = summary.verdict[0].toUpperCase() + summary.verdict.slice(1);
    this.part(".verdict").classList.toggle("bad", !summary.sound);
    this.part(".verdict").classList.toggle("unchecked", summary.sound && !summary.content_checked);
    this.part(".reel .legend .sound").textContent = summary.content_checked ? "sound" : "not checked";
    this.part(".about").textContent = [nature, container, counted(summary.files, "file"),
      counted(summary.records, "record"), counted(summary.marks, "tape mark"),
      counted(summary.rows, "row")].join(" · ");
    for (const {offset, message, finding} of notices) {
      add(this.part(".notices"), "li", (offset === undefined ? "" : `Offset ${offset}: `) + message,
          finding ? "finding" : "");
    }
    if (more) {
      add(this.part(".notices"), "li", `and ${number(more)} more`);
    }
    const most = Math.max(...summary.by_channel);
    summary.by_channel.forEach((count, channel) => {
      const line = add(this.part(".channels tbody"), "tr");
      add(line, "td", channel + 1 === CHANNELS ? "parity" : channel + 1);
      add(line, "td", number(count));
      add(add(line, "td"), "div").style.width = 100 * count / most + "%";
    });
    this.part(".channels").hidden = most === 0;
    this.part(".faults").hidden = this.faults.length === 0;
    this.part(".reel").hidden = this.part(".record").hidden = this.total === 0;
  }

  offerChoices() {
    this.part(".files").add(new Option("all", ""));
    for (const file of [...this.files.keys()].slice(0, MAX_FILE_CHOICES)) {
      this.part(".files").add(new Option(this.fileName(file), file));
    }
    this.filters = new Map([["all", () => true],
                            ["mendable", run => classOf(run) === "mendable"],
                            ["not mendable", run => classOf(run) === "lost"]]);
    for (const status of new Set(this.faults.map(run => run.fault.status))) {
      this.filters.set(status, run => run.fault.status === status);
    }
    this.filters.delete("ok");
    for (const remark of ["suspect", "marked"].filter(name => this.faults.some(run => run.fault[name]))) {
      this.filters.set(remark, run => run.fault[remark]);
    }
    for (const [name, filter] of this.filters) {
      this.part(".filter").add(new Option(`${name} (${number(this.faults.filter(filter).length)})`, name));
    }
  }

  listen() {
    const on = (selector, type, action) => this.part(selector).addEventListener(type, action);
    on(".next", "click", () => this.choose(this.shown.find(run => run.index > this.chosen)?.index));
    on(".previous", "click", () => this.choose(this.shown.findLast(run => run.index < this.chosen)?.index));
    on(".go", "change", event => this.choose(Math.floor(event.target.valueAsNumber)));
    on(".whole", "click", () => this.zoom(1, this.total));
    on(".files", "change", ({target: {value}}) => {
      const file = this.files.get(Number(value)) ?? {first: 1, last: this.total};
      this.zoom(file.first, file.last, value);
      this.choose(this.worstIn(file.first, file.last));
    });
    on(".filter", "change", event => {
      this.shown = this.faults.filter(this.filters.get(event.target.value));
      this.turnTo(0);
    });
    on(".earlier", "click", () => this.turnTo(this.page - 1));
    on(".later", "click", () => this.turnTo(this.page + 1));
    on(".map", "click", event => this.clickMap(event));
    on(".map", "keydown", event => {
      const line = this.columns * this.perCell;
      const step = {ArrowLeft: -1, ArrowRight: 1, ArrowUp: -line, ArrowDown: line}[event.key];
      if (step) {
        event.preventDefault();
        this.choose(this.chosen + step);
      }
    });
    addEventListener("hashchange", () => this.follow(location.hash));
    addEventListener("resize", () => this.choose(this.chosen));
  }

  runAt(index) {
    let low = 0, high = this.runs.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      [low, high] = this.runs[middle].index <= index ? [middle, high] : [low, middle - 1];
    }
    return this.runs[low];
  }

  worstIn(first, last) {
    const within = this.faults.filter(run => run.index >= first && run.index <= last);
    return (within.find(run => classOf(run) === "lost") ?? within[0])?.index ?? first;
  }

  zoom(first, last, file = "") {
    this.range = [first, last];
    this.part(".files").value = file;
    this.drawMap();
  }

  // Where a cell holds many records, a click opens the line around it.
  clickMap({offsetX, offsetY}) {
    const column = Math.floor((offsetX - MAP_MARGIN) / CELL), line = Math.floor(offsetY / CELL);
    const {perCell, columns, range: [start, end]} = this;
    const first = start + (line * columns + column) * perCell;
    if (column < 0 || column >= columns || first > end) {
      return;
    }
    if (perCell > 1) {
      const reach = Math.max(perCell, MAP_LINES / 2) * columns >> 1;
      this.zoom(Math.max(start, first - reach), Math.min(end, first + reach));
    }
    this.choose(this.worstIn(first, Math.min(end, first + perCell - 1)));
  }

  choose(index) {
    if (!(index >= 1 && index <= this.total)) {
      return;
    }
    this.chosen = this.part(".go").value = index;
    const inView = index >= this.range[0] && index <= this.range[1];
    this.zoom(...inView ? [...this.range, this.part(".files").value] : [1, this.total]);
    this.showRecord(this.runAt(index));
    const place = this.shown.findIndex(run => run.index === index);
    this.turnTo(place < 0 ? this.page : Math.floor(place / PAGE_LINES));
  }

  drawMap() {
    const canvas = this.part(".map"), [first, last] = this.range;
    const columns = this.columns = Math.max(10, Math.floor((canvas.clientWidth - MAP_MARGIN - NAME_MARGIN) / CELL / 10) * 10);
    const perCell = this.perCell = Math.ceil((last - first + 1) / (columns * MAP_LINES));
    const cellOf = index => Math.floor((index - first) / perCell);
    const corner = cell => [MAP_MARGIN + cell % columns * CELL, Math.floor(cell / columns) * CELL];
    const cells = new Uint8Array(cellOf(last) + 1);
    for (const run of this.runs) {
      const from = Math.max(first, run.index), to = Math.min(last, run.index + run.count - 1);
      const rank = CLASSES.indexOf(classOf(run));
      for (let cell = cellOf(from); from <= to && cell <= cellOf(to); cell++) {
        cells[cell] = Math.max(cells[cell], rank);
      }
    }
    const lines = Math.ceil(cells.length / columns);
    const pen = paper(canvas, canvas.clientWidth, lines * CELL + 1);
    cells.forEach((rank, cell) => fill(pen, CLASSES[rank], ...corner(cell), CELL - 1, CELL - 1));
    for (let line = 0; line < lines; line += 2) {
      write(pen, number(first + line * columns * perCell), MAP_MARGIN - 8, (line + 0.55) * CELL, "right");
    }
    this.nameFiles(pen, MAP_MARGIN + columns * CELL + 6, index => corner(cellOf(index))[1]);
    if (this.chosen >= first && this.chosen <= last) {
      const [x, y] = corner(cellOf(this.chosen));
      pen.lineWidth = 2;
      pen.strokeRect(x, y + 0.5, CELL - 1, CELL - 1);
    }
    this.part(".scale").textContent = `Records ${number(first)} to ${number(last)}; files alternate in shade. ` +
      (perCell > 1 ? `A cell shows the worst of ${number(perCell)} records: click to look closer.` : "A cell is a record.");
  }

  // Beside each line of the map, the first file that begins in it.
  nameFiles(pen, x, topOf) {
    const [first, last] = this.range;
    let named = -1;
    for (const [file, extent] of this.files) {
      const top = topOf(Math.max(first, extent.first));
      if (extent.last >= first && extent.first <= last && top > named) {
        write(pen, this.fileName(file), x, top + 0.55 * CELL, "left");
        named = top;
      }
    }
  }

  showRecord(run) {
    const {fault, file} = run, offset = run.offset + (this.chosen - run.index) * run.stride;
    this.part(".record h2").textContent = `Record ${number(this.chosen)}: ${fault?.status ?? "ok"}`;
    this.part(".facts").textContent = [`${run.kind} ${run.name ?? ""}`.trim(), file && "file " + this.fileName(file),
      "offset " + offset, run.kind !== "mark" && counted(run.rows, "row")].filter(Boolean).join(" · ");
    const drawn = Boolean(fault?.rows ?? fault?.marked) && run.rows > 0;
    const partial = drawn && (fault.rows?.length < 2 * fault.bad || run.rows > MAX_ROWS_DRAWN);
    this.part(".detail").textContent = (fault?.detail ?? "") + (partial ? " (not every bad row is drawn)" : "");
    this.part(".rows").hidden = this.part(".record .legend").hidden = !drawn;
    if (drawn) {
      this.drawRows({rows: [], marked: [], syndrome: "", ...fault}, Math.min(run.rows, MAX_ROWS_DRAWN));
    }
  }

  // The record as it lies on the tape: a line for each channel, a column for each row.
  drawRows(fault, rows) {
    const margin = 66, high = 13, canvas = this.part(".rows canvas");
    const wide = Math.max(2, Math.min(14, Math.floor((this.part(".rows").clientWidth - margin - 16) / rows)));
    const width = margin + rows * wide + 16, gap = wide > 4 ? 1 : 0;
    canvas.style.width = width + "px";
    const pen = paper(canvas, width, (CHANNELS + 5) * high);
    const mark = (name, row, line) => fill(pen, name, margin + row * wide, line * high, wide - gap, high - 1);
    for (let channel = 0; channel < CHANNELS; channel++) {
      write(pen, channel + 1 === CHANNELS ? "parity" : channel + 1, margin - 6, (channel + 0.5) * high, "right");
      for (let row = 0; row < rows; row++) {
        const fails = parseInt(fault.syndrome.substr(row % POSITIONS * 2, 2), 16) >> channel & 1;
        mark(fails && !fault.mendable ? "failing" : "rule", row, channel);
      }
    }
    for (let i = 0; i < fault.rows.length; i += 2) {
      const row = fault.rows[i] - 1, bits = fault.rows[i + 1];
      for (let channel = 0; channel < CHANNELS; channel++) {
        if (bits >> channel & 1) {
          mark("lost", row, channel);
        }
      }
      if (bits & BAD_PARITY) {
        mark("mendable", row, CHANNELS + 0.4);
      }
      if (bits & DOUBT) {
        mark("order", row, CHANNELS + 1.4);
      }
    }
    fault.marked.forEach(row => mark("marked", row - 1, CHANNELS + 2.4));
    write(pen, "bad parity", margin - 6, (CHANNELS + 0.9) * high, "right");
    write(pen, "doubted", margin - 6, (CHANNELS + 1.9) * high, "right");
    write(pen, "mended", margin - 6, (CHANNELS + 2.9) * high, "right");
    write(pen, "row", margin - 6, (CHANNELS + 4.2) * high, "right");
    for (let row = 0; row < rows; row += POSITIONS * Math.ceil(4 / wide)) {
      write(pen, row + 1, margin + row * wide, (CHANNELS + 4.2) * high, "left");
    }
  }

  turnTo(page) {
    const pages = Math.ceil(this.shown.length / PAGE_LINES), body = this.part(".faults tbody");
    this.page = Math.max(0, Math.min(page, pages - 1));
    body.replaceChildren();
    for (const run of this.shown.slice(this.page * PAGE_LINES, (this.page + 1) * PAGE_LINES)) {
      const line = add(body, "tr", "", classOf(run) + (run.index === this.chosen ? " chosen" : ""));
      for (const text of [number(run.index), this.fileName(run.file), run.offset, run.rows,
                          run.fault.status, run.fault.detail]) {
        add(line, "td", text);
      }
      line.addEventListener("click", () => {
        this.choose(run.index);
        this.part(".record").scrollIntoView({block: "nearest"});
      });
    }
    this.part(".page").textContent = pages ? `Page ${number(this.page + 1)} of ${number(pages)}` : "None";
    this.part(".earlier").disabled = this.page === 0;
    this.part(".later").disabled = this.page >= pages - 1;
    this.part(".next").disabled = !(this.shown.at(-1)?.index > this.chosen);
    this.part(".previous").disabled = !(this.shown[0]?.index < this.chosen);
  }
}

const tapes = JSON.parse(document.getElementById("findings").textContent);
document.title = "Tape check: " + tapes.map(tape => tape.image).join(", ");
if (tapes.length === 0) {
  add(document.body, "p", "No image could be read.", "verdict bad");
}
tapes.forEach(tape => new TapeView(tape));

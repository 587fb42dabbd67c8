"use strict";
// Text from the program only ever goes into text nodes.
const data = JSON.parse(document.getElementById("data").textContent);
const $ = (id) => document.getElementById(id);

// The function on show, its selected statement, and the step. A step past the last is the result.
let current = null, selected = 0, step = 0;

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children) node.append(child);
  return node;
}
const html = (tag, attributes = {}, children = []) => build(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, children = []) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function drawSource() {
  const byLine = data.lines.map(() => []);
  for (const owner of data.functions) {
    owner.statements.forEach((statement, index) => byLine[statement.line - 1].push({ owner, statement, index }));
  }
  const lines = data.lines.map((text, number) => {
    const characters = Array.from(text), parts = [], notes = new Set();
    let done = 0;
    for (const { owner, statement, index } of byLine[number]) {
      const start = statement.column - 1, end = statement.endColumn ? statement.endColumn - 1 : characters.length;
      const kind = statement.change === "unreachable" ? "statement dead" : "statement";
      statement.node = html("span", { class: kind }, [characters.slice(start, end).join("")]);
      statement.node.onclick = () => select(owner, index);
      parts.push(characters.slice(done, start).join(""), statement.node);
      if (statement.change) notes.add(statement.change);
      done = end;
    }
    parts.push(characters.slice(done).join(""), html("span", { class: "note" }, [[...notes].join("; ")]));
    return html("div", { class: "line", "data-number": number + 1 }, parts);
  });
  build($("source"), {}, lines);
}

function drawGraph() {
  const { drawing } = current;
  $("graph").hidden = !drawing;
  if (!drawing) return;
  const arrow = svg("marker", { id: "arrow", viewBox: "0 0 10 10", refX: 9, refY: 5, markerWidth: 7, markerHeight: 7, orient: "auto-start-reverse" },
    [svg("path", { d: "M0 0 L10 5 L0 10 z" })]);
  const edges = drawing.edges.map((edge) =>
    svg("path", { class: "edge", d: edge.path, [edge.isReversed ? "marker-start" : "marker-end"]: "url(#arrow)" }));
  const labels = drawing.labels.map(({ x, y, text }) => svg("text", { class: "label", x, y: y + 4 }, [text]));
  const blocks = drawing.blocks.map((block, number) => {
    const { x, y, width, height } = block;
    const first = current.statements.findIndex((statement) => statement.block === number);
    const rows = block.rows.map((row, at) => svg("text", { class: at ? "" : "heading", x: x + 10, y: y + 17 + 16 * at }, [row]));
    block.node = svg("g", { class: block.isReachable ? "block" : "block dead" }, [svg("rect", { x, y, width, height, rx: 5 }), ...rows]);
    block.node.onclick = (event) => {
      const index = first + Math.max(0, rows.indexOf(event.target) - 1);
      if (first >= 0) select(current, index);
    };
    return block.node;
  });
  const picture = svg("svg", { role: "img", "aria-label": `The graph of ${current.name}` }, [arrow, ...edges, ...labels, ...blocks]);
  $("graph").replaceChildren(picture);
  // It shrinks to fit its pane, but not so far that it cannot be read.
  const box = picture.getBBox(), width = box.width + 8, height = box.height + 8;
  const fit = Math.min(($("graph").clientWidth - 28) / width, ($("graph").clientHeight - 24) / height);
  const scale = Math.min(1, Math.max(0.75, fit));
  build(picture, { viewBox: `${box.x - 4} ${box.y - 4} ${width} ${height}`, width: width * scale, height: height * scale }, []);
}

// A state is the number of a list of items, or null. An item is `name ↦ value` or a member of a set.
function entries(state) {
  return new Map((data.states[state] ?? []).map((item) => {
    const [name, value] = data.items[item].split(" ↦ ");
    return [name, value ?? "✓"];
  }));
}

function table(columns, missing) {
  const maps = columns.map(([, state]) => entries(state));
  const names = [...new Set(maps.flatMap((map) => [...map.keys()]))].sort();
  const rows = names.map((name) => {
    const cells = maps.map((map, at) => (columns[at][1] === null ? missing : map.get(name) ?? "·"));
    const isChanged = columns.every(([, state]) => state !== null) && cells.some((cell) => cell !== cells[0]);
    return html("tr", { class: isChanged ? "changed" : "" }, [html("th", {}, [name]), ...cells.map((cell) => html("td", {}, [cell]))]);
  });
  if (!rows.length) return html("p", {}, [columns.every(([, state]) => state === null) ? "No run gets here." : "The state is empty."]);
  const head = html("tr", {}, ["", ...columns.map(([title]) => title)].map((title) => html("th", {}, [title])));
  return html("table", {}, [html("thead", {}, [head]), html("tbody", {}, rows)]);
}

function resultPanel() {
  const statement = current.statements[selected];
  const exit = [html("h2", {}, [`At the exit of ${current.name}`]), table([["", current.exit]])];
  if (!statement) return exit;
  const states = statement.states
    ? table([["before", statement.states[0]], ["after", statement.states[1]]], "unreachable")
    : html("p", {}, ["This state is left out."]);
  return [html("h2", {}, [`Line ${statement.line}`]), html("p", {}, [html("code", {}, [statement.text])]), states, ...exit];
}

function stepPanel(now) {
  const earlier = current.steps.slice(0, step).findLast(({ block }) => block === now.block);
  const title = `${current.stepName} ${now.number} of ${current.steps.at(-1).number}`;
  const columns = earlier ? [[`${current.stepName} ${earlier.number}`, earlier.state], ["now", now.state]] : [["now", now.state]];
  return [
    html("h2", {}, [title[0].toUpperCase() + title.slice(1), now.cause && `: ${now.cause}`]),
    html("p", {}, [`The state ${current.stepSide} block B${now.block}${earlier ? "" : ", for the first time"}.`]),
    table(columns),
  ];
}

function render() {
  const now = current.steps[step], seen = new Set(current.steps.slice(0, step + 1).map(({ block }) => block));
  const mark = (node, block, isSelected) => {
    node.classList.toggle("selected", !now && isSelected);
    node.classList.toggle("visited", now?.block === block);
    node.classList.toggle("unseen", !seen.has(block));
  };
  current.statements.forEach((statement, index) => mark(statement.node, statement.block, index === selected));
  current.drawing?.blocks.forEach((block, number) => mark(block.node, number, number === current.statements[selected]?.block));
  document.body.classList.toggle("stepping", Boolean(now));
  $("state").replaceChildren(...(now ? stepPanel(now) : resultPanel()));
  $("step").value = step;
  for (const pane of ["source", "graph"]) $(pane).querySelector(".selected, .visited")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function show(owner) {
  current?.statements.forEach(({ node }) => node.classList.remove("selected", "visited", "unseen"));
  current = owner;
  const hasSteps = owner.steps.length === owner.stepCount;
  $("notice").textContent = [
    data.linesLeftOut && `The last ${data.linesLeftOut} lines are left out.`,
    !owner.drawing && `The drawing is left out: this function has ${owner.blockCount} blocks.`,
    !hasSteps && `The steps are left out: the iteration has ${owner.stepCount}.`,
    owner.statements.some(({ states }) => !states) && "The states of the later statements are left out; --format json has them all.",
  ].filter(Boolean).join(" ");
  $("function").selectedIndex = data.functions.indexOf(owner);
  $("stepper").hidden = !owner.steps.length;
  $("step").max = owner.steps.length;
  drawGraph();
}

function select(owner, index) {
  if (owner !== current) show(owner);
  selected = Math.max(0, Math.min(index, owner.statements.length - 1));
  step = owner.steps.length;
  render();
}

// Going on from the result starts over.
function goTo(wanted) {
  step = wanted > current.steps.length ? 0 : Math.max(0, wanted);
  render();
}

const actions = {
  Home: ($("first").onclick = () => goTo(0)),
  ArrowLeft: ($("previous").onclick = () => goTo(step - 1)),
  ArrowRight: ($("next").onclick = () => goTo(step + 1)),
  End: ($("last").onclick = () => goTo(current.steps.length)),
  ArrowUp: () => select(current, selected - 1),
  ArrowDown: () => select(current, selected + 1),
};
document.onkeydown = (event) => {
  // The list of functions and a focused table of states have their own use for these keys.
  if (!actions[event.key] || event.altKey || event.ctrlKey || event.metaKey || [$("function"), $("state")].includes(event.target)) return;
  event.preventDefault();
  actions[event.key]();
};
$("step").oninput = (event) => goTo(Number(event.target.value));
$("function").onchange = (event) => select(data.functions[event.target.selectedIndex], 0);
$("theme").onclick = () => {
  const style = document.documentElement.style;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
};

document.title = $("title").textContent = `${data.path}: ${data.analysis}`;
build($("function"), {}, data.functions.map(({ name }) => html("option", {}, [name])));
$("chooser").hidden = data.functions.length < 2;
drawSource();
select(data.functions[0], 0);

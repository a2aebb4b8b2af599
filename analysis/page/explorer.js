// The explorer: filters, one scatter plot and two tables over the runs that explorer.py has packed into the page.

const MOST_POINTS = 5000; // drawn at once; more would make the plot slow
const LOG_SPAN = 30; // positive numbers that span this factor get a logarithmic axis
const SHORTEST = 1e-5; // seconds
const FILTERS = {
  problem: (run) => run.instance.properties.problem,
  class: (run) => run.instance.properties.class,
  items: (run) => run.instance.properties.items,
  solver: (run) => run.variant.solver,
};

const element = (id) => document.getElementById(id);
const distinct = (values) => [...new Set(values)];
const least = (values) => values.reduce((low, value) => Math.min(low, value), Infinity);
const greatest = (values) => values.reduce((high, value) => Math.max(high, value), -Infinity);
const mean = (values) => (values.length ? values.reduce((sum, value) => sum + value, 0) / values.length : null);
const count = (number) => number.toLocaleString("en");
const short = (number) => String(Number(number.toPrecision(3)));
const percent = (share) => `${short(100 * share)}%`;
const duration = (seconds) => (seconds < 1 ? `${short(1000 * seconds)} ms` : `${short(seconds)} s`);
// plotly.js reads some markup in labels, and turns these entities back into text.
const asText = (text) => String(text).replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function median(values) {
  const sorted = Float64Array.from(values).sort();
  return sorted.length ? (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2 : null;
}

function grouped(records, key) {
  const groups = new Map();
  for (const record of records) {
    const name = key(record);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name).push(record);
  }
  return groups;
}

async function unpack(id) {
  const bytes = Uint8Array.from(atob(element(id).textContent), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

// A record for each run, from the packed columns.
function runsOf({ instances, variants, runs }) {
  const names = Object.keys(runs);
  return runs.instance.map((instance, row) => ({
    ...Object.fromEntries(names.map((name) => [name, runs[name][row]])),
    instance: instances[instance],
    variant: variants[runs.variant[row]],
  }));
}

function propertyOf(run, name) {
  if (name === "time" || name === "error") return run[name];
  if (name === "solver") return run.variant.setting;
  return run.instance.properties[name] ?? run.variant.properties[name] ?? null;
}

// Scales. Each places a value on a linear axis, and has the ticks that explain the places.

function logScale(values, format) {
  const low = Math.floor(Math.log10(least(values)));
  const high = Math.ceil(Math.log10(greatest(values)));
  const ticks = [];
  for (let power = low; power <= high; power++) {
    for (const factor of high - low <= 2 ? [1, 2, 5] : [1]) ticks.push(factor * 10 ** power);
  }
  return { place: Math.log10, axis: { tickvals: ticks.map(Math.log10), ticktext: ticks.map(format) } };
}

// Logarithmic, with a line of its own for the runs without error.
function errorScale(errors) {
  const positive = [0.01, 1, ...errors.filter((error) => error > 0)];
  const { axis } = logScale(positive, percent);
  const optimal = axis.tickvals[0] - 0.7;
  return {
    place: (error) => (error > 0 ? Math.log10(error) : optimal),
    axis: { tickvals: [optimal, ...axis.tickvals], ticktext: ["none", ...axis.ticktext] },
  };
}

function timeScale(times) {
  const { axis } = logScale(times.length ? times.map((time) => Math.max(time, SHORTEST)) : [1], duration);
  return { place: (time) => Math.log10(Math.max(time, SHORTEST)), axis };
}

// Within a category each solver has its strip, over which its points are spread.
function categoryScale(values) {
  const places = new Map(distinct(values).map((value, place) => [value, place]));
  return {
    place: (value, offset) => places.get(value) + 0.8 * (offset - 0.5),
    axis: { tickvals: [...places.values()], ticktext: [...places.keys()].map(asText), showgrid: false },
  };
}

function scaleFor(name, values) {
  if (name === "error") return errorScale(values);
  if (name === "time") return timeScale(values);
  if (values.some((value) => typeof value !== "number")) return categoryScale(values);
  if (least(values) > 0 && greatest(values) >= LOG_SPAN * least(values)) return logScale(values, short);
  return { place: (value) => value, axis: {} };
}

// Views. Each gives points, which have x, y, the runs that they stand for and a series, and the two axes.

function againstProperty(runs, measure, property) {
  const known = runs.filter((run) => run[measure] !== null && propertyOf(run, property) !== null);
  const xScale = scaleFor(property, known.map((run) => propertyOf(run, property)));
  const yScale = scaleFor(measure, known.map((run) => run[measure]));
  const points = [];
  for (const [value, atValue] of grouped(known, (run) => propertyOf(run, property))) {
    const strips = [...grouped(atValue, (run) => run.variant.setting).values()];
    strips.forEach((strip, number) =>
      strip.forEach((run, position) => {
        const x = xScale.place(value, (number + 0.2 + (0.6 * (position + 0.5)) / strip.length) / strips.length);
        points.push({ x, y: yScale.place(run[measure]), runs: [run], series: run.variant.setting, look: run.variant });
      }),
    );
  }
  const missing = runs.length - known.length;
  const note = missing ? `${count(missing)} lack one of the two values.` : "";
  return { points, note, xaxis: { ...xScale.axis, title: property }, yaxis: { ...yScale.axis, title: measure } };
}

// By instance, the run of a setting's middle seed, so that a point is a real run and no average.
function middleRuns(runs, setting, measure) {
  const own = runs.filter((run) => run.variant.setting === setting && run[measure] !== null);
  const middle = (seeds) => seeds.sort((one, other) => one[measure] - other[measure])[seeds.length >> 1];
  return new Map([...grouped(own, (run) => run.instance)].map(([instance, seeds]) => [instance, middle(seeds)]));
}

function oneAgainstAnother(runs, measure, first, second) {
  const rivals = middleRuns(runs, second, measure);
  const shared = [...middleRuns(runs, first, measure).values()].filter((run) => rivals.has(run.instance));
  const pairs = shared.map((run) => [run, rivals.get(run.instance)]);
  const scale = scaleFor(measure, pairs.flat().map((run) => run[measure]));
  const points = pairs.map(([run, rival]) => ({
    x: scale.place(rival[measure]),
    y: scale.place(run[measure]),
    runs: [run, rival],
    series: run.instance.properties.class,
  }));
  const wins = pairs.filter(([run, rival]) => run[measure] < rival[measure]).length;
  const losses = pairs.filter(([run, rival]) => run[measure] > rival[measure]).length;
  const places = points.flatMap((point) => [point.x, point.y]);
  return {
    points,
    note:
      `Of ${count(pairs.length)} shared instances, ${first} has less ${measure} than ${second} on ${count(wins)} ` +
      `(below the line) and more on ${count(losses)}. A point is the middle seed.`,
    xaxis: { ...scale.axis, title: `${measure} of ${second}` },
    yaxis: { ...scale.axis, title: `${measure} of ${first}` },
    diagonal: places.length ? [least(places) - 0.2, greatest(places) + 0.2] : null,
  };
}

// Drawing.

// One point of each series from each cell of the finest grid that leaves few enough. Outliers always stay.
function thinned(points) {
  if (points.length <= MOST_POINTS) return points;
  const cellsOf = (places) => {
    const low = least(places);
    const span = greatest(places) - low || 1;
    return (place, cells) => Math.floor(((place - low) / span) * (cells - 1));
  };
  const column = cellsOf(points.map((point) => point.x));
  const row = cellsOf(points.map((point) => point.y));
  const bySeries = [...grouped(points, (point) => point.series).values()];
  for (let cells = 256; ; cells /= 2) {
    const cell = (point) => column(point.x, cells) * cells + row(point.y, cells);
    const kept = bySeries.flatMap((own) => [...new Map(own.map((point) => [cell(point), point])).values()]);
    if (kept.length <= MOST_POINTS || cells <= 4) return kept;
  }
}

function describe(run) {
  const error = run.error === null ? "" : `, error ${percent(run.error)} against the ${run.over}`;
  const value = run.value === null ? "" : `, value ${run.value}`;
  const seed = run.variant.seed ? ` seed=${run.variant.seed}` : "";
  return `${run.variant.setting}${seed}: ${run.status}${value}${error}, ${duration(run.time)}${run.cut ? " (its limit)" : ""}`;
}

function choose(runs) {
  const command = ({ instance, variant }) =>
    instance.command[0] + variant.command[0] + instance.command[1] + variant.command[1];
  element("chosen").textContent =
    `${runs[0].instance.name}. ${runs.map(describe).join(". ")}. To repeat it, in the folder of the config:`;
  element("command").textContent = runs.map(command).join("\n");
  element("command").hidden = false;
}

const isCut = (point) => point.runs.some((run) => run.cut);

function traceOf([series, points]) {
  const { colour, symbol = "circle" } = points[0].look ?? {};
  return {
    type: "scatter",
    mode: "markers",
    name: asText(series),
    x: points.map((point) => point.x),
    y: points.map((point) => point.y),
    text: points.map((point) => [point.runs[0].instance.name, ...point.runs.map(describe)].map(asText).join("<br>")),
    hoverinfo: "text",
    marker: { color: colour, size: 7, opacity: 0.8, symbol: points.map((point) => (isCut(point) ? "x-thin-open" : symbol)) },
  };
}

// Draws the points within the given ranges, or all, and returns those of each trace.
async function drawPoints(view, [xRange, yRange] = []) {
  const within = (place, range) => !range || (range[0] <= place && place <= range[1]);
  const visible = view.points.filter((point) => within(point.x, xRange) && within(point.y, yRange));
  const drawn = thinned(visible).sort((one, other) => isCut(one) - isCut(other)); // the legend shows the first
  const seriesInOrder = distinct(view.points.map((point) => point.series));
  const bySeries = grouped(drawn, (point) => point.series);
  const groups = seriesInOrder.filter((series) => bySeries.has(series)).map((series) => [series, bySeries.get(series)]);
  const axis = (own, range) => ({ ...own, title: { text: asText(own.title) }, range, zeroline: false, automargin: true });
  const [start, end] = view.diagonal ?? [];
  const layout = {
    xaxis: axis(view.xaxis, xRange),
    yaxis: axis(view.yaxis, yRange),
    shapes: view.diagonal ? [{ type: "line", x0: start, y0: start, x1: end, y1: end, line: { dash: "dash", width: 1 } }] : [],
    margin: { t: 30 },
    hovermode: "closest",
    showlegend: true,
  };
  const settings = { responsive: true, displaylogo: false, modeBarButtons: [["toImage", "zoom2d", "pan2d", "autoScale2d"]] };
  await Plotly.react(element("plot"), groups.map(traceOf), layout, { ...settings, doubleClick: "autosize" });
  const hidden = visible.length - drawn.length;
  const thinning = hidden ? `${count(hidden)} points lie under or next to those drawn; zoom in to see them.` : "";
  element("explorer-status").textContent =
    `${count(view.runs)} runs are chosen. ${view.note} ${thinning} A cross is a run that hit a limit or failed.`;
  return groups.map(([, points]) => points);
}

function showTables(runs) {
  const errors = (own) => own.map((run) => run.error).filter((error) => error !== null);
  const bySolver = [...grouped(runs, (run) => run.variant.setting)].map(([setting, own]) => ({
    solver: setting,
    runs: own.length,
    "mean error": mean(errors(own)),
    "worst error": errors(own).length ? greatest(errors(own)) : null,
    "median time if finished": median(own.filter((run) => !run.cut).map((run) => run.time)),
    "hit a limit or failed": own.filter((run) => run.cut).length,
  }));
  const field = (title, format) => ({ title, read: (record) => record[title], ...(format && { format }) });
  const solverColumns = [
    field("solver"),
    field("runs", count),
    field("mean error", percent),
    field("worst error", percent),
    field("median time if finished", duration),
    field("hit a limit or failed", count),
  ];
  showRecords(element("explorer-solvers"), solverColumns, bySolver);
  const runColumns = [
    { title: "instance", read: (run) => run.instance.name },
    { title: "solver", read: (run) => run.variant.setting },
    { title: "seed", read: (run) => run.variant.seed, format: String },
    field("status"),
    field("value", String),
    field("error", percent),
    field("time", duration),
  ];
  const worstFirst = [...runs].sort((one, other) => other.error - one.error || other.time - one.time);
  showRecords(element("explorer-runs"), runColumns, worstFirst, (run) => choose([run]));
}

// Controls.

// Keeps the choice if it is still among the names.
function offer(select, names) {
  const before = select.value;
  select.replaceChildren(...names.map((name) => new Option(name, name)));
  if (!select.multiple) select.value = names.includes(before) ? before : names[0];
}

function chosenRuns(runs) {
  for (const [name, read] of Object.entries(FILTERS)) {
    const wanted = new Set([...element(`filter-${name}`).selectedOptions].map((option) => option.value));
    if (wanted.size) runs = runs.filter((run) => wanted.has(read(run)));
  }
  return runs;
}

function currentView(runs) {
  const isDuel = element("view").value === "duel";
  const settings = distinct(runs.map((run) => run.variant.setting));
  offer(element("first"), settings);
  offer(element("second"), settings.filter((setting) => setting !== element("first").value));
  element("property").parentNode.hidden = isDuel;
  for (const id of ["first", "second"]) element(id).parentNode.hidden = !isDuel;
  const measure = element("measure").value;
  const view = isDuel
    ? oneAgainstAnother(runs, measure, element("first").value, element("second").value)
    : againstProperty(runs, measure, element("property").value);
  return { ...view, runs: runs.length };
}

async function startExplorer() {
  element("explorer-status").textContent = "Loading.";
  const [library, json] = await Promise.all([unpack("packed-plotly"), unpack("packed-runs")]);
  document.head.appendChild(document.createElement("script")).textContent = library;
  const data = JSON.parse(json);
  const runs = runsOf(data);
  for (const [name, read] of Object.entries(FILTERS)) offer(element(`filter-${name}`), distinct(runs.map(read)));
  const properties = [...data.instances, ...data.variants].flatMap((record) => Object.keys(record.properties));
  offer(element("property"), distinct(["time", "error", "solver", ...properties]));
  element("explorer-body").hidden = false;

  let view;
  let drawn;
  const update = async () => {
    const chosen = chosenRuns(runs);
    view = currentView(chosen);
    showTables(chosen);
    drawn = await drawPoints(view);
  };
  await update();
  element("explorer-body").addEventListener("change", update);
  element("clear-filters").addEventListener("click", () => {
    for (const name of Object.keys(FILTERS)) element(`filter-${name}`).selectedIndex = -1;
    update();
  });
  const plot = element("plot");
  plot.on("plotly_click", ({ points: [point] }) => choose(drawn[point.curveNumber][point.pointNumber].runs));
  plot.on("plotly_relayout", async () => {
    if (view.points.length <= MOST_POINTS) return;
    const ranges = [plot.layout.xaxis, plot.layout.yaxis].map((axis) => (axis.autorange ? undefined : axis.range));
    drawn = await drawPoints(view, ranges);
  });
}

startExplorer().catch((error) => {
  element("explorer-status").textContent = `The explorer could not start in this browser: ${error.message}`;
});

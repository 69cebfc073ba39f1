// Polls the coordinator and keeps the page in step. Users' text only ever goes in as text nodes.
import { cellAt, colourOf, drawCurves, drawMap, series } from './charts.js';

const $ = id => document.getElementById(id);
const noAxis = { key: '', label: '', values: [''] };

// What is shown: the sweep, its grid, and the slice as the server takes it.
const view = { sweep: null, grid: null, slice: {}, cells: [], drawnAt: null };

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function swatch(colour, text) {
  const patch = make('i');
  patch.style.background = colour;
  return make('span', {}, patch, text);
}

const address = (route, query) => `api/${route}?${new URLSearchParams({ sweep: view.sweep, ...query })}`;

async function get(route, query = {}) {
  const response = await fetch(address(route, query));
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

const count = number => number.toLocaleString('en');
const rate = number => count(+number.toPrecision(3));
const duration = s => s >= 172800 ? `${(s / 86400).toFixed(1)} days` : s >= 5400 ? `${(s / 3600).toFixed(1)} h` : s >= 100 ? `${Math.round(s / 60)} min` : `${Math.ceil(s)} s`;

const block = () => view.grid.starts[view.slice.starts];
const axis = name => block().axes.find(({ key }) => key === view.slice[name]) ?? noAxis;
const chosenCell = () => ['x', 'y'].map(name => view.slice[axis(name).key] ?? 0);

function showSweeps(sweeps) {
  // Buttons are kept between polls, so that a click or the focus is never lost.
  if (sweeps.map(({ id }) => id).join() !== [...$('sweeps').querySelectorAll('button')].map(({ value }) => value).join()) {
    $('sweeps').replaceChildren(...sweeps.map(({ id, name }) =>
      make('button', { className: 'sweep', value: id, onclick: () => chooseSweep(id) }, make('b', {}, name), make('progress'), make('small'))));
  }
  if (sweeps.length === 0) $('sweeps').textContent = 'None yet. Submit one with: cdma-sweep run SWEEP --join HOST:PORT';
  sweeps.forEach((sweep, i) => {
    const button = $('sweeps').children[i];
    button.ariaPressed = sweep.id === view.sweep;
    button.children[1].value = sweep.done / sweep.runs;
    button.children[2].textContent = [
      sweep.state, `${count(sweep.done)} of ${count(sweep.runs)} runs`,
      sweep.runs_per_second > 0 && `${rate(sweep.runs_per_second)} runs/s`,
      sweep.seconds_left !== null && `${duration(sweep.seconds_left)} left`,
      sweep.failed > 0 && `${count(sweep.failed)} failed`,
      sweep.memory_needed && `needs a worker with ${(sweep.memory_needed / 1e9).toFixed(1)} GB`,
    ].filter(Boolean).join(' · ');
  });
  $('failures').replaceChildren(...sweeps.flatMap(({ name, failures }) => failures.map(failure => make('li', {}, `${name}: ${failure}`))));
}

function showWorkers(workers) {
  const rows = workers.map(worker => [worker.name, worker.threads, count(worker.runs), rate(worker.runs_per_second)]);
  $('workers').replaceChildren(...(rows.length ? rows : [['None connected', '', '', '']]).map(row => make('tr', {}, ...row.map(cell => make('td', {}, cell)))));
}

const size = ({ axes }) => axes.reduce((product, { values }) => product * values.length, 1);

async function chooseSweep(id) {
  const grid = await get('grid', { sweep: id });
  Object.assign(view, { sweep: id, grid });
  for (const section of document.querySelectorAll('.of-sweep')) section.hidden = false;
  $('tables').replaceChildren(...grid.tables.map(file => make('a', { href: address('table', { file }) }, file)));
  const sizes = grid.starts.map(size);
  chooseStarts(sizes.indexOf(Math.max(...sizes)));
  await sliceChanged();
}

function chooseStarts(starts) {
  const { axes, lanes } = view.grid.starts[starts];
  const longest = axes.filter(({ values }) => values.length > 1).sort((a, b) => b.values.length - a.values.length).slice(0, 2);
  const [x, y] = axes.filter(candidate => longest.includes(candidate)).map(({ key }) => key);
  view.slice = { starts, lane: lanes[0], x: x ?? '', y: y ?? '', ...Object.fromEntries(axes.map(({ key, values }) => [key, values.length >> 1])) };
}

function picker(name, label, choices) {
  const select = make('select', { name }, ...choices.map(([value, text]) => make('option', { value, selected: value === view.slice[name] }, text)));
  select.onchange = async () => {
    const value = choices[select.selectedIndex][0], other = { x: 'y', y: 'x' }[name];
    if (other && view.slice[other] === value) view.slice[other] = view.slice[name];
    if (name === 'starts') chooseStarts(value); else view.slice[name] = value;
    await sliceChanged();
    $('slice').elements[name]?.focus();
  };
  return choices.length > 1 ? [make('label', {}, label, select)] : [];
}

async function sliceChanged() {
  const varied = block().axes.filter(({ values }) => values.length > 1), names = varied.map(({ key, label }) => [key, label]);
  $('slice').replaceChildren(
    ...picker('starts', 'starts', view.grid.starts.map((grid, i) => [i, `${grid.kind} (${count(size(grid))})`])),
    ...picker('lane', 'method', block().lanes.map(lane => [lane, view.grid.lanes[lane]])),
    ...picker('x', 'across', names), ...picker('y', 'up', names),
    ...varied.filter(({ key }) => key !== view.slice.x && key !== view.slice.y).flatMap(({ key, label, values }) => picker(key, label, values.map((value, i) => [i, value]))));
  await Promise.all([refreshMap(), refreshPoint()]);
}

// Answers that arrive after the slice has changed again are dropped.
async function getForSlice(route) {
  const asked = address(route, view.slice), answer = await get(route, view.slice);
  return asked === address(route, view.slice) ? answer : null;
}

async function refreshMap() {
  const map = await getForSlice('map');
  if (!map) return;
  view.cells = map.cells;
  drawMap($('map'), axis('x'), axis('y'), view.cells, chosenCell());
  const basins = [...new Set(map.cells.filter(Boolean).map(([basin]) => basin))].sort();
  $('legend').replaceChildren(...basins.map(basin => swatch(colourOf([basin, basin === 'good' ? 1 : 0, 0.8]), basin === 'unique' ? 'unique (darker at higher M)' : basin)));
  const done = map.cells.filter(Boolean).length;
  $('map-note').textContent = `${view.grid.lanes[view.slice.lane]}: ${count(done)} of ${count(map.cells.length)} cells have results` +
    `${map.thinnedTo ? `, from at most ${map.thinnedTo} realisations` : ''}. Click one to see its trajectories.`;
}

async function refreshPoint() {
  const point = await getForSlice('point');
  if (!point) return;
  const curves = columns => point.curves.map((curve, i) => ({ ...curve, colour: series[i], points: curve.rows.map(row => columns.map(column => row[column])) }));
  const lastTime = Math.max(...point.curves.map(({ rows }) => rows.at(-1)?.[0] ?? -1));
  $('point-title').textContent = point.title.replace('β_s', 'βₛ') + (point.curves.length ? '' : '. No results yet.');
  $('curves').hidden = !(lastTime >= 0);
  drawCurves($('overlap'), 'updates per user, t', 'overlap M', curves([0, 1, 2]), lastTime > 30);
  drawCurves($('flow'), 'overlap M', 'energy E − F', curves([1, 3, 4]));
  $('curve-legend').replaceChildren(...point.curves.map(({ label, basin, runs, simulated }, i) => swatch(series[i], `${label}: ${basin}${simulated ? ` (${runs} realisations)` : ''}`)));
}

function chooseCell(cell) {
  if (!cell || !(cell[0] in axis('x').values && cell[1] in axis('y').values)) return;
  ['x', 'y'].forEach((name, i) => { if (axis(name).key) view.slice[axis(name).key] = cell[i]; });
  drawMap($('map'), axis('x'), axis('y'), view.cells, cell);
  refreshPoint();
}

$('map').onclick = event => chooseCell(cellAt($('map'), event, axis('x').values.length, axis('y').values.length));
$('map').onkeydown = event => {
  const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
  if (!step) return;
  event.preventDefault();
  chooseCell(chosenCell().map((index, i) => index + step[i]));
};
window.onresize = () => { view.drawnAt = null; };

async function refresh(round) {
  const { coordinator, sweeps, workers } = await get('status');
  Object.assign($('connection'), { className: '', textContent: `Live · coordinator ${coordinator}` });
  if (sweeps.length && !sweeps.some(({ id }) => id === view.sweep)) await chooseSweep((sweeps.find(({ state }) => state === 'running') ?? sweeps[0]).id);
  showSweeps(sweeps);
  showWorkers(workers);

  // The map is redrawn only when there is news, and less often than the counters.
  const done = sweeps.find(({ id }) => id === view.sweep)?.done;
  if (done === undefined || done === view.drawnAt || (round % 3 !== 0 && view.drawnAt !== null)) return;
  view.drawnAt = done;
  await Promise.all([refreshMap(), round % 9 === 0 || $('curves').hidden ? refreshPoint() : null]);
}

for (let round = 0; ; round++) {
  if (!document.hidden) {
    await refresh(round).catch(() => Object.assign($('connection'), {
      className: 'lost', textContent: 'No answer. If this was a local run, it has ended and its results are in its folder.',
    }));
  }
  await new Promise(resolve => setTimeout(resolve, 1000));
}

// Draws the figure with ECharts. Users' words reach the page only as canvas text or textContent.
'use strict';
const figure = JSON.parse(document.getElementById('figure').textContent);
const short = value => String(Number(Number(value).toPrecision(6)));
const MARKERS = {DOTS: 4, FILLED: 8, OPEN: 8};
const GLYPHS = {LINE: '━', THIN: '─', DASHED: '╍', DOTS: '•', FILLED: '●', OPEN: '○', RULES: '│'};

function axis(spec, gap) {
  const common = {name: spec.label, nameLocation: 'middle', nameGap: gap, splitLine: {show: false}, axisLine: {onZero: false, show: true}};
  if (spec.categories.length) return {...common, type: 'category', data: spec.categories};
  if (!spec.label) return {type: 'value', min: spec.low, max: spec.high, show: false};
  const roundEnds = spec.low === 0 && spec.high === 1;
  return {...common, type: spec.logarithmic ? 'log' : 'value', min: spec.low, max: spec.high,
    axisLabel: {formatter: short, showMinLabel: roundEnds, showMaxLabel: roundEnds, hideOverlap: true}};
}

function cells(series, data) {
  const across = new Set(series.x).size;
  const down = new Set(series.y).size;
  return {type: 'custom', data, clip: true, renderItem: (frame, api) => {
    const [x, y] = api.coord([api.value(0), api.value(1)]);
    const first = api.coord([series.x[0], series.y[0]]);
    const last = api.coord([series.x.at(-1), series.y.at(-1)]);
    const width = Math.abs(last[0] - first[0]) / Math.max(1, across - 1) + 1;
    const height = Math.abs(last[1] - first[1]) / Math.max(1, down - 1) + 1;
    return {type: 'rect', shape: {x: x - width / 2, y: y - height / 2, width, height},
      style: {fill: series.z[frame.dataIndex] === null ? series.colour : api.visual('color')}};
  }};
}

function drawn(series, plot) {
  const data = series.x.map((x, k) => [x, series.y[k], series.z[k]]);
  const common = {name: series.name, color: series.colour, data, emphasis: {disabled: true}};
  if (series.style in MARKERS) {
    return {...common, type: 'scatter', symbolSize: MARKERS[series.style], z: 5,
      itemStyle: {color: series.style === 'OPEN' ? '#fff' : series.colour, borderColor: series.colour, borderWidth: 1.2, opacity: 1}};
  }
  if (series.style === 'HANDLES') return {type: 'scatter', data: []};
  if (series.style === 'LABELS') {
    return {...common, type: 'scatter', symbolSize: 1, label: {show: true, position: 'top', formatter: () => series.name}, labelLayout: {hideOverlap: true}};
  }
  if (series.style === 'FRAMES') return {...common, id: 'frame', data: [], type: 'line', showSymbol: false, silent: true, z: 8, lineStyle: {width: 3}};
  if (series.style === 'BARS') return {...common, type: 'bar', stack: 'bars', encode: {x: 0, y: 1}};
  if (series.style === 'CELLS') return {...common, ...cells(series, data)};
  if (series.style === 'RULES') common.data = series.x.flatMap(x => [[x, plot.y.low], [x, plot.y.high], [null, null]]);
  return {...common, type: 'line', showSymbol: false, silent: true, areaStyle: series.style === 'AREA' ? {origin: 'end', opacity: 1} : undefined,
    lineStyle: {width: ['THIN', 'RULES'].includes(series.style) ? 1 : 2, type: series.style === 'DASHED' ? 'dashed' : 'solid'}};
}

// The index of the point of a series that is best by some measure.
function best(series, cost) {
  let found = -1;
  let least = Infinity;
  series.x.forEach((x, k) => {
    const value = x === null || series.y[k] === null ? Infinity : cost(k);
    if (value < least) [found, least] = [k, value];
  });
  return {series, index: found, cost: least};
}

function mark(view, points) {
  view.chart.setOption({series: [{id: 'marker', data: points.map(({series, index}) => [series.x[index], series.y[index]])}]});
}

function showFrame(view, number) {
  const frames = view.plot.series.find(series => series.style === 'FRAMES');
  if (frames) view.chart.setOption({series: [{id: 'frame', data: frames.x.flatMap((x, k) => frames.z[k] === number ? [[x, frames.y[k]]] : [])}]});
}

// Curves that carry phases are linked: hovering over one marks that phase on them all.
function hover(view, event) {
  const pixel = [event.offsetX, event.offsetY];
  if (!view.chart.containPixel('grid', pixel)) return;
  const distance = series => k => {
    const [x, y] = view.chart.convertToPixel('grid', [series.x[k], series.y[k]]);
    return Math.hypot(x - pixel[0], (y - pixel[1]) * (view.plot.x.label.startsWith('phase') ? 0.01 : 1));
  };
  const handles = view.plot.series.filter(series => series.style === 'HANDLES');
  const candidates = handles.length ? handles : view.linked.length ? view.linked : view.plot.series.filter(series => series.style !== 'RULES');
  const nearest = candidates.map(series => best(series, distance(series))).sort((a, b) => a.cost - b.cost)[0];
  if (!nearest || nearest.index < 0) return;
  const values = new Map();
  const phase = nearest.series.z[nearest.index];
  for (const each of views) {
    const points = view.linked.length ? each.linked.map(series => best(series, k => Math.abs(series.z[k] - phase))) : each === view ? [nearest] : [];
    mark(each, points);
    if (handles.length) showFrame(each, phase);
    for (const {series, index} of points.slice(0, 1)) {
      values.set(each.plot.x.label, short(series.x[index]));
      values.set(each.plot.y.label, each.plot.y.categories[series.y[index]] ?? short(series.y[index]));
      if (series.style === 'CELLS') values.set(each.plot.colours.label, series.z[index] === null ? 'none' : short(series.z[index]));
    }
  }
  const text = [...values].map(([label, value]) => `${label}: ${value}`).join(',   ');
  document.getElementById('readout').textContent = text;
  view.chart.getDom().title = text;
}

const boxes = figure.plots.map(() => document.getElementById('plots').appendChild(document.createElement('div')));
const views = figure.plots.map((plot, k) => {
  const chart = echarts.init(boxes[k]);
  const graded = plot.series.flatMap((series, index) => series.style === 'CELLS' ? [index] : []);
  chart.setOption({
    animation: false,
    title: {text: plot.title, left: 'center', textStyle: {fontSize: 13, fontWeight: 'normal'}},
    grid: {left: 85, right: plot.colours ? 90 : 25, top: 28, bottom: 50},
    xAxis: axis(plot.x, 30),
    yAxis: axis(plot.y, 62),
    dataZoom: [{type: 'inside', xAxisIndex: 0, filterMode: 'none'}, {type: 'inside', yAxisIndex: 0, filterMode: 'none'}],
    visualMap: plot.colours && {min: plot.colours.low, max: plot.colours.high, dimension: 2, seriesIndex: graded, right: 0, top: 'middle', hoverLink: false,
      text: [`${plot.colours.label}\n${short(plot.colours.high.toPrecision(3))}`, short(plot.colours.low.toPrecision(3))], inRange: {color: figure.graded}},
    series: [...plot.series.map(series => drawn(series, plot)),
      {id: 'marker', type: 'scatter', data: [], symbolSize: 12, z: 9, silent: true, itemStyle: {color: '#f0e442', borderColor: '#000', opacity: 1}}],
  });
  const view = {plot, chart, linked: plot.series.filter(series => series.style === 'LINE' && series.z.length)};
  chart.getZr().on('mousemove', event => hover(view, event));
  chart.getZr().on('dblclick', () => chart.dispatchAction({type: 'dataZoom', start: 0, end: 100}));
  return view;
});
window.addEventListener('resize', () => views.forEach(view => view.chart.resize()));

for (const [name, colour, style] of figure.legend) {
  const entry = document.getElementById('legend').appendChild(document.createElement('span'));
  const glyph = entry.appendChild(document.createElement('b'));
  glyph.textContent = (GLYPHS[style] ?? '■') + ' ';
  glyph.style.color = colour;
  entry.append(name);
  entry.after(' ');
}

// For each example of the gallery, the options of its plot, from what the example exports.
import * as Plot from '@observablehq/plot';

const [BLUE, ORANGE, GREY] = ['#4269d0', '#e07b00', '#9498a0'];
const range = (count) => [...Array(count).keys()];
const turn = range(73).map((k) => [Math.cos((k * Math.PI) / 36), Math.sin((k * Math.PI) / 36)]);

/** Lines with their names at their right ends, in place of a legend. */
const namedLines = (data, channels, marker) => [
  Plot.line(data, { ...channels, stroke: 'name', strokeWidth: 2, marker }),
  Plot.text(data, Plot.selectLast({ ...channels, z: 'name', text: 'name', textAnchor: 'start', dx: 8 })),
];

function portfolio({ assets, plans }) {
  const data = plans.flatMap(({ aversion, shares }) =>
    shares.map((share, i) => ({ aversion, share, name: assets[i] })),
  );
  return {
    marginRight: 75,
    x: { label: 'Aversion to risk' },
    y: { label: 'Share (%)', percent: true, grid: true },
    marks: namedLines(data, { x: 'aversion', y: 'share' }, 'circle'),
  };
}

function control({ log }) {
  const panels = { 'angle (rad)': 'angle', 'speed (rad/s)': 'speed', 'torque / limit': 'torque' };
  const data = Object.entries(panels).flatMap(([name, key]) =>
    log.map((tick) => ({ name, time: tick.time, value: key === 'torque' ? tick.torque / 6 : tick[key] })),
  );
  return {
    height: 400,
    x: { label: 'Time (s)' },
    y: { label: null, grid: true, domain: [-1.1, 1.1], ticks: 4 },
    fy: { axis: null, padding: 0.12 },
    marks: [
      Plot.frame({ stroke: GREY }),
      Plot.line(data, { x: 'time', y: 'value', fy: 'name', stroke: 'name', strokeWidth: 2 }),
      Plot.text(Object.keys(panels), { fy: (name) => name, frameAnchor: 'bottom-right', dx: -8, dy: -8 }),
    ],
  };
}

function kinematics({ poses, post }) {
  const joints = poses.flatMap(({ x, y }, pose) => [
    { x: 0, y: 0, pose },
    ...x.map((_, i) => ({ x: x[i], y: y[i], pose })),
  ]);
  const circle = (radius) => turn.map(([c, s]) => [post.x + radius * c, post.y + radius * s]);
  const channels = { x: 'x', y: 'y', z: 'pose' };
  return {
    height: undefined,
    aspectRatio: 1,
    x: { domain: [-0.1, 2.9], label: null },
    y: { domain: [-0.3, 1.7], label: null },
    color: { type: 'categorical' },
    marks: [
      Plot.line(circle(post.radius), { fill: GREY }),
      Plot.line(circle(post.radius + 0.2), { stroke: GREY, strokeDasharray: '4 4' }),
      Plot.line(joints, { ...channels, stroke: 'pose', strokeWidth: 3, marker: 'circle' }),
      Plot.text(joints, Plot.selectLast({ ...channels, text: ({ pose }) => `target ${pose + 1}`, dy: -15 })),
    ],
  };
}

function calibration({ counted, epidemic, values }) {
  return {
    x: { label: 'Day' },
    y: { label: 'People who are ill', grid: true },
    marks: [
      Plot.lineY(epidemic(values), { x: (_, step) => step / 10, stroke: BLUE, strokeWidth: 2 }),
      Plot.dot(counted, { x: (_, i) => 2 * i, y: (count) => count, fill: ORANGE, r: 4 }),
    ],
  };
}

function blending({ plan }) {
  const data = plan.map(({ value, ...labels }) => ({
    value,
    ingredient: labels['ingredients.Name'],
    feed: labels['feeds.Name'],
  }));
  const channels = { x: 'value', y: 'ingredient', fx: 'feed' };
  return {
    height: 240,
    marginLeft: 115,
    x: { label: 'Tonnes', domain: [0, 75], ticks: 3 },
    y: { label: null },
    fx: { label: null },
    marks: [
      Plot.barX(data, { ...channels, fill: 'ingredient' }),
      Plot.text(data, { ...channels, text: ({ value }) => value.toFixed(1), textAnchor: 'start', dx: 4 }),
      Plot.ruleX([0]),
    ],
  };
}

function layout({ arrows, rows, values, widths }) {
  const half = 0.22;
  const level = (name) => rows.findIndex((row) => row.includes(name));
  const names = rows.flat();
  return {
    x: { domain: [0, 320], label: null },
    y: { reverse: true, insetBottom: 12, axis: null },
    marginLeft: 20,
    marks: [
      Plot.rect(names, {
        x1: (name) => values[name] - widths[name] / 2,
        x2: (name) => values[name] + widths[name] / 2,
        y1: (name) => level(name) - half,
        y2: (name) => level(name) + half,
        fill: '#e6ecfa',
        stroke: BLUE,
      }),
      Plot.text(names, { x: (name) => values[name], y: level, text: (name) => name }),
      Plot.arrow(arrows, {
        x1: ([from]) => values[from],
        y1: ([from]) => level(from) + half,
        x2: ([, to]) => values[to],
        y2: ([, to]) => level(to) - half,
        insetEnd: 4,
      }),
    ],
  };
}

function stability({ modes, values: { P } }) {
  const times = (M, [a, b]) => M.map((row) => row[0] * a + row[1] * b);
  const energy = (x) => times(P, x).reduce((sum, entry, i) => sum + entry * x[i], 0);
  const path = [[1, 0]];
  for (let step = 0; step < 1500; step++) {
    const x = path[step];
    const [a, b] = modes.map((A) => times(A, x).map((slope, i) => x[i] + 0.01 * slope));
    path.push(energy(a) > energy(b) ? a : b);
  }
  const ellipse = (size) => turn.map((x) => x.map((entry) => entry * size * Math.sqrt(energy(path[0]) / energy(x))));
  return {
    height: 400,
    x: { label: 'Position', domain: [-1.5, 1.5] },
    y: { label: 'Speed', domain: [-1.5, 1.5] },
    marks: [
      [1, 0.8, 0.6, 0.4, 0.2].map((size) => Plot.line(ellipse(size), { stroke: GREY, strokeWidth: 1 })),
      Plot.line(
        path.filter((_, step) => step % 5 === 0),
        { stroke: BLUE, strokeWidth: 2, markerStart: 'circle' },
      ),
    ],
  };
}

function ownPhi({ runs }) {
  const data = runs.flatMap(({ phi, history }) => history.map((iteration) => ({ ...iteration, name: phi[0] })));
  return {
    marginLeft: 55,
    marginRight: 50,
    x: { label: 'Iteration' },
    y: { label: 'Violation', type: 'log', grid: true, ticks: 5, tickFormat: '.0e' },
    marks: namedLines(data, { x: 'index', y: 'violation' }),
  };
}

export const plots = { portfolio, control, kinematics, calibration, blending, layout, stability, 'own-phi': ownPhi };

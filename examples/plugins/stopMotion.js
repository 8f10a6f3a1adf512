/** @type {import('backlot/plugin').PluginNode} */
const snap = {
  type: 'StopMotion.Snap',
  label: 'Snap to grid',
  category: 'Vector',
  help: 'Moves a position to the nearest point of a grid.',
  inputs: [
    { name: 'Position', type: 'vector' },
    { name: 'Grid', type: 'scalar', default: 0.25 },
  ],
  outputs: [{ name: 'Snapped', type: 'vector' }],
  build() {
    return ({ inputs, outputs }) => {
      const grid = inputs[3];
      for (let axis = 0; axis < 3; axis++) outputs[axis] = Math.round(inputs[axis] / grid) * grid;
    };
  },
};

/** @type {import('backlot/plugin').PluginCommand} */
const addMarks = {
  name: 'AddMarks',
  help: 'Adds a row of nulls to move a puppet along.',
  args: [{ name: 'count', type: 'number' }],
  async run(studio, count) {
    if (Number(count) > 100) throw new Error('A row has at most 100 marks.');
    for (let mark = 1; mark <= Number(count); mark++) {
      await studio.run('AddNull', `Mark ${mark}`);
      await studio.run('Position', mark * Number(studio.settings.Spacing), 0, 0);
    }
  },
};

/** @type {import('backlot/plugin').PluginManager} */
const turntable = {
  kind: 'turntable',
  label: 'Simulated turntable',
  options: [{ name: 'Radius', label: 'Radius', default: 1, unit: 'm', min: 0 }],
  start(host) {
    const device = host.addDevice({
      key: 'table',
      name: 'Simulated turntable',
      tracks: [{ name: 'Rim', type: 'vector', min: -1, max: 1, unit: 'm' }],
    });
    const radius = Number(host.options.Radius);
    let angle = 0;
    return host.every(1 / 60, () => {
      angle += Math.PI / 120;
      device.publish([radius * Math.sin(angle), 0, radius * Math.cos(angle)]);
    });
  },
};

/** @type {import('backlot/plugin').PluginExporter} */
const moveSheet = {
  label: 'Move sheet',
  extensions: ['moves'],
  write({ frames, nodes: [{ position }] }, { settings }) {
    const rows = frames.map((frame, index) => [frame, ...position.subarray(index * 3, index * 3 + 3)].join('\t'));
    const exposed = rows.filter((_, index) => index % Number(settings.Hold) === 0);
    return { data: `${exposed.join('\n')}\n`, notes: ['The columns are frame, X, Y and Z, in metres.'] };
  },
};

/** @type {import('backlot/plugin').Plugin} */
export default {
  name: 'StopMotion',
  version: '1.0.0',
  apiVersion: 1,
  nodes: [snap],
  commands: [addMarks],
  managers: [turntable],
  exporters: [moveSheet],
  graphMenus: [
    {
      name: 'Stop motion',
      key: 'Shift+S',
      entries: [
        { label: 'Snap to grid', category: 'Stop motion', node: snap.type },
        { label: 'Add five marks', category: 'Stop motion', command: 'AddMarks 5' },
      ],
    },
  ],
  settings: [
    { name: 'Spacing', label: 'Space between marks', default: 0.5, unit: 'm', min: 0 },
    { name: 'Hold', label: 'Frames for each exposure', default: 2, min: 1, max: 24, whole: true },
  ],
};

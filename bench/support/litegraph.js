/**
 * Backlot's nodes for litegraph.js, which has no equals of most. They are written as its own are, and as kindly as it
 * allows: no node makes an array as it runs, and errors are not caught.
 */
import litegraph from 'litegraph.js';
import { TARGET } from '../../core/graph/graph.ts';

const { LGraph, LiteGraph } = litegraph;

/** What the nodes read from outside the graph. */
export const outside = { elapsed: 0, XYZ: new Float64Array(3), Fader: new Float64Array(3) };

const input = (node, slot) => node.getInputData(slot) ?? node.typed[slot];

const STEPS = {
  Device() {
    this.setOutputData(0, outside.XYZ);
    this.setOutputData(1, outside.Fader[0]);
  },
  Add() {
    this.setOutputData(0, input(this, 0) + input(this, 1));
  },
  Multiply() {
    this.setOutputData(0, input(this, 0) * input(this, 1));
  },
  Clamp() {
    this.setOutputData(0, Math.min(input(this, 2), Math.max(input(this, 1), input(this, 0))));
  },
  Mix() {
    const a = input(this, 0);
    this.setOutputData(0, a + (input(this, 1) - a) * input(this, 2));
  },
  Sin() {
    this.setOutputData(0, Math.sin(input(this, 0) * (Math.PI / 180)));
  },
  Split() {
    const vector = input(this, 0);
    for (let part = 0; part < 3; part++) this.setOutputData(part, vector[part]);
  },
  Dot() {
    const a = input(this, 0);
    const b = input(this, 1);
    this.setOutputData(0, a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
  },
  Vector() {
    for (let part = 0; part < 3; part++) this.vector[part] = input(this, part);
    this.setOutputData(0, this.vector);
  },
  VectorAdd() {
    const a = input(this, 0);
    const b = input(this, 1);
    for (let part = 0; part < 3; part++) this.vector[part] = a[part] + b[part];
    this.setOutputData(0, this.vector);
  },
  VectorMultiply() {
    const a = input(this, 0);
    const b = input(this, 1);
    for (let part = 0; part < 3; part++) this.vector[part] = a[part] * b[part];
    this.setOutputData(0, this.vector);
  },
  OneEuro() {
    const value = input(this, 0);
    if (!this.started) this.smooth = this.follower = value;
    this.started = true;
    const following = 1 - Math.exp(-2 * Math.PI * outside.elapsed);
    const cutoff = input(this, 1) * outside.elapsed + input(this, 2) * Math.abs(value - this.follower) * following;
    this.smooth += (value - this.smooth) * (1 - Math.exp(-2 * Math.PI * cutoff));
    this.follower += (value - this.follower) * following;
    this.setOutputData(0, this.smooth);
  },
};

for (const [type, onExecute] of Object.entries(STEPS)) {
  function Node() {}
  Node.prototype.onExecute = onExecute;
  LiteGraph.registerNodeType(`backlot/${type}`, Node);
}

/** The same graph in litegraph.js, and a reader of what reaches the target. */
export function toLitegraph({ nodes, wires }, types, tracks) {
  const graph = new LGraph();
  const made = new Map();
  for (const { id, type, values } of nodes.filter((node) => node.type in STEPS)) {
    const { inputs, outputs } = types.find(type);
    const node = LiteGraph.createNode(`backlot/${type}`);
    for (const { name } of inputs) node.addInput(name, 0);
    for (const { name } of type === 'Device' ? tracks : outputs) node.addOutput(name, 0);
    const typed = inputs.map((socket) => values[socket.name] ?? socket.default ?? 0);
    node.typed = typed.map((value) => (Array.isArray(value) ? Float64Array.from(value) : value));
    node.vector = new Float64Array(3);
    graph.add(node);
    made.set(id, node);
  }
  for (const wire of wires) {
    if (wire.to !== TARGET) made.get(wire.from).connect(wire.output, made.get(wire.to), wire.input);
  }
  const last = made.get(wires.find(({ to }) => to === TARGET).from);
  return { graph, result: () => last.getOutputData(0) };
}

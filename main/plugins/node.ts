import { socketWidth, type Socket } from '../../core/graph/graph.ts';
import { ELAPSED, TIME, type NodeSlots, type NodeType, type Step } from '../../core/graph/nodeType.ts';
import type { PluginNode } from '../../plugin.d.ts';

function slotsOf(sockets: readonly Socket[], starts: number[]): number[] {
  return sockets.flatMap(({ type }, index) => Array.from({ length: socketWidth(type) }, (_, at) => starts[index] + at));
}

/** The plug-in works on copies, so it can touch no other node, and a step that throws leaves no half-written state. */
function buildStep(node: PluginNode, slots: NodeSlots): Step {
  const run = node.build(Object.fromEntries((node.options ?? []).map(({ name }) => [name, slots.option(name)])));
  if (typeof run !== 'function') {
    Promise.resolve(run).catch(() => {});
    throw new Error('build must return a function.');
  }
  const from = slotsOf(node.inputs, slots.inputs);
  const to = slotsOf(node.outputs, slots.outputs);
  const [inputs, outputs, state] = [from.length, to.length, node.state ?? 0].map((size) => new Float64Array(size));
  const step = { inputs, outputs, state, elapsed: 0, time: 0 };
  return (v) => {
    for (let at = 0; at < from.length; at++) inputs[at] = v[from[at]];
    for (let at = 0; at < to.length; at++) outputs[at] = v[to[at]];
    for (let at = 0; at < state.length; at++) state[at] = v[slots.state + at];
    step.elapsed = v[ELAPSED];
    step.time = v[TIME];
    const result: unknown = run(step);
    if (result instanceof Promise) {
      result.catch(() => {});
      throw new Error('A step must not be async.');
    }
    for (let at = 0; at < to.length; at++) v[to[at]] = outputs[at];
    v.set(state, slots.state);
  };
}

/** A node that throws gives NaN, for which its graph marks it and holds its last good outputs. */
export function nodeTypeOf(node: PluginNode, report: (error: unknown) => void): NodeType {
  return {
    ...node,
    options: node.options?.map((option) => ({ ...option, kind: option.choices ? 'choice' : 'text' })),
    build(slots) {
      const hold: Step = (v) => void (v[slots.outputs[0]] = NaN);
      let step = hold;
      try {
        step = buildStep(node, slots);
      } catch (error) {
        report(error);
      }
      return (v) => {
        try {
          step(v);
        } catch (error) {
          hold(v);
          report(error);
        }
      };
    },
  };
}

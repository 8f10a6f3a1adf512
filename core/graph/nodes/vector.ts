import type { NodeType } from '../nodeType.ts';

const split: NodeType = {
  type: 'Split',
  label: 'Split',
  category: 'Vector',
  help: 'The three numbers of a vector, a rotation or a colour.',
  inputs: [{ name: 'Vector', type: 'vector' }],
  outputs: ['X', 'Y', 'Z'].map((name) => ({ name, type: 'scalar' })),
  build:
    ({ inputs: [vector], outputs: [x, y, z] }) =>
    (v) => {
      v[x] = v[vector];
      v[y] = v[vector + 1];
      v[z] = v[vector + 2];
    },
};

const join: NodeType = {
  type: 'Vector',
  label: 'Vector',
  category: 'Vector',
  help: 'A vector, rotation or colour from three numbers. Unwired, it is a constant.',
  inputs: ['X', 'Y', 'Z'].map((name) => ({ name, type: 'scalar' })),
  outputs: [{ name: 'Vector', type: 'vector' }],
  build:
    ({ inputs: [x, y, z], outputs: [vector] }) =>
    (v) => {
      v[vector] = v[x];
      v[vector + 1] = v[y];
      v[vector + 2] = v[z];
    },
};

export const vectorNodes: NodeType[] = [join, split];

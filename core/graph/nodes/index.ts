import { Registry } from '../../base/registry.ts';
import type { NodeType, NodeTypes } from '../nodeType.ts';
import { cameraNodes } from './camera.ts';
import { logicNodes } from './logic.ts';
import { rotationNodes } from './rotation.ts';
import { scalarNodes } from './scalar.ts';
import { smoothingNodes } from './smoothing.ts';
import { deviceNode, studioTraitNode } from './sources.ts';
import { stageNodes } from './stage.ts';
import { timeNodes } from './time.ts';
import { vectorNodes } from './vector.ts';

export function builtInNodeTypes(): NodeTypes {
  return new Registry<NodeType>('node type', (node) => node.type, [
    deviceNode,
    studioTraitNode,
    ...timeNodes,
    ...smoothingNodes,
    ...scalarNodes,
    ...vectorNodes,
    ...rotationNodes,
    ...logicNodes,
    ...cameraNodes,
    ...stageNodes,
  ]);
}

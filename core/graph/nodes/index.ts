import { Registry } from '../../registry.ts';
import type { NodeType, NodeTypes } from '../nodeType.ts';
import { deviceNode, studioTraitNode } from './sources.ts';
import { vectorNodes } from './vector.ts';

export function builtInNodeTypes(): NodeTypes {
  return new Registry<NodeType>('node type', (node) => node.type, [deviceNode, studioTraitNode, ...vectorNodes]);
}

// Apart from the schema, so that a fit that saves no model does not load zod.

export const MODEL_KEYS = ['oneNode', 'threeNode'] as const;
export type ModelKey = (typeof MODEL_KEYS)[number];
export const MODEL_NAMES: Record<ModelKey, string> = { oneNode: 'one-node', threeNode: 'three-node' };

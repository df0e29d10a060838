import { readFileSync } from 'node:fs';
import { KEYS } from '../../src/formats/mapping/keys';

/** The JSON Schema of a mapping. A key is described by its comment in the table, or else by its texts in the editor. */
export function mappingSchema() {
  const table = readFileSync('src/formats/mapping/keys.ts', 'utf8');
  const comments = new Map(Array.from(table.matchAll(/\/\*\* (.*) \*\/\n +(\w+):/g), ([, text, name]) => [name, text]));
  const properties = [...KEYS].map(([name, { value, label, hint }]) => {
    const { description: form, ...schema } = value.schema as { description?: string };
    const description = [comments.get(name) ?? hint ?? `${label}.`, form].filter(Boolean).join(' ');
    return [name, { description, ...schema }];
  });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A mapping for sovdev-waterfall',
    type: 'object',
    additionalProperties: false,
    properties: { $schema: { type: 'string' }, ...Object.fromEntries(properties) },
  };
}

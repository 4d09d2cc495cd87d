import { type Type, TypeFlags } from 'typescript/sync'
import type { Nodes } from '../graph/graph.js'
import { escapePattern } from '../../generate/text/pattern.js'

type Template = Nodes['template']

const ANY_TEXT: Template = { pattern: '[^]*', model: '[^]*' }

const holes: readonly (readonly [TypeFlags, Template])[] = [
  [TypeFlags.Number, { pattern: '[^]+', model: '(?:0|-?[1-9]\\d{0,6}|-?(?:0|[1-9]\\d{0,2})\\.\\d{0,2}[1-9])' }],
  [TypeFlags.BigInt, { pattern: '-?\\d+', model: '(?:0|-?[1-9]\\d*)' }],
]

/** The models keep to ASCII, where each letter has exactly one other case. */
const mappings: Record<string, Template> = {
  Uppercase: { pattern: '[^a-z]*', model: '[A-Z0-9 _.-]*' },
  Lowercase: { pattern: '[^A-Z]*', model: '[a-z0-9 _.-]*' },
  Capitalize: { pattern: '(?![a-z])[^]*', model: '(?:[A-Z0-9][ -~]*)?' },
  Uncapitalize: { pattern: '(?![A-Z])[^]*', model: '(?:[a-z0-9][ -~]*)?' },
}

/** A template literal type as two patterns: one that all its values match, and one whose matches are all values. */
export function readTemplate(type: Type): Template {
  if (type.isStringMappingType()) {
    const { pattern, model } = mappings[type.getSymbol()?.name ?? ''] ?? ANY_TEXT
    const inner = type.getTarget()
    if (inner.flags & (TypeFlags.String | TypeFlags.Any)) return { pattern, model }
    return { pattern: '[^]*', model: inner.isStringMappingType() ? '\\d*' : readTemplate(inner).model }
  }
  if (!type.isTemplateLiteralType()) return holes.find(([flag]) => type.flags & flag)?.[1] ?? ANY_TEXT
  const parts = type.getTypes().map(readTemplate)
  const join = (which: keyof Template): string =>
    type.texts.map((text, index) => escapePattern(text) + (parts[index]?.[which] ?? '')).join('')
  return { pattern: join('pattern'), model: join('model') }
}

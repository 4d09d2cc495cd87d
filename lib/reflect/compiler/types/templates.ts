import { type Type, TypeFlags } from 'typescript/sync'
import type { Nodes } from '../../graph/graph.js'
import { escapePattern } from '../../../generate/text/pattern.js'

type Template = Nodes['template']

const ANY_TEXT: Template = { loose: '[^]*', pattern: '[^]*', model: '[^]*' }

const holes: readonly (readonly [TypeFlags, Template])[] = [
  [
    TypeFlags.Number,
    {
      loose: '[^]+',
      pattern: '[+-]?(?:\\d{1,30}(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d\\d?)?',
      model: '(?:0|-?[1-9]\\d{0,6}|-?(?:0|[1-9]\\d{0,2})\\.\\d{0,2}[1-9])',
    },
  ],
  [TypeFlags.BigInt, { loose: '-?\\d+', pattern: '(?:0|-?[1-9]\\d*)', model: '(?:0|-?[1-9]\\d*)' }],
]

/** The models keep to ASCII, where each letter has exactly one other case. */
const mappings: Record<string, Template> = {
  Uppercase: { loose: '[^a-z]*', pattern: '\\P{CWU}*', model: '[A-Z0-9 _.-]*' },
  Lowercase: { loose: '[^A-Z]*', pattern: '\\P{CWL}*', model: '[a-z0-9 _.-]*' },
  Capitalize: { loose: '(?![a-z])[^]*', pattern: '(?!\\p{CWU})[^]*', model: '(?:[A-Z0-9][ -~]*)?' },
  Uncapitalize: { loose: '(?![A-Z])[^]*', pattern: '(?!\\p{CWL})[^]*', model: '(?:[a-z0-9][ -~]*)?' },
}

export function readTemplate(type: Type): Template {
  if (type.isStringMappingType()) {
    const mapping = mappings[type.getSymbol()?.name ?? ''] ?? ANY_TEXT
    const inner = type.getTarget()
    if (inner.flags & (TypeFlags.String | TypeFlags.Any)) return mapping
    const model = inner.isStringMappingType() ? '\\d*' : readTemplate(inner).model
    return { loose: '[^]*', pattern: model, model }
  }
  if (!type.isTemplateLiteralType()) return holes.find(([flag]) => type.flags & flag)?.[1] ?? ANY_TEXT
  const parts = type.getTypes().map(readTemplate)
  const join = (which: keyof Template): string =>
    type.texts.map((text, index) => escapePattern(text) + (parts[index]?.[which] ?? '')).join('')
  return { loose: join('loose'), pattern: join('pattern'), model: join('model') }
}

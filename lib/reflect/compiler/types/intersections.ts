import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { NodeId, TypeNode } from '../../graph/graph.js'
import { instance, isMarker, platform, readObject } from './object-types.js'
import { backedBy, type Reading, unsupported } from './reading.js'
import { schemaOfBrand } from '../schemas/search.js'

const isRequired = ({ flags }: Symbol): boolean => !(flags & SymbolFlags.Optional)

function branded(type: Type, types: readonly NodeId[], marks: readonly Type[], reading: Reading): TypeNode {
  const isBranded = marks.some((part) => part.getProperties().some(isRequired))
  const node: TypeNode = { kind: 'intersection', types, isBranded }
  return isBranded ? backedBy(schemaOfBrand(type, marks, reading), node, reading) : node
}

/** Among objects, a brand is a side whose members are all named by symbols that mark types. */
function readObjects(type: Type, parts: readonly Type[], reading: Reading): TypeNode {
  const isMark = (member: Symbol): boolean =>
    member.name.startsWith('__@') && (/brand|opaque|nominal/i.test(member.name) || isMarker(member, reading))
  const marks = parts.filter((part) => part.getProperties().length > 0 && part.getProperties().every(isMark))
  const others = parts.filter((part) => !marks.includes(part))
  return marks.length > 0 && others.length > 0
    ? branded(type, others.map(reading.read), marks, reading)
    : readObject(type, reading)
}

/** With a primitive, a platform class or a tuple, the other members of an intersection are a brand. */
export function readIntersection(type: Type, reading: Reading): TypeNode {
  const parts = type.isIntersectionType() ? type.getTypes() : []
  const isSolid = (part: Type): boolean =>
    !part.isObjectType() ||
    part.isTupleType() ||
    /global|union/.test((platform(part, reading) ?? instance(part, reading))?.kind ?? '')
  const solid: NodeId[] = parts.filter(isSolid).map(reading.read)
  if (solid.length === 0) return readObjects(type, parts, reading)
  const isBrand = (part: Type): boolean =>
    part.getProperties().every((member) => /^_|brand|tag|kind|type/i.test(member.name) || !isRequired(member))
  const others = parts.filter((part) => !isSolid(part))
  const arrays = others.filter((part) => reading.checker.isArrayType(part))
  const marks = others.filter((part) => !arrays.includes(part))
  const hasPrimitive = parts.some((part) => !part.isObjectType() && !part.isTypeParameter())
  if (hasPrimitive || marks.every(isBrand))
    return branded(type, [...solid, ...arrays.map(reading.read)], marks, reading)
  return parts.some((part) => part.isTypeParameter())
    ? { kind: 'intersection', types: parts.map(reading.read) }
    : {
        ...unsupported(reading.checker.typeToString(type), 'it adds members to an instance of a class'),
        standIn: reading.standIn(type),
      }
}

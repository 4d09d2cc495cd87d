import type { ConvertedCodec } from '../lib/generate/descriptors/converted.js'
import type { Entries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { built } from '../lib/generate/shapes/built.js'
import { sieved } from './sieves.js'

export const conversions = {
  Converted: (request: ShapeRequest<ConvertedCodec>) => {
    const { type, convert } = request.codec
    // A conversion refuses an argument by throwing, which fails this test.
    const accepts = (from: never): boolean => {
      convert(from)
      return true
    }
    return built(sieved(request, request.part(type), { accepts }), { make: (from: never) => convert(from) })
  },
} satisfies Entries

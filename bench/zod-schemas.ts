import * as z from 'zod'

const Menu: z.ZodType = z.lazy(() => z.map(z.string(), Menu))
const Comment = z.object({
  text: z.string(),
  get replies() {
    return z.array(Comment)
  },
})

/** Schemas whose rules combine, so that drawing first and filtering afterwards does not find their values. */
export const hardSchemas = {
  patternAndLength: z
    .string()
    .regex(/^[a-f]+$/)
    .min(6)
    .max(9),
  lookaheads: z.string().regex(/^(?=.*[A-Z])(?=.*\d)(?=.*[!@#]).{8,20}$/),
  ignoreCase: z.string().regex(/^[a-c]{3}-x\d+$/i),
  affixes: z.string().startsWith('sk_').includes('live').endsWith('_v2').length(20),
  twoPatterns: z
    .string()
    .regex(/^[a-z-]+$/)
    .regex(/--/),
  fractionalStep: z.number().multipleOf(0.05).gt(1).lt(2),
  narrowFloat: z.number().gt(0.0001).lt(0.0002),
  week: z.date().min(new Date('2030-01-07')).max(new Date('2030-01-14')),
  bigints: z
    .bigint()
    .min(10n ** 20n)
    .max(10n ** 20n + 9n),
  fullSet: z.set(z.int().min(1).max(6)).min(5),
  narrowed: z.intersection(z.object({ n: z.int().min(10) }), z.object({ n: z.int().max(12), m: z.string() })),
  ordered: z.object({ from: z.date(), to: z.date() }).refine(({ from, to }) => from < to),
  deadBranch: z.union([z.number().min(5).max(1), z.string()]),
  menu: Menu,
  getter: Comment,
  template: z.templateLiteral([z.int(), z.enum(['px', 'em'])]),
  discriminated: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('a'), n: z.int() }),
    z.object({ kind: z.literal(['b', 'c']) }),
  ]),
  enumKeys: z.record(z.enum(['a', 'b']), z.int()),
  patternKeys: z.record(z.string().regex(/^[a-z]{2}_[A-Z]{2}$/), z.boolean()),
  numberInText: z.string().pipe(z.coerce.number<string>().int().min(1)),
  day: z.iso.date().transform((day) => new Date(day)),
  defaults: z.object({ a: z.string().min(3).default('abc'), b: z.int().prefault(1) }),
  distinct: z
    .array(z.int().min(0).max(50))
    .min(4)
    .refine((list) => new Set(list).size === list.length),
}

import { expect, test } from 'vitest'
import { installed } from '../support/installed.js'

const SAME = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false`

test('a schema of TypeBox 1 has its static type, on either side', async () => {
  const user = installed(
    {
      'a.ts': `import { sample } from 'arbitype'
        import { forAll } from 'arbitype/test'
        import Type from 'typebox'
        ${SAME}
        const Size = Type.Codec(Type.String()).Decode((text) => text.length).Encode(String)
        const Box = Type.Object({ size: Size, kind: Type.Enum(['a', 'b']), tags: Type.Optional(Type.Array(Type.Null())) })
        const [box] = sample(Box), [sent] = sample(Box, { side: 'encoded' }), [at] = sample(Type.Unsafe<Date>({}))
        const decoded: Same<typeof box, { size: number; kind: 'a' | 'b'; tags?: null[] }> = true
        const encoded: Same<typeof sent, { size: string; kind: 'a' | 'b'; tags?: null[] }> = true
        const unsafe: Same<typeof at, Date> = true
        forAll([Box], ({ size }) => size > 0)`,
    },
    { typebox: 'typebox' },
  )
  expect(await user.compile('a.ts')).toMatchObject({ status: 0, stdout: '' })
})

test('without TypeBox, the declarations have no error and give no any', async () => {
  const user = installed({
    'a.ts': `import { sample } from 'arbitype'
      import { forAll, type PropertyOptions } from 'arbitype/test'
      export * from 'arbitype/node'
      ${SAME}
      const [value] = sample({ '~kind': 'String' })
      const isUnknown: Same<typeof value, unknown> = true
      const passOn = <A extends unknown[]>(holds: (...args: A) => boolean, options: PropertyOptions<A>) => forAll(holds, options)`,
  })
  expect(await user.compile('--skipLibCheck', 'false', 'a.ts')).toMatchObject({ status: 0, stdout: '' })
})

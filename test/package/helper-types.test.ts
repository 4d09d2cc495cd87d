import { fuzzModules } from 'arbitype/node'
import { forAll, fuzz } from 'arbitype/test'
import { expect, test, vi } from 'vitest'
import { project } from '../support/project.js'

const user = project({
  'a.ts': 'export const one = (): number => 1',
  'types.ts': `import type { Config, CustomCheck } from 'arbitype/node'
    import { forAll, fuzz } from 'arbitype/test'
    type IsAny<T> = 0 extends 1 & T ? true : false
    declare const isAny: <T>(value: T) => IsAny<T>
    // As @types/jest declares it.
    declare const it: (run: ((done: () => void) => void | undefined) | (() => PromiseLike<unknown>)) => void
    declare const plain: (n: number) => string, later: (n: number) => Promise<string>, loose: (n: number) => any
    declare const maker: (n: number) => { load(): Promise<void> }

    export const answers: false[] = [isAny(fuzz(plain)), isAny(fuzz(later)), isAny(fuzz(loose)), isAny(fuzz(maker))]
    // @ts-expect-error
    fuzz(plain).then(() => 1)
    it(() => fuzz(plain))
    it(() => fuzz(later))
    it(() => fuzz(maker))
    export const promises: Promise<void>[] = [fuzz(later), fuzz(maker), fuzz(loose), fuzz(plain, { beforeEach: async () => {} })]
    export const nothing = (): void => fuzz(maker, { timeout: '2s' })
    forAll(['int32'], (n) => n === n, { timeout: '2s' })

    const typed: CustomCheck<[{ total: number }], number> = { name: 'a', holds: ({ args: [order], returned }) => returned <= order.total }
    // @ts-expect-error
    export const wrong: CustomCheck<[string]> = { name: 'b', holds: ({ args: [text] }) => text.total }
    export default {
      checks: [
        typed,
        { name: 'c', holds: ({ args, returned }) => args[0].total > returned && args.every((arg) => arg) },
        { name: 'd', holds: ({ args }: { args: [number, string]; returned: boolean }) => args[0] < args[1].length },
      ],
    } satisfies Config`,
})

test('fuzz(fn) does not return any, and a custom check needs no cast', async () => {
  expect(await user.compile('types.ts')).toMatchObject({ status: 0, stdout: '' })
})

test('a duration is a number or text in every API', async () => {
  const never = () => new Promise(() => {})
  await expect(forAll(['boolean'], never, { timeout: '0.01s', save: false })).rejects.toThrow('within 10 ms')
  expect(() => fuzz((flag: boolean) => flag, { timeout: '1m' })).not.toThrow()
  expect(() => forAll(['boolean'], () => true, { timeout: 'soon' })).toThrow("text such as '2s'")
})

test('an unknown option of fuzzModules gets a warning, as in every API', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const { targets } = await fuzzModules(['a.ts'], { cwd: user.folder, runs: 1, sead: 1 } as never)
  expect(targets[0].status).toBe('passed')
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/no option sead.*Did you mean seed/)]])
  warn.mockRestore()
})

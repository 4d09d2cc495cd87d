import { describe, expect, test } from 'vitest'
import { bundle } from '../../../lib/fuzz/compile/bundle.js'
import { PreparedFiles } from '../../../lib/fuzz/compile/prepared.js'
import { miss, needs, unsetVariable } from '../../../lib/fuzz/worker/environment/record-and-supply-needs.js'
import { Executable } from '../../../lib/fuzz/worker/loader/evaluate-bundle.js'
import { Broken, causeOf, LoadError, Unloadable, variableNamedIn } from '../../../lib/fuzz/worker/loader/load-errors.js'
import { ofTheNewVersion } from '../../../lib/fuzz/worker/loader/load-module.js'
import { project } from '../../support/project.js'

async function compiled(source: string, variant: 'plain' | 'instrumented' = 'plain') {
  const user = project({ 'a.ts': source })
  const module = user.path('a.ts')
  const plain = await bundle({ modules: [{ module }], aliases: {}, cwd: user.folder }, new PreparedFiles(), variant)
  const executable = new Executable(plain, module)
  const load = (fuel = Infinity) => {
    const instance = executable.instantiate()
    instance.tracer.reset(fuel)
    return instance.load(module)
  }
  const failure = (fuel?: number) =>
    load(fuel).then(
      () => undefined,
      (error) => new LoadError(error, executable, user.folder),
    )
  return { plain, module, load, failure }
}

test('each instance of a bundle has its own state', async () => {
  const { load } = await compiled('let count = 0\nexport const next = (): number => ++count')
  const [one, other] = [await load(), await load()]
  expect([one.next(), one.next(), other.next()]).toEqual([1, 2, 1])
})

test("import.meta has the file's own place, and Vite's variables", async () => {
  const { load, module } = await compiled(
    'export const facts = [import.meta.filename, import.meta.env.MODE, import.meta.env.PROD]',
  )
  expect((await load()).facts).toEqual([module, 'test', false])
})

describe('a module that does not load', () => {
  test('is placed in its source', async () => {
    const { failure } = await compiled('type Unused = 1\n\nthrow new RangeError("no")')
    expect((await failure()).message).toBe('The module threw as it loaded, at a.ts:3:7: RangeError: no')
  })

  test('is said not to end once its fuel is gone', async () => {
    const { failure } = await compiled('for (let n = 0; n < 1e6; n++);', 'instrumented')
    expect((await failure(1000)).thrown.message).toBe('it does not end')
  })

  test('needs the variable that its error names, or without which it ends another way', async () => {
    const error = await (await compiled('throw new Error("HOST is wrong")')).failure()
    const [host, base, idle] = ['HOST', 'BASE', 'IDLE'].map(unsetVariable)
    const again = () => (miss(base) && URL.canParse(needs.placeholder) ? Promise.resolve() : Promise.reject(error))
    expect(await causeOf(error, [base, host], again)).toBe(host)
    expect(await causeOf(error, [base, idle], again)).toBe(base)
    expect(await causeOf(error, [idle], again)).toBeUndefined()
  })

  test.each([
    ['if (Object.keys(process.env)) throw new Error("SHOP_KIND is wrong")', 'SHOP_KIND'],
    ['throw new Error("SHOP_KIND is wrong")', undefined],
  ])('with %s needs %s', async (source, variable) => {
    const { failure, plain } = await compiled(source)
    expect(variableNamedIn(await failure(), { plain })?.variable).toBe(variable)
  })

  test('is a change only if the old version loads, and the environment is not the cause', async () => {
    const error = await (await compiled('throw new Error("no")')).failure()
    const [loads, fails, lacking] = [async () => ({}), () => Promise.reject(error), new Unloadable('', 'net')]
    await expect(ofTheNewVersion(error, loads)).rejects.toBeInstanceOf(Broken)
    await expect(ofTheNewVersion(error, fails)).rejects.toBe(error)
    await expect(ofTheNewVersion(error, undefined)).rejects.toBe(error)
    await expect(ofTheNewVersion(lacking, loads)).rejects.toBe(lacking)
  })
})

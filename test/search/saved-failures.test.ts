import { writeFileSync } from 'node:fs'
import * as t from 'io-ts'
import { expect, test } from 'vitest'
import { globalOf } from '../../lib/generate/descriptors/objects.js'
import { shapeOf } from '../../lib/generate/shape-of.js'
import { toCodec } from '../../lib/generate/schemas/translate.js'
import { Draw } from '../../lib/generate/shapes/draw.js'
import { MISFIT } from '../../lib/generate/shapes/shape.js'
import { FAILURE, printStored, readStored } from '../../lib/search/store/stored-formats.js'
import { project } from '../support/project.js'

const property = (descriptor, options) =>
  `import { forAll } from 'arbitype/test'\nforAll(['${descriptor}'], (n) => n !== 4294967295, ${options})`

test('a rare failure is tried first, after its test moves and its options change', async () => {
  const user = project({
    'a.js': property('uint32', '{ runs: 5000 }'),
    'moved/b.js': `\n\n${property('uint32', '{ runs: 1, seed: 2 }')}`,
  })
  expect((await user.node(['moved/b.js'])).status).toBe(0)
  await user.node(['a.js'])
  expect((await user.node(['moved/b.js'])).stderr).toContain('This is a saved failure')
})

test('files that do not fit, are damaged or are newer get a warning, and are left alone', async () => {
  const user = project({ 'a.js': property('uint32', '{ runs: 5000 }'), 'b.js': property('uint8', '{}') })
  await user.node(['a.js'])
  const [file] = user.filesIn('.arbitype')
  const saved = user.read(file)
  for (const [text, warning] of [
    [saved, 'no longer fits'],
    [saved.slice(0, 30), 'is damaged'],
    [saved.replace('"version": 1', '"version": 2'), 'has version 2'],
  ]) {
    user.write(file, text)
    expect(await user.node(['b.js'])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining(`${file} ${warning}`),
    })
    expect(user.read(file)).toBe(text)
  }
})

test('a folder that can not be written leaves the failure as it is', async () => {
  const user = project({ '.arbitype': 'a file', 'a.js': property('uint32', '{ runs: 5000 }') })
  expect((await user.node(['a.js'])).stderr).toMatch(/Nothing is saved[^]*Property failed for \(4294967295\)/)
})

test('the parser gives a valid value or refuses, whatever the file holds', () => {
  const descriptor = [
    t.unknown,
    'int64',
    globalOf('Map', [t.string, t.partial({ a: t.number })]),
    globalOf('RegExp'),
    t.record(t.string, t.Function),
  ]
  const [shape, file] = [shapeOf(descriptor), project().path('failure.json')]
  const pieces = [
    '',
    '"',
    '{',
    '[',
    ']',
    'null',
    '1e999',
    '-',
    '"$"',
    '"__proto__"',
    '{"$":"Date"}',
    '{"$":"object","of":[1]}',
    '{"$":"drawn","of":[1,2]}',
  ]
  let loaded = 0
  for (let seed = 0; seed < 3000; seed++) {
    const draw = new Draw(seed)
    const tokens = printStored(FAILURE, { name: 'f', call: '', input: shape.save(shape.draw(draw)) }).split(
      /("[^"]*"|[\d.]+)/,
    )
    writeFileSync(file, tokens.with(draw.below(tokens.length), draw.pick(draw.chance(0.5) ? pieces : tokens)).join(''))
    const found = readStored(file, FAILURE)
    const recipe = found.problem === undefined ? shape.load(found.content.input) : MISFIT
    if (recipe !== MISFIT) expect(toCodec(descriptor).is(shape.build(recipe)) && ++loaded > 0).toBe(true)
  }
  expect(loaded).toBeGreaterThan(100)
})

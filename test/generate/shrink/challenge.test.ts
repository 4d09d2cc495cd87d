import { forAll } from 'arbitype/test'
import * as t from 'io-ts'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { problems } from '../../../bench/shrinking-problems.js'
import { score, searches } from '../../../bench/shrinking.js'

test.each(Object.entries(problems))('%s ends at a smallest example on 19 of 20 seeds', (_, problem) => {
  expect(score(problem, searches.arbitype).misses.slice(1)).toEqual([])
})

const smallest = (descriptors, holds) => {
  try {
    return forAll(descriptors, holds, { seed: 1, runs: 5000, save: false })
  } catch (error) {
    return error.args
  }
}

test('equal texts are lowered together', () => {
  expect(smallest([t.string, t.string], (a, b) => a.length < 2 || a !== b)).toEqual(['aa', 'aa'])
})

test('a sum is kept', () => {
  expect(smallest(['uint8', 'uint8'], (a, b) => a + b < 300)).toEqual([45, 255])
})

test('constraints are kept', () => {
  expect(smallest([z.array(z.int().min(5).multipleOf(3)).min(2)], () => false)).toEqual([[6, 6]])
})

test('the failure stays the same', () => {
  let isArmed = false
  const holds = (n) => {
    if (n > 100) {
      isArmed = true
      throw new RangeError('large')
    }
    if (isArmed) throw new TypeError('another failure')
  }
  expect(smallest([t.Int], holds)).toEqual([101])
})

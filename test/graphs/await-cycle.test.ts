import { describe, expect, test } from 'vitest'
import { bind } from '../../src/runtime/graph.js'
import { open } from '../../src/runtime/live.js'
import { load, MODES, turn } from './support.js'

describe.each(MODES)('$mode', ({ compiled }) => {
  /** `request(key)` in a node calls `get` on the reader, after an `await`. */
  const createReader = (nodes, wrap = open) => {
    const request = async (key) => (await turn(), reader.get(key))
    const scope = { request, turn }
    const { g } = load(`export const g = createAsyncGraph()${nodes}`, { compiled, scope })
    const reader = wrap(g, {})
    return reader
  }

  test.each([
    [`.define('a', () => request('a'))`, '"a" -> "a"'],
    [`.define('a', () => request('a'), { cache: false })`, '"a" -> "a"'],
    [`.define('a', () => request('b')).define('b', () => 1, ['a'])`, '"a" -> "b" -> "a"'],
    [`.define('a', () => request('b')).define('b', () => request('a'))`, '"b" -> "a" -> "b"'],
  ])('a live graph rejects %s', async (nodes, cycle) => {
    await expect(createReader(nodes).get('a')).rejects.toThrow(`Dependency cycle: ${cycle}`)
  })

  test('a bound reader rejects a node that awaits itself', async () => {
    const reader = createReader(`.define('a', () => request('a'))`, bind)
    await expect(reader.get('a', {})).rejects.toThrow('Dependency cycle: "a" -> "a"')
  })

  test('a node may await an unrelated node while others await it', async () => {
    const live =
      createReader(`.define('a', () => request('b')).define('b', () => turn().then(() => 1))
      .define('c', (_, { a }) => a + 1, ['a'])`)
    const fromListener = new Promise((resolve) => live.subscribe('b', () => resolve(live.get('c'))))
    expect(await Promise.all([live.get('a'), live.get('c'), fromListener])).toEqual([1, 2, 2])
  })
})
